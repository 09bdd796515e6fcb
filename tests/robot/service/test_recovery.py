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
