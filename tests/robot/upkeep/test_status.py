import shutil

import pytest

from robot.service.tick import catch_up
from robot.transport import imap
from storage import inbox, jobs, mailboxes
from tests.support.edi import edi
from tests.support.office import MANAGED, letter
from tests.support.relay import Relay
from tests.support.served import free_port


def troubles(office, status):
    return {row["name"]: row for row in office.json("status", status=status) if row["level"] != "ok"}


def test_a_question_for_the_manager_is_no_alarm(office):
    office.send("mario@example.org", body="Una domanda")
    assert office.run("status").startswith("OK")
    assert next(row["count"] for row in office.json("status") if row["name"] == "decisions") == 1


def test_a_robot_that_has_stopped_is_a_warning_and_then_critical(office):
    assert list(troubles(office, 1)) == ["schedule"]
    office.tick()
    office.store(letter("mario@example.org"))
    assert troubles(office.wait(minutes=15), 0) == {}
    found = troubles(office.wait(minutes=1), 1)
    assert (found["inbox"]["count"], found["inbox"]["time"]) == (1, "2026-09-07T10:00:00Z")
    assert office.wait(minutes=45).run("status", status=2).startswith("CRITICAL: schedule, inbox")
    office.tick()
    assert troubles(office, 0) == {}


def test_mail_that_was_set_aside_is_a_warning(office):
    inbox.set_attempts(office.robot.db, office.store(letter("mario@example.org")), 5)
    office.tick()
    assert list(troubles(office, 1)) == ["set-aside"]


def test_a_relay_that_is_down_is_a_warning_and_then_critical(office):
    with Relay() as relay:
        office.configure(MANAGED + relay.settings())
        relay.stop()
        office.send("mario@example.org", files={"a.edi": edi()})
        assert "doctor" in troubles(office, 1)["outbox"]["message"]
        office.wait(minutes=20).tick()
        assert list(troubles(office, 2)) == ["outbox"]
        relay.start()
        office.wait(hours=1).tick()
    assert troubles(office, 0) == {}


def test_a_mailbox_shows_its_last_successful_poll(office):
    office.configure(f'[[imap]]\nhost = "127.0.0.1"\nport = {free_port()}\nuser = "robot"\npassword = "x"\n')
    office.tick()
    db, account = office.robot.db, office.robot.settings.imap[0]
    assert "never read" in troubles(office, 1)[f"mailbox {account.name}"]["message"]
    mailboxes.mark_polled(db, mailboxes.ensure(db, account.name), office.robot.now())
    assert "last read 2026-09-07 10:00 UTC" in office.run("status")
    imap.poll_all(office.robot)
    assert "refused" in troubles(office, 1)[f"mailbox {account.name}"]["message"]
    office.wait(hours=2).tick()
    assert troubles(office, 2)[f"mailbox {account.name}"]["time"] == "2026-09-07T10:00:00Z"


@pytest.mark.parametrize(("megabytes", "status"), [(500, 0), (499, 1), (49, 2)])
def test_a_disk_that_fills_up(office, monkeypatch, megabytes, status):
    office.tick()
    usage = shutil.disk_usage(office.home)._replace(free=megabytes << 20)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    assert f"{megabytes} MB free" in office.run("status", status=status)


@pytest.mark.parametrize("files", [{}, {"robot.db": "junk" * 100}, {"robot.db": "", "robot.toml": "[smtp"}])
def test_a_robot_that_cannot_start_is_critical(run, tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    status, rows = run(tmp_path, "status", "--json")
    assert (status, [row["level"] for row in rows]) == (2, ["failed"])


def test_a_job_that_fails_is_a_warning(office):
    (office.home / "site").symlink_to(office.home / "elsewhere")
    jobs.queue(office.robot.db, "site", "", office.robot.now())
    catch_up(office.robot)
    assert "Failing: site" in troubles(office, 1)["jobs"]["message"]


def test_mail_that_failed_for_good_is_a_warning_until_it_is_settled(office):
    with Relay() as relay:
        office.configure(MANAGED + relay.settings())
        for address in ("mario@example.org", "luigi@example.org"):
            relay.replies[address] = "550 5.1.1 No such user"
            office.send(address, subject="HELP", body="")
        assert {name: row["count"] for name, row in troubles(office, 1).items()} == {"failed-mail": 2}
        office.run("waiting", "done", office.json("waiting")[0]["id"])
        assert troubles(office, 1)["failed-mail"]["count"] == 1
        relay.replies.clear()
        office.run("outbox", "resend", "--failed")
        office.tick()
    assert troubles(office, 0) == {}
