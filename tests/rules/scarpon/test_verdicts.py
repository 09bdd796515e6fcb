"""PERIODO, LOG and SQUALIFICHE, and the opening paragraphs on places and categories."""

from datetime import date

import pytest
from msgspec.structs import replace

from rules.scarpon.outing import Category
from rules.scarpon.verdicts import Order
from tests.support.scarpon_rules import ANNA, BRUNO, TEAM, THERE, july, mail, qso, reply, season, utc

LATE = {"arrived": utc("09-01 12:00")}
WITH_A_MATE = [qso(), qso(BRUNO)]
FOUR_FROM_ONE_LOCATOR = [mail(n, day=july(n)) for n in (1, 2, 3, 4)]
BREACHES = {
    "out-of-season": [mail(day=date(2026, 3, 31))],
    "late": [mail(**LATE)],
    "team-mate": [mail(1, WITH_A_MATE)],
    "fourth-activation": FOUR_FROM_ONE_LOCATOR,
    "second-place": [mail(), mail(2, [qso("IK2BBB", at="15:00")], locator=THERE)],
    "overlap": [mail(), mail(2, [qso("IK2BBB", by=BRUNO)], locator=THERE)],
}
"""By rule, a season whose last outing breaks it."""


def faults(record):
    return [" ".join(fault.code for fault in verdict.standing_faults) for verdict in record.verdicts]


@pytest.mark.parametrize(
    ("day", "fault"),
    [
        ("2026-03-31", "out-of-season"),
        ("2026-04-01", ""),
        ("2026-10-31", ""),
        ("2026-11-01", "out-of-season"),
        ("2025-07-12", "out-of-season"),
    ],
)
def test_the_season_is_from_1_april_to_31_october(day, fault):
    assert faults(season(mail(day=date.fromisoformat(day)))) == [fault]


@pytest.mark.parametrize(
    ("day", "arrived", "fault"),
    [
        (july(12), "07-22 23:59:59", ""),
        (july(12), "07-23 00:00:00", "late"),
        (date(2026, 10, 31), "11-10 23:59:59", ""),
        (date(2026, 10, 31), "11-11 00:00:00", "late"),
    ],
)
def test_an_outing_is_due_through_the_tenth_day(day, arrived, fault):
    assert faults(season(mail(day=day, arrived=utc(arrived)))) == [fault]


@pytest.mark.parametrize(
    ("answered", "fault"),
    [
        ("07-22 12:00", ""),
        pytest.param(
            "07-25 12:00",
            "",
            marks=pytest.mark.xfail(strict=True, reason="the ten days are held against the last mail"),
        ),
        ("08-01 12:00", "late"),
    ],
)
def test_what_a_timely_mail_lacks_can_follow_within_ten_days(answered, fault):
    first = mail(walk=None, arrived=utc("07-21 12:00"))
    assert faults(season(first, reply(2, 1, walk=45, arrived=utc(answered)))) == [fault]


@pytest.mark.parametrize(
    ("declared", "walk", "ordered", "category"),
    [
        ("camminando", 30, None, "camminando"),
        ("camminando", 29, None, "motorizzato"),
        ("camminando", 0, None, "motorizzato"),
        ("motorizzato", 90, None, "motorizzato"),
        ("motorizzato", None, None, "motorizzato"),
        ("camminando", 29, Category.CAMMINANDO, "camminando"),
        ("camminando", 90, Category.MOTORIZZATO, "motorizzato"),
    ],
)
def test_camminando_takes_30_minutes_on_foot_or_the_managers_word(declared, walk, ordered, category):
    (verdict,) = season(mail(category=Category(declared), walk=walk), orders=[Order(1, ordered)]).verdicts
    assert (verdict.category, verdict.counts) == (category, True)


def test_a_locator_serves_three_outings_by_their_dates():
    sent_first = mail(1, day=july(4), arrived=utc("07-04 20:00"))
    earlier = [mail(n + 1, day=july(n), arrived=utc("07-05 20:00")) for n in (1, 2, 3)]
    record = season(sent_first, *earlier, mail(5, day=july(6), locator=THERE), mail(6, day=july(7)))
    assert faults(record) == ["", "", "", "fourth-activation", "", "fourth-activation"]


@pytest.mark.parametrize(
    ("by", "start", "day", "fault"),
    [
        (ANNA, "15:00", 12, "second-place"),
        (ANNA, "10:30", 13, ""),
        (BRUNO, "10:30", 12, "overlap"),
        (BRUNO, "11:00", 12, "overlap"),
        (BRUNO, "11:01", 12, ""),
        (BRUNO, "10:30", 13, ""),
    ],
)
def test_an_outing_elsewhere_after_annas_from_10_to_11(by, start, day, fault):
    first = mail(1, [qso(at="10:00"), qso("IK2BBB", at="11:00")])
    second = mail(2, [qso("IK2CCC", at=start, by=by)], locator=THERE, day=july(day))
    assert faults(season(first, second)) == ["", fault]


@pytest.mark.parametrize(("rule", "mails"), BREACHES.items())
def test_each_breach_excludes_its_outing_until_the_manager_lifts_it(rule, mails):
    def judged(*lifts):
        record = season(*mails, orders=[Order(mails[-1].id, lifts=lifts)])
        return faults(record)[-1], record.verdicts[-1].status, record.breaches

    assert judged() == judged(*BREACHES.keys() - {rule}) == (rule, "excluded", 1)
    assert judged(rule) == ("", "counts", 0)


@pytest.mark.parametrize(
    ("late", "orders", "breaches", "disqualified"),
    [
        (2, [], 2, False),
        (3, [], 3, True),
        (3, [Order(2, lifts=("late",))], 2, False),
        (3, [Order(2, voids=True)], 2, False),
    ],
)
def test_the_third_breach_disqualifies(late, orders, breaches, disqualified):
    record = season(*(mail(n, day=july(n), **LATE) for n in range(1, late + 1)), orders=orders)
    assert (record.breaches, record.is_disqualified) == (breaches, disqualified)


def test_an_outing_that_breaks_three_rules_is_one_breach():
    record = season(mail(1, WITH_A_MATE, day=date(2026, 3, 31), **LATE))
    assert (faults(record), record.breaches) == (["out-of-season late team-mate"], 1)


@pytest.mark.parametrize(("since", "fault"), [(11, ""), (12, ""), (13, "unregistered")])
def test_a_team_registers_before_its_first_outing(since, fault):
    record = season(mail(), team=replace(TEAM, since=july(since)))
    assert (faults(record), record.verdicts[0].counts, record.breaches) == ([fault], not fault, 0)


@pytest.mark.parametrize(
    ("fields", "gap"),
    [
        *(({name: None}, "lacks") for name in ("day", "locator", "category", "altitude", "walk")),
        ({"qsos": []}, "no-log"),
        ({"qsos": [qso(day=july(5))]}, "other-date"),
        ({"qsos": [qso(relayed=True)]}, "no-valid-qso"),
        ({"arrived": utc("07-11 12:00")}, "future-date"),
    ],
)
def test_an_incomplete_outing_neither_counts_nor_is_a_breach(fields, gap):
    record = season(mail(**LATE | fields))
    (verdict,) = record.verdicts
    assert ([found.code for found in verdict.gaps], verdict.counts, record.breaches) == ([gap], False, 0)
