"""A restore and a new poll of a real Dovecot bring back the state that was lost."""

import shutil
import uuid

import pytest

from tests.support.dovecot import Dovecot
from tests.support.edi import QSOS
from tests.support.office import MANAGED, MANAGER, Office, letter
from tests.support.podium import log_of
from tests.support.served import Served, until


@pytest.fixture(scope="module")
def dovecot():
    with Dovecot() as server:
        yield server


class Club:
    """A robot that reads a mailbox and moves what it has taken."""

    def __init__(self, office, dovecot, run, monkeypatch):
        self.office, self._dovecot, self._user = office, dovecot, uuid.uuid4().hex[:10]
        self._run, self._monkeypatch = run, monkeypatch
        self.settings = MANAGED + dovecot.settings(self._user, move_to="Robot")
        office.configure(self.settings)

    def tick(self):
        self.office.run("tick")
        return self.office.new_mail()

    def send(self, sender, **parts):
        self._dovecot.append(
            self._user, letter(sender, **parts), when=self.office.wait(minutes=5).clock.now()
        )
        return next((mail for mail in self.tick() if mail.to == sender and mail.kind != "digest"), None)

    def enter(self, call, *qsos, **header):
        return self.send(f"{call.lower()}@example.org", files=log_of(call, *qsos, **header))

    def reply(self, mail, text):
        cited = {"In-Reply-To": mail.message["Message-ID"]}
        return self.send(mail.to, subject=f"Re: {mail.subject}", body=text, headers=cited)

    def backup(self):
        self.office.run("backup", self.office.home.parent / "backups")

    def restore(self, *, keeps_home):
        office = self.office
        office.robot.close()
        if keeps_home:
            (office.home / "robot.db").unlink()
        else:
            shutil.rmtree(office.home)
        self._monkeypatch.setenv("ARI_ROBOT_NOW", office.wait(hours=3).clock.now().isoformat())
        assert self._run(office.home, "restore", office.home.parent / "backups", "--replace")[0] == 0
        self.office = Office(office.home, office.wait(minutes=1).clock.now(), self.settings)
        self.office.new_mail()

    def entries(self):
        names = ("call", "status", "score", "received")
        return [[row[name] for name in names] for row in self.office.json("entries", "2026-09")]

    def receipts(self):
        return dict(self.office.robot.db.execute("SELECT id, station FROM submissions").fetchall())


@pytest.fixture
def club(office, dovecot, run, monkeypatch):
    club = Club(office, dovecot, run, monkeypatch)
    club.enter("IK2AAA")
    club.backup()
    yield club
    club.office.robot.close()


@pytest.mark.parametrize("keeps_home", [True, False])
def test_ok_and_undo_count_again_and_no_receipt_number_goes_to_another_station(club, keeps_home):
    club.office.send("ik2pip@example.org", files=log_of("IK2PIP"))  # by a pipe, so in no mailbox
    club.reply(club.enter("IK2BBB", SPowe="100W"), "OK")
    club.reply(club.enter("IK2AAA", QSOS[:1]), "UNDO")
    unanswered = club.enter("IK2CCC", SPowe="100W")
    entries, receipts = club.entries(), club.receipts()
    assert [row[1:3] for row in entries[:2]] == [["accepted", 2306]] * 2

    club.restore(keeps_home=keeps_home)
    again = [mail for mail in club.tick() if mail.kind != "digest"]

    assert (club.entries(), club.office.waiting()) == (entries[:3], [])
    if keeps_home:
        assert (again, club.receipts().items() < receipts.items()) == ([], True)
    else:
        assert unanswered.message["Message-ID"] not in {mail.message["Message-ID"] for mail in again}
    assert club.reply(unanswered, "OK").kind == "receipt"
    club.enter("IK2DDD")
    assert all(receipts.get(number, station) == station for number, station in club.receipts().items())


@pytest.mark.parametrize("keeps_home", [True, False])
def test_an_ok_to_a_reminder_and_a_managers_commands_count_again(club, keeps_home):
    club.enter("IK2BBB", SPowe="100W")
    club.office.at("2026-09-11T10:00:00Z")
    [reminder] = (mail for mail in club.tick() if mail.kind == "reminder")
    club.reply(reminder, "OK")
    club.office.at("2026-10-01T10:00:00Z")
    asked = club.send(MANAGER, subject="publish 2026-09", body="")
    club.reply(asked, "OK")
    before = club.entries(), club.office.robot.db.column("SELECT open_until FROM publications")
    assert (before[0][1][1], before[1]) == ("accepted", ["2026-10-16T23:59:59Z"])

    club.office.wait(days=2)
    club.restore(keeps_home=keeps_home)
    again = [mail.kind for mail in club.tick()]

    assert (club.entries(), club.office.robot.db.column("SELECT open_until FROM publications")) == before
    assert again.count("check-report") == (0 if keeps_home else 2)


def test_serve_catches_up_before_it_takes_new_mail(club):
    club.reply(club.enter("IK2BBB", SPowe="100W"), "OK")
    entries = club.entries()
    club.restore(keeps_home=True)
    with Served(club.office.home, now=club.office.clock.now().isoformat()) as served:
        until(lambda: served.column("SELECT catching_up FROM installation") == [0])
    assert club.entries() == entries


def published(club):
    """Publishes on 21 September, by mail: the results can turn final on 7 October."""
    club.enter("IK2BBB", QSOS[:1])
    club.office.at("2026-09-21T10:00:00Z")
    club.reply(club.send(MANAGER, subject="publish 2026-09", body=""), "OK")


def prize_requests(club):
    club.office.at("2026-10-07T10:00:00Z")
    requests = [mail for mail in club.tick() if mail.kind == "prize-request"]
    assert len(requests) == 2
    return requests


def choices(club):
    return [
        (row["call"], row["option"], row["until"]) for row in club.office.json("prizes", "list", "2026-09")
    ]


def test_final_results_and_lapsed_prizes_come_back_with_their_days(club):
    published(club)
    club.backup()
    first, _ = prize_requests(club)
    club.office.at("2026-10-08T10:00:00Z")
    assert club.enter("IK2CCC").kind == "error-report"
    club.reply(first, "a")
    for day in (17, 23):
        club.office.at(f"2026-10-{day}T10:00:00Z")
        club.tick()
    before = club.entries(), choices(club)
    assert sorted(choice[1:] for choice in before[1]) == [(each, "2026-10-22T23:59:59Z") for each in "ad"]

    club.restore(keeps_home=True)
    again = [mail for mail in club.tick() if mail.kind != "digest"]

    assert (club.entries(), choices(club), again) == (*before, [])


def test_without_the_ledger_a_prize_choice_and_a_late_log_count_as_they_did(club):
    published(club)
    first, _ = prize_requests(club)
    club.reply(first, "a")
    club.office.at("2026-10-08T10:00:00Z")
    club.enter("IK2CCC")
    before = club.entries(), [choice[:2] for choice in choices(club)]

    club.restore(keeps_home=False)
    again = [(mail.kind, mail.to) for mail in club.tick()]

    assert (club.entries(), [choice[:2] for choice in choices(club)]) == before
    assert ("prize-request", first.to) not in again


@pytest.mark.parametrize("keeps_home", [True, False])
def test_a_question_that_was_answered_is_not_asked_again(club, keeps_home):
    asked = club.send("ik2aaa@example.org", subject="CONTROL", body="")
    assert asked.kind == "confirm"
    club.reply(asked, "OK")
    entries = club.entries()
    assert entries[0][1] == "control"

    club.restore(keeps_home=keeps_home)

    assert "confirm" not in [mail.kind for mail in club.tick()]
    assert club.entries() == entries
