import dataclasses

import pytest
from msgspec.structs import replace

from rules.radio.log import Log
from rules.trofei import swl
from rules.trofei.book import Swl
from tests.support.crosscheck import CONTEST, A, B, C, D, E, F, checked, log, qso

HOME = "JO65FR"


def heard(minute, station, other, **changes):
    return replace(qso(minute, station, "", ""), extra={"CORRESPONDENT": other}, **changes)


def listener(*hearings):
    return Log("csv", "I5-123/FI", "2m", HOME, {}, hearings)


def evidence(*entrants):
    return swl.Evidence(checked(*entrants).values())


def verdicts(hearings, *entrants):
    return [hearing.verdict for hearing in swl.score(listener(*hearings), CONTEST, evidence(*entrants))]


def test_a_hearing_scores_the_distance_to_the_station_heard():
    """The distances are those of IARU's example."""
    hearings = [
        heard(1, A, B, locator="JO42LT"),
        heard(2, B, A, locator="IP62OA"),
        heard(3, C, A, locator=HOME),
    ]
    result = swl.standing(listener(*hearings), CONTEST, swl.Evidence())
    assert [hearing.points for hearing in result.hearings] == [396, 1302, 1]
    assert (result.score, result.qsos, result.odx_call, result.odx_km) == (1699, 3, B, 1302)


def test_as_a_setting_each_hearing_is_one_point_and_needs_no_locator():
    contest = dataclasses.replace(CONTEST, book=replace(CONTEST.book, swl=Swl(1, "hearings")))
    hearings = listener(heard(1, A, B, locator=""), heard(2, A, C), heard(3, B, A))
    assert [hearing.points for hearing in swl.score(hearings, contest, swl.Evidence())] == [1, 0, 1]


@pytest.mark.parametrize(
    "lack", [{"time": None}, {"band": None}, {"mode": ""}, {"call": ""}, {"report": ""}, {"call": B}]
)
def test_what_a_hearing_needs(lack):
    assert verdicts([replace(heard(1, A, B), **lack), heard(2, A, "")]) == ["incomplete"] * 2


def test_the_period_and_the_modes_hold_for_listeners():
    hearings = [
        heard(-1, A, B),
        heard(0, A, B),
        heard(1439, A, C),
        heard(1440, A, D),
        heard(5, B, A, mode="FM"),
    ]
    assert verdicts(hearings) == ["out-of-period", "unchecked", "unchecked", "out-of-period", "bad-mode"]


def test_a_station_counts_three_times_with_different_correspondents():
    hearings = [heard(9, A, E), heard(1, A, B), heard(2, f"{A}/4", f"{B}/5"), heard(3, A, C), heard(4, A, D)]
    assert verdicts(hearings) == ["too-often", "unchecked", "dupe", "unchecked", "unchecked"]


def test_a_hearing_that_fails_uses_up_none_of_the_three():
    station = log(A, qso(2, C, 1, 1), qso(3, D, 2, 1), qso(4, E, 3, 1))
    hearings = [heard(1, A, B), heard(2, A, C), heard(3, A, D), heard(4, A, E)]
    assert verdicts(hearings, station) == ["not-in-log", "confirmed", "confirmed", "confirmed"]


@pytest.mark.parametrize(
    ("hearing", "expected"),
    [
        (heard(40, A, B), "confirmed"),
        (heard(41, A, B), "wrong-time"),
        (heard(30, A, C), "not-in-log"),
        (heard(30, A, B, locator="JN45AB"), "wrong-locator"),
        (heard(30, A, B, serial="007"), "confirmed"),
        (heard(30, A, B, serial="8"), "wrong-serial"),
        (heard(30, A, B, report="599"), "confirmed"),
        (heard(30, A, B, report="55"), "wrong-report"),
    ],
)
def test_the_log_of_the_station_heard_can_contradict_it(hearing, expected):
    assert verdicts([hearing], log(A, qso(30, B, 7, 1, report="55"))) == [expected]


def test_a_log_of_another_band_contradicts_nothing():
    assert verdicts([heard(1, A, B)], log(A, qso(30, C, 1, 1), band="70cm")) == ["unchecked"]


def test_a_partial_or_unvouched_log_costs_nothing():
    hearings = [heard(30, A, C), heard(30, A, B, report="55")]
    assert verdicts(hearings, log(A, qso(30, B, 1, 1), partial=True)) == ["unchecked", "wrong-report"]
    assert verdicts(hearings, log(A, qso(30, B, 1, 1), trusted=False)) == ["unchecked", "unchecked"]


def test_a_station_s_wrong_clock_and_locator_cost_nothing():
    faulty = log(A, *(qso(120 + n, other, n, 1) for n, other in enumerate((B, C, D), 1)), locator="JN00AA")
    partners = [log(other, qso(n, A, 1, n)) for n, other in enumerate((B, C, D), 1)]
    hearings = listener(heard(1, A, B), heard(2, A, C, locator=""))
    result = swl.score(hearings, CONTEST, evidence(faulty, *partners))
    assert [(hearing.verdict, hearing.locator) for hearing in result] == [("confirmed", "JN45AA")] * 2


def test_a_station_that_miscopied_the_correspondent_costs_nothing():
    logs = log(A, qso(1, "IZ4BBX", 1, 5, locator="JN46AG")), log(B, qso(1, A, 5, 1))
    assert verdicts([heard(1, A, B)], *logs) == ["confirmed"]


def test_the_locator_comes_from_the_sheet_else_its_log_else_other_logs():
    logs = (
        log(A, qso(1, B, 1, 1, locator="JO40XL"), locator="JO42LT"),
        log(C, qso(1, B, 1, 2, locator="JO40XL"), qso(2, A, 2, 2, locator="JO65ER")),
        log(D, qso(1, B, 1, 3, locator="JO40XK")),
    )
    hearings = [heard(1, station, other, locator="") for station, other in ((A, B), (B, A), (F, A))]
    result = swl.score(listener(*hearings, heard(2, B, C, locator="IO87WI")), CONTEST, evidence(*logs))
    assert [(hearing.verdict, hearing.points) for hearing in result] == [
        ("confirmed", 396), ("unchecked", 608), ("no-locator", 0), ("unchecked", 911),
    ]  # fmt: skip


def test_the_claim_is_the_score_before_any_contradiction():
    hearings = listener(heard(1, A, B, locator=""), heard(2, A, C, locator=""))
    result = swl.standing(hearings, CONTEST, evidence(log(A, qso(1, B, 1, 1), locator="JO42LT")))
    assert (result.claimed_qsos, result.claimed_score, result.qsos, result.score) == (2, 792, 1, 396)


def test_an_unvouched_log_supplies_a_locator_but_changes_none():
    stranger = log(
        A, qso(1, C, 1, 1, locator=HOME), qso(2, D, 2, 1, locator="JO40XL"), locator=HOME, trusted=False
    )
    vouched = log(B, qso(1, A, 1, 1, locator="JO42LT"), qso(2, C, 2, 1, locator="KO29FX"))
    hearings = listener(*(heard(1, station, E, locator="") for station in (A, C, D)))
    assert [h.points for h in swl.score(hearings, CONTEST, evidence(stranger, vouched))] == [396, 851, 608]


def test_a_log_is_one_witness_however_often_it_repeats_a_locator():
    repeating = log(B, *(qso(n, A, n, 1, locator=HOME) for n in (1, 2, 3)))
    others = [log(each, qso(1, A, 1, 1, locator="JO42LT")) for each in (C, D)]
    assert evidence(repeating, *others).locator_of(A, "2m") == "JO42LT"


def test_a_locator_written_once_on_the_sheet_serves_each_hearing_of_that_station():
    hearings = listener(heard(1, A, B, locator="JO42LT"), heard(2, A, C, locator=""))
    assert [hearing.points for hearing in swl.score(hearings, CONTEST, swl.Evidence())] == [396, 396]


def logged(hearing, *entrants):
    return swl.standing(listener(hearing), CONTEST, evidence(*entrants)).hearings[0].logged


def test_a_lost_hearing_quotes_the_line_that_decided_it():
    station = log(A, qso(5, B, 1, 1), qso(30, B, 2, 1), qso(90, B, 3, 1))
    assert logged(heard(31, A, B, serial="9"), station).serial.lstrip("0") == "2"
    assert logged(heard(70, A, B), station).serial.lstrip("0") == "3"
    assert logged(heard(30, A, B), station) is None


def test_for_an_unknown_correspondent_a_qso_within_ten_minutes_is_quoted():
    lines = qso(28, C, 1, 1), qso(31, D, 2, 1)
    assert logged(heard(30, A, B), log(A, *lines)).correspondent == D
    assert logged(heard(30, A, B, serial="001"), log(A, *lines)).correspondent == C
    assert logged(heard(42, A, B), log(A, *lines)) is None
    assert logged(heard(30, A, C, mode="FM"), log(A, *lines, trusted=False)) is None
