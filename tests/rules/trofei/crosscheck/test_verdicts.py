import dataclasses

import pytest
from msgspec.structs import replace

from rules.trofei.crosscheck import crosscheck
from tests.support.crosscheck import CONTEST, LOCATORS, A, B, C, checked, log, qso, verdicts


def test_a_qso_in_both_logs_scores_the_distance_for_both():
    result = checked(log(A, qso(60, B, 1, 7)), log(B, qso(60, A, 7, 1)))
    assert [(q.verdict, q.points) for each in result.values() for q in each.qsos] == [("confirmed", 140)] * 2


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"dupe": True}, "dupe"),
        ({"time": None}, "incomplete"),
        ({"report": ""}, "incomplete"),
        ({"serial": ""}, "incomplete"),
        ({"locator": "JN46"}, "incomplete"),
        ({"mode": "RTTY"}, "bad-mode"),
        ({"mode": "FM"}, "bad-mode"),
        ({"locator": "JN46AH"}, "wrong-locator"),
        ({"serial": "8"}, "wrong-serial"),
        ({"serial": "70"}, "wrong-serial"),
        ({"report": "57"}, "wrong-report"),
        ({"locator": "JN46AH", "serial": "8", "report": "57"}, "wrong-locator"),
        ({"serial": "8", "report": "57"}, "wrong-serial"),
        ({"mode": "RTTY", "serial": "8"}, "bad-mode"),
        ({"serial": "007"}, "confirmed"),
        ({"report": "599"}, "confirmed"),
        ({"report": "59S"}, "confirmed"),
        ({"mode": "CW"}, "confirmed"),
    ],
)
def test_only_the_station_that_erred_loses(changes, verdict):
    ours, theirs = log(A, qso(60, B, 1, 7, **changes)), log(B, qso(60, A, 7, 1))
    assert verdicts(ours, theirs) == [verdict, "confirmed"]
    assert checked(ours, theirs)[A].score == (140 if verdict == "confirmed" else 0)


def test_both_sides_wrong():
    logs = log(A, qso(60, B, 1, 8)), log(B, qso(60, A, 7, 2))
    assert verdicts(*logs) == ["wrong-serial", "wrong-serial"]


@pytest.mark.parametrize(
    ("logged", "signed", "verdict"),
    [
        (f"{B}/P", B, "italian-portable"),
        (f"{B}/4/M", B, "italian-portable"),
        (B, f"{B}/5", "confirmed"),
        (f"{B}/5", B, "confirmed"),
        (f"9A/{B}/P", f"9A/{B}/P", "confirmed"),
        ("S50AAA/P", "DL/S50AAA", "confirmed"),
    ],
)
def test_a_prefix_or_suffix_makes_no_new_station(logged, signed, verdict):
    assert verdicts(log(A, qso(60, logged, 1, 7)), log(signed, qso(60, A, 7, 1))) == [verdict, "confirmed"]


def test_a_missing_suffix_can_be_punished():
    book = replace(CONTEST.book, crosscheck=replace(CONTEST.book.crosscheck, punish_missing_suffix=True))
    logs = log(A, qso(60, B, 1, 7)), log(f"{B}/5", qso(60, A, 7, 1))
    assert verdicts(*logs, contest=dataclasses.replace(CONTEST, book=book)) == ["wrong-call", "confirmed"]


@pytest.mark.parametrize(
    ("minute", "serials", "verdict"),
    [
        (70, (7, 1), "confirmed"),
        (50, (7, 1), "confirmed"),
        (71, (7, 1), "wrong-time"),
        (49, (7, 1), "wrong-time"),
        (600, (7, 99), "wrong-time"),
        (71, (30, 40), "not-in-log"),
    ],
)
def test_ten_minutes_pass_and_eleven_cost_both(minute, serials, verdict):
    assert verdicts(log(A, qso(60, B, 1, 7)), log(B, qso(minute, A, *serials))) == [verdict, verdict]


def test_a_qso_logged_after_the_end_still_confirms_the_partners():
    logs = log(A, qso(1439, B, 1, 7)), log(B, qso(1440, A, 7, 1))
    assert verdicts(*logs) == ["confirmed", "out-of-period"]


def test_a_qso_outside_the_six_hours_still_confirms_the_partners():
    stint = [qso(minute, f"S5{n}AA", n + 1, 1) for n, minute in enumerate((0, 100, 200, 300, 359))]
    logs = log(A, *stint, qso(360, B, 6, 7), six_hours=True), log(B, qso(360, A, 7, 6))
    assert verdicts(*logs) == ["unique " * 5 + "outside-six-hours", "confirmed"]


@pytest.mark.parametrize(
    "empty", [{"sent_serial": ""}, {"sent_serial": "000"}, {"sent_report": ""}, {"time": None}]
)
def test_a_field_that_the_partner_left_empty_is_not_judged(empty):
    assert verdicts(log(A, qso(60, B, 1, 7)), log(B, qso(60, A, 7, 1, **empty)))[0] == "confirmed"


def test_a_log_with_no_locator_confirms_and_scores_nothing():
    result = checked(log(A, qso(60, B, 1, 7)), log(B, qso(60, A, 7, 1), locator=""))
    assert (result[A].score, result[B].score) == (140, 0)


def test_not_in_log_goes_by_band():
    ours = log(A, qso(60, B, 1, 7))
    assert verdicts(ours, log(B, qso(60, C, 7, 1)))[0] == "not-in-log"
    assert verdicts(ours, log(B, qso(60, A, 7, 1), band="70cm")) == ["unchecked", "unchecked"]


def test_a_station_with_no_log_is_unique_unless_another_log_has_it():
    logs = log(A, qso(60, "S50AAA", 1, 7), qso(70, "S51BBB", 2, 3)), log(B, qso(90, "S50AAA/P", 1, 9))
    assert verdicts(*logs) == ["unchecked unique", "unchecked"]
    assert all(each.points for each in checked(*logs)[A].qsos)


def test_a_station_cannot_confirm_itself():
    assert verdicts(log(A, qso(60, A, 1, 1))) == ["not-in-log"]


def test_a_control_log_may_be_partial_but_what_it_has_counts():
    assert verdicts(log(A, qso(60, B, 1, 7)), log(B, partial=True))[0] == "unchecked"
    assert verdicts(log(A, qso(60, B, 1, 8)), log(B, qso(60, A, 7, 1), partial=True))[0] == "wrong-serial"


@pytest.mark.parametrize(
    ("theirs", "verdict"),
    [
        (qso(60, A, 7, 1), "confirmed"),
        (qso(60, A, 8, 1), "unchecked"),
        (qso(90, A, 7, 1), "unchecked"),
        (qso(60, C, 3, 9), "unchecked"),
    ],
)
def test_an_unadmitted_log_confirms_but_voids_nothing(theirs, verdict):
    assert verdicts(log(A, qso(60, B, 1, 7)), log(B, theirs, trusted=False))[0] == verdict


def test_an_unadmitted_log_cannot_turn_a_qso_into_a_wrong_call():
    ours = log(A, qso(60, "IZ4BBC", 1, 7, locator=LOCATORS[B]))
    assert verdicts(ours, log(B, qso(60, A, 7, 1), trusted=False))[0] == "unique"


def test_an_unadmitted_log_cannot_take_a_line_from_a_trusted_one():
    ours = log(A, qso(60, "IZ4BBC", 1, 7, locator=LOCATORS[B]))
    stranger = log("IZ4BBC", qso(60, A, 7, 1), locator=LOCATORS[B], trusted=False)
    assert verdicts(ours, log(B, qso(60, A, 7, 1)), stranger)[:2] == ["wrong-call", "confirmed"]


def test_the_manager_voids_and_reinstates_one_side_only():
    theirs = log(B, qso(60, A, 7, 1))
    assert verdicts(log(A, qso(60, B, 1, 7), voided={0}), theirs) == ["voided", "confirmed"]
    ours = log(A, qso(60, B, 1, 7, locator="JN46"), reinstated={0})
    assert [(q.verdict, q.points) for q in checked(ours, theirs)[A].qsos] == [("reinstated", 140)]


def test_a_station_scores_once_even_with_a_reinstated_qso():
    ours = log(A, qso(60, B, 1, 8), qso(90, B, 2, 9), reinstated={0})
    assert verdicts(ours, log(B, qso(60, A, 7, 1), qso(90, A, 9, 2)))[0] == "reinstated dupe"


def test_two_logs_of_one_station_on_one_band_are_refused():
    with pytest.raises(ValueError, match="IK2AAA has two logs on 2m"):
        crosscheck([log(A), log(f"{A}/4")], CONTEST)
