"""PUNTEGGI, MOLTIPLICATORI, BONUS AGGIUNTIVI, QSO and FREQUENZE."""

import pytest
from msgspec.structs import replace

from rules.scarpon import points
from rules.scarpon.outing import Outing
from rules.scarpon.points import Fate
from tests.support.scarpon_rules import ANNA, BOOK, BRUNO, TEAM, july, qso, run_of, sheet, utc

SUMMIT = {"altitude": 2098, "walk": 90}
BANDS = {
    6: "2190m 630m 160m 80m 70cm 23cm 13cm 3cm",
    3: "60m 40m 30m 20m 17m 15m 12m 10m",
    5: "6m 4m 2m",
}


def score(qsos, book=BOOK, **fields):
    return points.score(Outing(sheet(**fields), tuple(qsos), utc("07-12 20:00"), (1,)), TEAM, book)


def test_six_qsos_from_2098_metres_score_37():
    log = [
        qso("IK2AAA", "40m", "SSB"),
        qso("IK2AAA", "40m", "CW"),
        qso("IK2BBB", "80m", "SSB"),
        qso("IK2CCC", "2m", "FM"),
        qso("IK2CCC", "2m", "FM"),
        qso("IK2DDD", "70cm", "CW"),
    ]
    result = score(log, **SUMMIT)
    assert {(line.band, line.mode): line.points for line in result.lines} == {
        ("40m", "SSB"): 3,
        ("40m", "CW"): 6,
        ("80m", "SSB"): 6,
        ("2m", "FM"): 5,
        ("70cm", "CW"): 12,
    }
    assert (result.bonus, result.total) == (5, 37)


def test_fifty_cw_qsos_in_a_contest_from_2098_metres_score_120():
    result = score(run_of(50, mode="CW"), contest=True, **SUMMIT)
    assert (result.qsos, result.bonus, result.total) == (40, 40, 120)


@pytest.mark.parametrize(
    ("band", "each"), [(b, each) for each, names in BANDS.items() for b in names.split()]
)
def test_a_band_has_its_points_and_only_cw_doubles_them(band, each):
    totals = [score([qso(band=band, mode=mode)]).total for mode in ("SSB", "AM", "FM", "RTTY", "PSK", "CW")]
    assert totals == [each] * 5 + [2 * each]


@pytest.mark.parametrize(
    ("altitude", "walk", "bonus"),
    [(1801, 61, 1), (1800, 61, 0), (1801, 60, 0), (1879, 61, 1), (None, 90, 0), (2098, None, 0)],
)
def test_the_bonus_takes_over_1800_metres_and_over_60_minutes_and_is_not_doubled(altitude, walk, bonus):
    assert score([qso(mode="CW")], altitude=altitude, walk=walk).total == 10 + bonus


@pytest.mark.parametrize(("altitude", "bonus"), [(1880, 0), (1881, 1)])
def test_the_rulebook_can_set_the_bonus_at_1880_metres(altitude, bonus):
    book = replace(BOOK, walking=replace(BOOK.walking, bonus_above_metres=1880))
    assert score([qso()], book, altitude=altitude, walk=90).bonus == bonus


@pytest.mark.parametrize(
    ("count", "contest", "total"), [(39, True, 39), (40, True, 40), (41, True, 40), (41, False, 41 * 5)]
)
def test_a_contest_scores_one_point_for_40_qsos_at_most(count, contest, total):
    assert score(run_of(count), contest=contest).total == total


def test_a_contests_40_are_the_first_by_time():
    last = qso(mode="CW", at="12:00")
    result = score([last, *run_of(40)], contest=True)
    assert (result.total, result.having(Fate.OVER_CAP)) == (40, [last])


def test_what_scores_nothing_takes_none_of_a_contests_40():
    early = [qso(at="07:00"), qso(at="07:01"), qso("IK2BBB", at="07:02", relayed=True)]
    assert score([*early, *run_of(39)], contest=True).total == 40


@pytest.mark.parametrize(
    ("second", "fate", "worth"),
    [
        ({"call": "IK2BBB"}, Fate.SCORES, 5),
        ({"band": "70cm"}, Fate.SCORES, 6),
        ({"mode": "SSB"}, Fate.SCORES, 5),
        ({}, Fate.DUPE, 0),
        ({"call": "IK2AAA/3"}, Fate.DUPE, 0),
        ({"by": BRUNO}, Fate.DUPE, 0),
        ({"call": "IK2BBB", "relayed": True}, Fate.RELAYED, 0),
        ({"call": f"{BRUNO}/P"}, Fate.TEAM_MATE, 0),
        ({"call": ANNA}, Fate.OWN_CALL, 0),
        ({"call": "IK2BBB", "by": "IN3ZZZ"}, Fate.NOT_A_MEMBER, 0),
        ({"call": "IK2BBB", "day": july(13)}, Fate.OTHER_DAY, 0),
        ({"call": "599"}, Fate.BAD_CALL, 0),
        ({"band": None}, Fate.NO_BAND, 0),
    ],
)
def test_what_a_qso_adds_after_one_with_ik2aaa_on_2m_fm(second, fate, worth):
    result = score([qso(), qso(at="10:30", **second)])
    assert (result.contacts[1].fate, result.total) == (fate, 5 + worth)


def test_a_station_heard_through_a_repeater_can_still_be_worked_direct():
    assert score([qso(relayed=True), qso(at="10:30")], **SUMMIT).total == 5 + 1
