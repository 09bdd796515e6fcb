"""Results are published on 21 September, open through 6 October, and the check reports leave late."""

from dataclasses import replace

import pytest

from storage import finals
from tests.support import podium, providers
from tests.support.edi import QSOS
from tests.support.office import MANAGED, MANAGER
from tests.support.podium import FIRST, THIRD
from tests.support.relay import Relay

REQUEST = "Line 27 is wrong, please correct it."


@pytest.fixture
def relay(office):
    podium.enter(office, "IK2ABC")
    podium.enter(office, "S51ZZZ", QSOS[:1])
    with Relay(clock=office.clock) as relay:
        office.configure(MANAGED + relay.settings())
        office.at("2026-09-21T10:00:00Z")
        yield relay


def publish_over_quota(office, relay, *, until):
    relay.provider = replace(providers.GMAIL, quota=0)
    office.run("publish", "2026-09")
    office.tick()
    relay.provider = providers.PLAIN
    office.at(until).tick()


def taken(relay, kind):
    return {each.mail.to: each.mail for each in relay.taken if each.mail.kind == kind}


def is_final(office, when):
    office.at(when).tick()
    return finals.is_final(office.robot.db, "2026-09")


@pytest.mark.parametrize(("leaves", "last_day"), [(1, 6), (2, 7), (8, 13)])
def test_a_report_names_the_true_last_day_and_the_results_wait_for_it(office, relay, leaves, last_day):
    publish_over_quota(office, relay, until=f"2026-10-{leaves:02}T23:00:00Z")
    reports = taken(relay, "check-report")
    for address, month in (FIRST, "ottobre"), (THIRD, "October"):
        for text in reports[address].words, reports[address].html:
            assert (f" {last_day} {month} 2026" in text, text.count(f"{month} 2026")) == (True, 1)
    assert not is_final(office, f"2026-10-{last_day:02}T23:59:59Z")
    assert taken(relay, "prize-request") == {}
    assert is_final(office, f"2026-10-{last_day + 1:02}T00:00:00Z")
    assert len(taken(relay, "prize-request")) == 2


def test_a_report_that_waits_day_after_day_leaves_once_and_whole(office, relay):
    relay.provider = replace(providers.GMAIL, quota=0)
    office.run("publish", "2026-09")
    for day in (2, 3, 7):
        assert not is_final(office, f"2026-10-{day:02}T10:00:00Z")
    relay.provider = providers.PLAIN
    office.at("2026-10-08T10:00:00Z").tick()
    assert sum(each.mail.kind == "check-report" for each in relay.taken) == 2
    report = taken(relay, "check-report")[THIRD]
    assert "by Tuesday 13 October 2026 at 23:59 UTC, with the line" in report.words
    assert report.message["Date"].datetime == office.clock.now()
    [picture] = report.message.iter_attachments()
    assert picture.get_content().startswith(b"\x89PNG")
    office.wait(days=1).tick()
    assert "2026-10-13" in taken(relay, "digest")[MANAGER].words

    office.at("2026-10-13T23:00:00Z").reply(report, REQUEST)
    assert not is_final(office, "2026-10-14T10:00:00Z")
    assert office.waiting() == ["correction"]


@pytest.mark.parametrize("how", ["--failed", "{id} --to new@example.org"])
def test_a_report_sent_again_keeps_the_results_open_for_everybody(office, relay, how):
    relay.replies[THIRD] = "550 5.1.1 No such user"
    office.run("publish", "2026-09")
    assert not is_final(office, "2026-10-08T10:00:00Z")
    relay.replies.clear()
    failed = office.robot.db.value("SELECT id FROM outbox WHERE state = 'failed'")
    office.run("outbox", "resend", *how.format(id=failed).split())
    assert not is_final(office, "2026-10-08T11:00:00Z")
    reports = taken(relay, "check-report")
    assert "13 October 2026" in reports[THIRD if how == "--failed" else "new@example.org"].words
    office.at("2026-10-13T10:00:00Z").reply(reports[FIRST], REQUEST)
    assert office.waiting() == ["correction"]


def test_finalise_overrides_and_the_day_that_a_report_named_still_holds_for_its_reader(office, relay):
    publish_over_quota(office, relay, until="2026-10-04T10:00:00Z")
    office.run("finalise", "2026-09")
    assert is_final(office, "2026-10-07T10:00:00Z")
    reports = taken(relay, "check-report")
    office.at("2026-10-09T23:00:00Z").reply(reports[FIRST], REQUEST)
    office.at("2026-10-10T00:00:00Z").reply(reports[THIRD], REQUEST)
    assert [row["call"] for row in office.json("corrections", "list")] == ["IK2ABC"]
    assert "9 October 2026" in taken(relay, "correction-late")[THIRD].words


def test_a_copy_sent_once_the_results_are_final_reopens_nothing(office, relay):
    office.run("publish", "2026-09")
    assert is_final(office, "2026-10-07T10:00:00Z")
    sql = "SELECT id FROM outbox WHERE kind = 'check-report' AND recipient = ?"
    office.run("outbox", "resend", office.robot.db.value(sql, THIRD))
    assert is_final(office, "2026-10-08T10:00:00Z")
    office.reply(taken(relay, "check-report")[FIRST], REQUEST)
    assert list(taken(relay, "correction-late")) == [FIRST]
