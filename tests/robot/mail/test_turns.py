"""Senders take turns, and the outcome is that of the order of arrival."""

import time

import pytest

from robot.contests.intake import submitting
from robot.contests.publication import time_up
from robot.mail import handling, turns
from storage import holds, inbox
from tests.support.bulk import HEARD, call_of, log_of, workbook
from tests.support.edi import QSOS, may
from tests.support.office import Office, letter

CLUB, STRANGER, HONEST = "club@example.org", "stranger@example.org", "honest@example.org"


@pytest.fixture(autouse=True)
def turns_by_count(monkeypatch):
    """The machine's speed plays no part."""
    monkeypatch.setattr(turns, "TURN_SECONDS", 1e6)


def queue(office, sender, count=1, first=0):
    for number in range(first, first + count):
        office.store(letter(sender, files={"log.edi": log_of(call_of(number, "OK"), QSOS)}))


def handled(office, **how):
    """The mails' numbers, in the order in which they are finished."""
    order = []
    while handling.handle_next(office.robot, **how):
        order += set(office.robot.db.column("SELECT id FROM inbox WHERE state != 'new'")) - set(order)
    return order


def test_senders_take_turns_of_four_mails_each_in_order(office):
    queue(office, CLUB, 6)
    queue(office, STRANGER, 5, first=10)
    queue(office, HONEST, first=20)
    assert handled(office) == [1, 2, 3, 4, 7, 8, 9, 10, 12, 5, 6, 11]


def test_a_name_a_tag_or_capitals_make_no_new_sender(office):
    for number in range(6):
        queue(office, f"Club {number} <Club+{number}@example.org>", first=number)
    queue(office, HONEST, first=20)
    assert handled(office) == [1, 2, 3, 4, 7, 5, 6]


def test_a_recovery_goes_by_arrival(office):
    queue(office, CLUB, 6)
    queue(office, HONEST, first=20)
    assert handled(office, oldest=True) == [1, 2, 3, 4, 5, 6, 7]


def test_mail_that_another_process_handles_or_replays_is_followed(office):
    queue(office, CLUB, 3)
    handling.handle_next(office.robot)
    other = Office(office.home)
    handling.handle_next(other.robot)
    inbox.replay(other.robot.db, 1)
    other.robot.close()
    while handling.handle_next(office.robot):
        pass
    assert [inbox.get(office.robot.db, number).attempts for number in (1, 2, 3)] == [1, 1, 1]


def test_a_mail_that_killed_the_handler_waits_for_the_others(office):
    queue(office, CLUB)
    queue(office, HONEST, first=20)
    inbox.set_attempts(office.robot.db, 1, 1)
    assert handled(office) == [2, 1]


def test_a_time_limit_is_not_over_while_an_overtaken_mail_waits(office):
    queue(office, CLUB, 5)
    until = office.clock.now()
    queue(office.wait(minutes=1), HONEST, first=20)
    for _ in range(5):
        handling.handle_next(office.robot)
    assert inbox.get(office.robot.db, 6).state == "handled"
    assert not time_up.is_over(office.robot, until)


def test_a_slow_mail_gives_way_and_is_then_taken_once(office, monkeypatch):
    read = submitting.read

    def slow_until_the_other_is_answered(robot, arrival, *rest):
        while arrival.sender == CLUB and inbox.get(robot.db, 2).state == "new":
            time.sleep(0.01)
        return read(robot, arrival, *rest)

    monkeypatch.setattr(submitting, "read", slow_until_the_other_is_answered)
    monkeypatch.setattr(handling, "_GIVE_WAY_AFTER_SECONDS", 0.05)
    monkeypatch.setattr(turns, "MAILS_PER_TURN", 1)
    queue(office, CLUB)
    queue(office, HONEST, first=20)
    assert [(mail.kind, mail.to) for mail in office.tick() if mail.kind not in office.SCHEDULED] == [
        ("receipt", HONEST),
        ("receipt", CLUB),
    ]
    assert inbox.get(office.robot.db, 1).attempts == 1


RIVALS = {
    "the same band": (may(), may(QSOS[:1], RHBBS=STRANGER), 1),
    "another band": (may(), may(PBand="432 MHz", PSect="03", RHBBS=STRANGER), 0),
    "a listener": (*(workbook(1, [HEARD[0], ["2/5/26", at, *HEARD[1][2:]]]) for at in ("14:05", "15:00")), 1),
}


@pytest.mark.parametrize("seconds", [0, 5])
@pytest.mark.parametrize("case", RIVALS)
def test_a_stranger_who_overtakes_is_not_the_first_sender(tmp_path, case, seconds):
    true, false, held = RIVALS[case]

    def outcome(name, **how):
        office = Office(tmp_path / name, "2026-05-04T10:00:00Z")
        for _ in range(4):
            office.store(letter(CLUB, subject="STATUS", body="STATUS"))
        office.store(letter(CLUB, files={"log": true}))
        office.wait(seconds=seconds).store(letter(STRANGER, files={"log": false}))
        order, mails, db = handled(office, **how), office.tick(), office.robot.db
        rows = [(row["call"], row["band"], row["qsos"]) for row in office.json("entries", "2026-05")]
        state = (
            rows,
            {(row.station, row.part, row.address) for row in holds.in_scope(db, "2026-05")},
            [hold.sender for hold in holds.unsettled(db)],
            sorted((mail.kind, mail.to) for mail in mails if mail.to != STRANGER),
            [mail.kind for mail in mails if mail.to == STRANGER][-1],
        )
        office.robot.close()
        return order[-2:], state

    (plain_order, by_arrival), (order, by_turns) = outcome("a", oldest=True), outcome("b")
    assert (plain_order, order) == ([5, 6], [6, 5])
    if seconds:
        assert by_turns == by_arrival
        assert by_turns[2] == [STRANGER] * held
    else:  # within one second, the stranger's log yields to the later receipt and needs no hold
        assert by_turns[:2] == by_arrival[:2]
