import pytest
from hypothesis import given
from hypothesis import strategies as st

from rules.trofei.crosscheck import edits
from tests.support.crosscheck import LOCATORS, A, B, C, checked, log, qso, verdicts

NEAR_B = "IZ4BBD"


def near_b(minute, sent, received, call=NEAR_B, locator=LOCATORS[B]):
    return qso(minute, call, sent, received, locator=locator)


@pytest.mark.parametrize(
    ("ours", "expected"),
    [
        (near_b(60, 1, 7), ["wrong-call", "confirmed"]),
        (near_b(70, 1, 7), ["wrong-call", "confirmed"]),
        (near_b(60, 1, 7, call="DL9XYZ"), ["wrong-call", "confirmed"]),
        (near_b(60, 1, 7, locator="JN46AH"), ["wrong-call", "confirmed"]),
        (near_b(60, 1, 8), ["wrong-call", "confirmed"]),
        (near_b(60, 1, 8, call="IZ4BXX"), ["wrong-call", "confirmed"]),
        (near_b(60, 2, 7), ["wrong-call", "wrong-serial"]),
        (near_b(71, 1, 7), ["unique", "not-in-log"]),
        (near_b(60, 1, 8, call="IZ4XXX"), ["unique", "not-in-log"]),
        (near_b(60, 2, 8), ["unique", "not-in-log"]),
        (near_b(60, 1, 8, locator="JN46AH"), ["unique", "not-in-log"]),
    ],
)
def test_a_miscopied_call_needs_ten_minutes_and_three_agreements_of_four(ours, expected):
    assert verdicts(log(A, ours), log(B, qso(60, A, 7, 1))) == expected


def test_a_miscopied_call_is_traced_to_the_right_one_of_two_similar_stations():
    ours = log(A, near_b(60, 1, 7, call="IZ4BBE"), near_b(60, 2, 7))
    logs = ours, log(B, qso(60, A, 7, 1)), log(NEAR_B, qso(60, A, 7, 2), locator=LOCATORS[B])
    assert verdicts(*logs) == ["wrong-call confirmed", "confirmed", "confirmed"]
    assert checked(*logs)[A].qsos[0].partner.log.call == B


def test_a_call_miscopied_into_another_entrants():
    logs = log(A, near_b(60, 1, 7)), log(B, qso(60, A, 7, 1)), log(NEAR_B, qso(60, C, 7, 1))
    assert verdicts(*logs)[:2] == ["wrong-call", "confirmed"]


def test_two_similar_calls_exchanged_in_one_minute():
    ours = log(A, near_b(60, 1, 7), qso(60, B, 2, 30, locator="JN76GB"))
    logs = ours, log(B, qso(60, A, 7, 1)), log(NEAR_B, qso(60, A, 30, 2))
    assert verdicts(*logs) == ["wrong-call wrong-call", "confirmed", "confirmed"]


def test_a_confirmed_line_is_not_taken_by_a_similar_stations_claim():
    logs = (
        log(A, qso(60, B, 1, 7)),
        log(B, qso(60, A, 7, 1)),
        log(NEAR_B, qso(60, A, 7, 1), locator=LOCATORS[B]),
    )
    assert verdicts(*logs) == ["confirmed", "confirmed", "not-in-log"]


def test_both_calls_miscopied():
    theirs = log(B, qso(60, "IK2AAB", 7, 1, locator=LOCATORS[A]))
    assert verdicts(log(A, near_b(60, 1, 7)), theirs) == ["wrong-call", "wrong-call"]
    assert verdicts(log(A, near_b(60, 1, 8)), theirs) == ["unique", "unique"]
    assert verdicts(log(A, near_b(71, 1, 7)), theirs) == ["unique", "unique"]


@pytest.mark.parametrize(
    ("ours", "expected"),
    [
        ([qso(60, B, 1, 7), qso(300, B, 2, 40)], "confirmed dupe"),
        ([qso(60, B, 1, 7), qso(60, B, 1, 7)], "confirmed dupe"),
        ([qso(300, B, 2, 40), qso(60, B, 1, 7)], "dupe confirmed"),
        ([qso(60, B, 1, 7), qso(300, f"{B}/5", 2, 40, locator="")], "confirmed dupe"),
        ([qso(20, B, 9, 3), qso(60, B, 1, 7)], "not-in-log confirmed"),
        ([qso(58, B, 9, 3), qso(60, B, 1, 7)], "not-in-log confirmed"),
        ([qso(20, B, 9, 3), qso(60, B, 1, 7, dupe=True)], "not-in-log dupe"),
        ([qso(58, B, 9, 7), qso(60, B, 1, 7, dupe=True)], "confirmed dupe"),
    ],
)
def test_repeats_in_one_log_only(ours, expected):
    assert verdicts(log(A, *ours), log(B, qso(60, A, 7, 1))) == [expected, "confirmed"]


def test_a_repeat_scores_when_the_first_qso_did_not():
    logs = log(A, qso(60, B, 1, 8), qso(90, B, 2, 9)), log(B, qso(60, A, 7, 1), qso(90, A, 9, 2))
    assert verdicts(*logs) == ["wrong-serial confirmed", "confirmed dupe"]


def test_a_miscopied_call_worked_again_correctly():
    logs = log(A, near_b(60, 1, 7), qso(90, B, 2, 9)), log(B, qso(60, A, 7, 1), qso(90, A, 9, 2))
    assert verdicts(*logs) == ["wrong-call confirmed", "confirmed dupe"]


def test_a_thousand_repeats_score_once():
    logs = log(A, *[qso(60, B, 1, 7)] * 1000), log(B, *[qso(60, A, 7, 1)] * 1000)
    assert [each.score for each in checked(*logs).values()] == [140, 140]


CALLS = st.sampled_from([A, B, NEAR_B, "IK2AAB"])
SERIALS = st.integers(1, 2)
QSOS = st.lists(st.builds(qso, st.sampled_from([60, 65, 71, 200]), CALLS, SERIALS, SERIALS), max_size=5)


@given(QSOS, QSOS, QSOS, QSOS)
def test_an_unadmitted_log_never_lowers_a_score(first, second, third, strangers):
    logs = log(A, *first), log(B, *second), log(NEAR_B, *third)
    before, after = checked(*logs), checked(*logs, log("IK2AAB", *strangers, trusted=False))
    assert all(after[call].score >= before[call].score for call in before)


def levenshtein(one, other):
    row = list(range(len(other) + 1))
    for i, a in enumerate(one, 1):
        above, row = row, [i]
        for j, b in enumerate(other, 1):
            row.append(min(above[j] + 1, row[-1] + 1, above[j - 1] + (a != b)))
    return row[-1]


@given(st.text("AB1", max_size=6), st.text("AB1", max_size=6))
def test_edits_are_levenshteins(one, other):
    assert [edits.within(one, other, n) for n in range(4)] == [levenshtein(one, other) <= n for n in range(4)]
