"""LOG: how a team's mails become outings, each QSO with its operator."""

import pytest
from msgspec.structs import replace

from rules.scarpon import assembly
from rules.scarpon.outing import Logbook
from tests.support.scarpon_rules import ANNA, BOOK, BRUNO, DAY, HERE, TEAM, THERE, july, mail, qso, reply, utc

FIRST = mail(1, [qso("K1A"), qso("K1B")])
SAME, OTHER = FIRST.logs[0].contacts, [qso("K1C")]
BRUNOS = {"qsos": [qso("K1C", by=BRUNO)], "sender": "bruno@example.org"}


def outings(*mails, late_allowed=(), team=TEAM):
    return assembly.outings(team, mails, BOOK.season, late_allowed)


def calls(outing):
    return " ".join(contact.call for contact in outing.contacts)


@pytest.mark.parametrize(
    ("second", "made"),
    [
        pytest.param(mail(2, **BRUNOS), [(12, HERE, "K1A K1B K1C")], id="a mate's log merges"),
        pytest.param(mail(2, SAME), [(12, HERE, "K1A K1B")], id="a repeat counts once"),
        pytest.param(mail(2, OTHER), [(12, HERE, "K1C")], id="a whole mail replaces"),
        pytest.param(reply(2, 1, OTHER), [(12, HERE, "K1C")], id="a log of the same band replaces"),
        pytest.param(reply(2, 1, [qso("K1C", "6m")]), [(12, HERE, "K1A K1B K1C")], id="another band adds"),
        pytest.param(reply(2, 1, locator=THERE), [(12, THERE, "K1A K1B")], id="a reply corrects"),
        pytest.param(mail(2, SAME, locator=THERE), [(12, THERE, "K1A K1B")], id="the same log corrects"),
        pytest.param(
            mail(2, SAME, locator=THERE, altitude=2000),
            [(12, HERE, "K1A K1B"), (12, THERE, "K1A K1B")],
            id="the same log from another summit",
        ),
        pytest.param(
            mail(2, locator=THERE, **BRUNOS),
            [(12, HERE, "K1A K1B"), (12, THERE, "K1C")],
            id="a mate elsewhere",
        ),
        pytest.param(
            mail(2, OTHER, day=july(19), amends=1),
            [(12, HERE, "K1A K1B"), (19, HERE, "K1C")],
            id="the next outing in reply to an old receipt",
        ),
    ],
)
def test_what_a_second_mail_makes_of_the_first(second, made):
    for mails in ([FIRST, second], [second, FIRST]):
        assert [(each.sheet.day.day, each.sheet.locator, calls(each)) for each in outings(*mails)] == made


def test_a_reply_completes_the_sheet_and_the_outing_keeps_its_number():
    (outing,) = outings(mail(walk=None), reply(2, 1, walk=90))
    assert (outing.number, outing.submissions) == (1, (1, 2))
    assert (outing.sheet.walk, outing.sheet.altitude, outing.sheet.lacking) == (90, 1000, [])


def test_a_sheet_with_no_date_takes_that_of_most_qsos():
    log = [qso("K1A", day=july(5)), qso("K1B", day=DAY), qso("K1C", day=DAY)]
    assert outings(mail(1, log, day=None))[0].sheet.day == DAY


def test_of_two_members_distances_on_a_band_the_longer_stays():
    (outing,) = outings(mail(qrb={"2m": 300, "6m": 50}), mail(2, qrb={"2m": 200, "6m": 90}, **BRUNOS))
    assert outing.sheet.qrb == {"2m": 300, "6m": 90}


def test_two_outings_that_a_correction_brings_together_become_one():
    (outing,) = outings(FIRST, mail(2, locator=THERE, **BRUNOS), reply(3, 2, locator=HERE))
    assert (outing.submissions, calls(outing)) == ((1, 2, 3), "K1A K1B K1C")


@pytest.mark.parametrize(
    ("arrived", "late_allowed", "log", "ignored"),
    [
        ("07-22 23:59:59", [], "K1C", ()),
        ("07-23 00:00", [], "K1A K1B", (2,)),
        ("07-23 00:00", [1], "K1C", ()),
    ],
)
def test_after_ten_days_a_complete_outing_changes_only_by_leave(arrived, late_allowed, log, ignored):
    (outing,) = outings(FIRST, mail(2, OTHER, arrived=utc(arrived)), late_allowed=late_allowed)
    assert (calls(outing), outing.ignored) == (log, ignored)


@pytest.mark.parametrize(
    ("by", "station", "on_sheet", "members", "operator"),
    [
        (BRUNO, ANNA, None, 2, BRUNO),
        ("", ANNA, None, 2, ANNA),
        ("", "", (BRUNO,), 2, BRUNO),
        ("", "", (ANNA, BRUNO), 2, ""),
        ("", "", None, 2, ""),
        ("", "", None, 1, ANNA),
        ("", "IQ3ZZ", (BRUNO,), 2, BRUNO),
        ("", "IQ3ZZ", None, 2, "IQ3ZZ"),
    ],
)
def test_who_made_a_qso(by, station, on_sheet, members, operator):
    sent = replace(mail(operators=on_sheet), logs=(Logbook("log.adi", (qso(by=by),), station),))
    (outing,) = outings(sent, team=replace(TEAM, members=TEAM.members[:members]))
    assert [contact.operator for contact in outing.contacts] == [operator]
