from datetime import date, time

import pytest
from msgspec.structs import replace

from rules.awards import asc
from rules.awards.claims import Claim, Grant, Request
from rules.awards.sasc import Sasc
from tests.support.awards import ASC, CODES, SECTIONS, member

VERDI = Sasc("E200GV", "IQ4AD", "E13", date(2013, 10, 1), date(2013, 10, 31))
MARCONI = Sasc("Y140GM", "IY4FGM", "", date(2014, 4, 1), date(2014, 4, 30))
MISSION = Sasc("Z14KFOR", "IK2ABC", "L01", date(2014, 1, 1), date(2014, 12, 31))
GOOD = Claim(1, "", "L06", "IK2XYZ", date(2014, 4, 5), time(0, 0), "40m", "SSB")
TODAY = date(2020, 6, 1)


def claims(count, start=0, **changes):
    numbers = range(start, start + count)
    return tuple(replace(GOOD, line=n + 1, code=CODES[n], call=member(n), **changes) for n in numbers)


def judge(lines, roll=None, day=TODAY, book=ASC, **request):
    years = {year for history in (roll or {}).values() for year in history}
    register = {each.code: each for each in (VERDI, MARCONI, MISSION)}

    def memberships(call):
        return {year: frozenset(codes.split()) for year, codes in roll.get(call, {}).items()}

    directory = asc.Directory(SECTIONS, register, years, memberships)
    return asc.judge(book, directory, Request("DL1ABC", tuple(lines), day, **request))


def fate(roll=None, endorsement="", **changes):
    tally = judge([replace(GOOD, **changes)], roll, endorsement=endorsement).tally
    whys = [why.code for why in tally.lost] + [f"waits: {why.code}" for why in tally.waiting.values()]
    assert len(whys) + len(tally.codes) == 1
    return whys[0] if whys else "counts"


def grant(count, day=date(2019, 1, 15), endorsement=""):
    return Grant(endorsement, f"ASC-{count}", tuple(CODES[:count]), day)


@pytest.mark.parametrize(
    ("count", "level", "following"),
    [
        *[(0, 0, 100), (99, 0, 100), (100, 100, 150), (149, 100, 150), (150, 150, 200), (199, 150, 200)],
        *[(200, 200, 250), (249, 200, 250), (250, 250, 260), (259, 250, 260), (260, 260, 270)],
        *[(268, 260, 270), (299, 290, 300), (300, 300, 301), (301, 301, 302), (317, 317, 318)],
    ],
)
def test_levels(count, level, following):
    assert (asc.reached(ASC, count), asc.after(ASC, level)) == (level, following)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "counts"),
        *[({name: ""}, "gaps") for name in ("code", "call", "band", "mode")],
        *[({name: None}, "gaps") for name in ("day", "time")],
        ({"day": date(2012, 12, 31)}, "too-early"),
        ({"day": date(2013, 1, 1)}, "counts"),
        ({"day": TODAY}, "counts"),
        ({"day": date(2020, 6, 2)}, "in-the-future"),
        ({"route": "repeater"}, "repeater"),
        ({"route": "internet"}, "internet"),
        ({"route": "satellite"}, "counts"),
        ({"qsl": "electronic"}, "electronic-qsl"),
        ({"qsl": "none"}, "no-qsl"),
        ({"call": "9A/IK2XYZ"}, "abroad"),
        ({"call": "IK2XYZ/EA8"}, "abroad"),
        ({"call": "IS0/IK2XYZ/P"}, "counts"),
        ({"code": "L34"}, "unknown-code"),
        ({"code": "Q200X"}, "unknown-code"),
        ({"code": "Z03"}, "unknown-code"),
        ({"code": "Z01", "call": "II0MZ"}, "counts"),
        ({"code": "Z02", "call": "KC4/IK2XYZ"}, "counts"),
        ({"code": "Z14KFOR", "call": "Z6/IK2ABC"}, "counts"),
        ({"call": "IQ2VA/P"}, "counts"),
        ({"call": "IQ2MI"}, "club-call"),
        ({"call": "IY4FGM", "code": "E01"}, "marconi-station"),
        ({"call": "IY4FGM", "code": "Y140GM"}, "counts"),
        ({"code": "E200GV", "call": "IQ4AD/5", "day": date(2013, 10, 1)}, "counts"),
        ({"code": "E200GV", "call": "IQ4AD", "day": date(2013, 10, 31)}, "counts"),
        ({"code": "E200GV", "call": "IQ4AD", "day": date(2013, 9, 30)}, "outside-period"),
        ({"code": "E200GV", "call": "IQ4AD", "day": date(2013, 11, 1)}, "outside-period"),
        ({"code": "E200GV", "day": date(2013, 10, 5)}, "other-holder"),
        ({"code": "L68VA"}, "waits: unregistered"),
    ],
)
def test_a_line(changes, expected):
    assert fate(**changes) == expected


@pytest.mark.parametrize(
    ("history", "changes", "expected"),
    [
        ({2014: "L06"}, {}, "counts"),
        ({2014: ""}, {}, "counts"),
        ({2014: "L01", 2015: "L06"}, {}, "other-section"),
        ({2015: "L01"}, {}, "counts"),
        ({2014: "L06"}, {"call": "IK2OUT"}, "not-member"),
        ({2014: "L06"}, {"call": "IQ2VA"}, "counts"),
        ({2014: "L06"}, {"call": "IR2C"}, "waits: special-call"),
        ({2013: "L06", 2014: "L06 L01"}, {}, "counts"),
        ({2013: "L01", 2014: "L06 L01"}, {}, "other-section"),
        ({2014: "L06 L01", 2015: "L06"}, {}, "other-section"),
        ({2014: "L06 L01"}, {}, "counts"),
    ],
)
def test_with_a_roll(history, changes, expected):
    assert fate({"IK2XYZ": history}, **changes) == expected


@pytest.mark.parametrize(
    ("endorsement", "fits", "does_not"),
    [
        ("phone", {"mode": "FM"}, {"mode": "CW"}),
        ("cw", {"mode": "CW"}, {"mode": "RTTY"}),
        ("digital", {"mode": "FT8"}, {"mode": "SAT"}),
        ("satellite", {"route": "satellite"}, {"band": "2m"}),
        ("2m", {"band": "2m"}, {"band": "70cm"}),
    ],
)
def test_an_endorsement_takes_its_own_lines(endorsement, fits, does_not):
    assert fate(None, endorsement, **fits) == "counts"
    assert fate(None, endorsement, **does_not) == "other-endorsement"


def test_the_endorsements_are_those_of_point_15():
    expected = "phone cw digital satellite 160m 80m 40m 30m 20m 17m 15m 12m 10m 6m 2m"
    assert " ".join(ASC.endorsements) == expected
    assert len({ASC.colour, *ASC.endorsements.values()}) == 16


def test_a_code_counts_once_by_its_first_good_line():
    tally = judge([replace(GOOD, route="repeater"), replace(GOOD, line=2), replace(GOOD, line=3)]).tally
    assert tally.first_lines == {"L06": 2}
    assert [(why.line, why.code) for why in tally.lost] == [(1, "repeater"), (3, "repeated")]


@pytest.mark.parametrize(
    ("good", "status", "level"),
    [(98, "refused", None), (99, "pending", None), (100, "eligible", "ASC-100"), (149, "pending", "ASC-100")],
)
def test_an_unregistered_sasc_is_waited_for_only_if_it_matters(good, status, level):
    verdict = judge([*claims(good), replace(GOOD, code="L68VA")])
    assert (verdict.status, verdict.level, verdict.count) == (status, level, good)


def test_a_first_application_gets_the_level_that_it_reaches():
    verdict = judge(claims(268))
    assert (verdict.status, verdict.level) == ("eligible", "ASC-260")
    assert verdict.missing.values == {"level": "ASC-270", "more": 2}


@pytest.mark.parametrize(("new", "status", "count"), [(49, "refused", 149), (50, "eligible", 150)])
def test_credited_codes_carry_over_and_count_once(new, status, count):
    verdict = judge(claims(new + 10, start=90), grants=(grant(100),))
    assert (verdict.status, verdict.count) == (status, count)


@pytest.mark.parametrize(
    ("granted", "early", "allowed"),
    [
        (date(2019, 1, 15), date(2019, 4, 14), date(2019, 4, 15)),
        (date(2018, 11, 30), date(2019, 2, 27), date(2019, 2, 28)),
    ],
)
def test_three_calendar_months_between_levels(granted, early, allowed):
    grants = (grant(100, granted),)
    assert [why.code for why in judge(claims(150), day=early, grants=grants).obstacles] == ["too-soon"]
    assert judge(claims(150), day=early, grants=grants).status == "refused"
    assert judge(claims(150), day=allowed, grants=grants).status == "eligible"


def test_an_endorsement_needs_the_base_award_and_its_own_hundred():
    def outcome(count, *grants, book=ASC):
        verdict = judge(claims(count, mode="CW"), endorsement="cw", grants=grants, book=book)
        return verdict.status, verdict.level, [why.code for why in verdict.obstacles]

    assert outcome(100) == ("refused", "ASC-100", ["base-first"])
    assert outcome(99, grant(100)) == ("refused", None, [])
    assert outcome(100, grant(100, TODAY)) == ("eligible", "ASC-100", [])
    assert outcome(50, grant(100), book=replace(ASC, endorsement_base=50)) == ("eligible", "ASC-50", [])


def test_the_manager_has_the_last_word_on_a_code():
    lines = [*claims(2), replace(GOOD, code="L68VA")]
    verdict = judge(lines, credited=frozenset({"L68VA", "L99ZZ"}), struck=frozenset({"A01"}))
    assert verdict.tally.codes == {"A02", "L68VA"}
