from itertools import product

import pytest

from robot.wording.templates import LANGUAGES, Templates
from rules.trofei.crosscheck import crosscheck
from rules.trofei.crosscheck.attention import for_the_manager
from tests.support.crosscheck import CONTEST, A, B, C, D, E, log, qso


def listed(*entrants):
    """Each finding must also have its sentence, naming the log, in both languages."""
    found = for_the_manager(crosscheck(entrants, CONTEST), CONTEST.book.crosscheck)
    for finding, language in product(found, LANGUAGES):
        assert finding.values["call"] in Templates().say(finding, language, "adjudication/attention")
    return found


def codes(*entrants):
    return [(finding.code, finding.values["call"]) for finding in listed(*entrants)]


def test_a_clean_contest_has_nothing_to_look_at():
    assert listed(log(A, qso(60, B, 1, 7)), log(B, qso(60, A, 7, 1))) == []


def test_a_locator_that_three_other_logs_contradict():
    odd = log(A, qso(60, "S50AAA", 1, 1, locator="JN76GC"))
    others = [log(call, qso(70, "S50AAA", 1, 2)) for call in (B, C, D)]
    [finding] = listed(odd, *others)
    assert (finding.code, finding.line) == ("odd-locator", 1)
    assert finding.values == {
        "call": A, "band": "2m", "worked": "S50AAA", "logged": "JN76GC", "usual": "JN76GB", "logs": 3,
    }  # fmt: skip
    assert listed(odd, *others[:2]) == []


def test_a_unique_one_edit_from_a_call_that_others_worked():
    others = [log(call, qso(70, "S50AAA", 1, 2)) for call in (B, C)]
    [finding] = listed(log(A, qso(60, "S50ABA", 1, 1)), *others)
    assert (finding.code, finding.values["similar"], finding.values["logs"]) == (
        "unique-near-call",
        "S50AAA",
        2,
    )
    assert listed(log(A, qso(60, "S50ABB", 1, 1)), *others) == []
    assert listed(log(A, qso(60, "S50ABA", 1, 1), qso(70, "S50AAA", 2, 1))) == []


def test_unusually_many_uniques():
    def with_uniques(call, prefix):
        return log(
            call, *(qso(60 + n, f"{prefix}{letter * 3}", n + 1, 1) for n, letter in enumerate("ABCDE"))
        )

    assert codes(with_uniques(A, "S50"), log(B, qso(1, C, 1, 1)), log(C, qso(1, B, 1, 1))) == [
        ("many-uniques", A)
    ]
    assert codes(with_uniques(A, "S50"), with_uniques(B, "DL1")) == []


def test_a_log_that_lacks_many_qsos():
    claimants = [log(call, qso(60, A, 1, n)) for n, call in enumerate((B, C, D), 1)]
    assert codes(log(A), *claimants) == [("lacks-qsos", A)]
    assert codes(log(A), *claimants[:2]) == []


def test_a_qso_missing_from_a_control_log_or_doubted_by_an_unadmitted_one():
    ours = log(A, qso(60, B, 1, 7))
    assert codes(ours, log(B, partial=True)) == [("not-in-control-log", A)]
    assert codes(ours, log(B, qso(60, A, 8, 1), trusted=False)) == [("doubted-by-unadmitted-log", A)]


def test_a_faulty_log():
    ours = log(A, *(qso(60, call, n, 1) for n, call in enumerate((B, C, D), 1)))
    assert codes(ours, *(log(call, qso(60, A, 1, 50)) for call in (B, C, D))) == [("faulty-serials", A)]


@pytest.mark.parametrize(
    ("logs", "expected"),
    [
        (
            [log(A, multi=False, band="70cm"), log(B, multi=True, operators=(B, A))],
            ["team-member-also-single"],
        ),
        (
            [log(A, multi=True, operators=(C, D)), log(B, multi=True, operators=(E, C))],
            ["operator-in-two-logs"],
        ),
        ([log(A, multi=False), log(B, multi=False, operators=(A,))], ["operator-in-two-logs"]),
        ([log(A, multi=False), log(B, multi=False, operators=(A,), band="70cm")], ["single-with-two-calls"]),
        ([log(A, multi=False), log(f"{A}/4", multi=False, band="70cm")], ["single-with-two-calls"]),
        ([log(A, multi=False), log(A, multi=False, band="70cm")], []),
        ([log(A, multi=True, operators=(C,)), log(B, multi=True, operators=(C,), band="70cm")], []),
    ],
)
def test_operators(logs, expected):
    assert [code for code, _ in codes(*logs)] == expected


def test_a_qso_that_scores_with_something_that_is_no_call():
    [finding] = listed(log(A, qso(60, "IKXYZ", 1, 1), qso(70, "9A/S50ZZZ/P", 2, 1)))
    assert (finding.code, finding.values["worked"]) == ("not-a-call", "IKXYZ")
