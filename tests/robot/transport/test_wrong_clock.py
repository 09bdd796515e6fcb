"""Arrivals, backups and restores while the machine's own clock is wrong."""

import asyncio
import smtplib
from datetime import timedelta

import pytest

from robot.basics import clock
from robot.transport.smtp import Endpoint
from robot.upkeep import backup
from storage import inbox, installation
from tests.support import podium
from tests.support.dovecot import Dovecot
from tests.support.edi import edi
from tests.support.office import MANAGED, TROFEI, Office, StoppedClock, letter
from tests.support.served import wire

YEAR = timedelta(days=365)
LOG = letter("ik2abc@example.org", files={"a.edi": edi()})


@pytest.fixture(autouse=True)
def no_rehearsal(office, monkeypatch):
    """Makes the office's clock the machine's."""
    monkeypatch.setattr(StoppedClock, "is_rehearsal", False)
    monkeypatch.setattr(clock, "from_environment", lambda: office.clock)


def by_smtp(office, _):
    def send(port):
        with smtplib.SMTP("127.0.0.1", port) as client:
            client.sendmail("ik2abc@example.org", TROFEI, wire(LOG))

    async def serve():
        endpoint = Endpoint(office.robot, lambda: None)
        address, *_ = await endpoint.open(0)
        await asyncio.to_thread(send, int(address.rpartition(":")[2]))
        await endpoint.close()

    asyncio.run(serve())


def by_pipe(office, folder):
    (folder / "log.eml").write_bytes(LOG.as_bytes())
    office.run("deliver", folder / "log.eml")


def is_accepted(office, true_time):
    answers = [mail.kind for mail in office.tick() if mail.to == "ik2abc@example.org"]
    entries = office.at(true_time).json("entries", "2026-09")
    return (answers, [row["status"] for row in entries]) == (["receipt"], ["accepted"])


@pytest.mark.parametrize("way", [by_smtp, by_pipe])
def test_with_the_clock_behind_a_log_arrives_at_the_trusted_time(office, tmp_path, way):
    office.tick()
    trusted = office.clock.now()
    way(office.at(trusted - YEAR), tmp_path)
    assert inbox.get(office.robot.db, 1).arrived == trusted
    assert is_accepted(office, trusted)


@pytest.mark.parametrize(
    ("dated", "arrives"), [(timedelta(hours=5),) * 2, (timedelta(hours=-5),) * 2, (-YEAR, timedelta())]
)
def test_with_the_clock_behind_a_mailbox_is_believed_unless_it_shares_the_error(
    office, tmp_path, dated, arrives
):
    with Dovecot() as dovecot:
        office.configure(MANAGED + dovecot.settings("robot"))
        office.run("tick")
        trusted = office.clock.now()
        dovecot.append("robot", LOG, when=trusted + dated)
        office.at(trusted - YEAR).run("tick")
    assert is_accepted(office, trusted + timedelta(days=1))
    by_pipe(office.at(trusted - YEAR), tmp_path)
    arrivals = [inbox.get(office.robot.db, number).arrived - trusted for number in (1, 2)]
    assert arrivals == [arrives, max(arrives, timedelta())]


@pytest.mark.parametrize("jump", [YEAR, -YEAR])
def test_a_backup_in_doubt_is_named_by_the_trusted_time_and_deletes_none(office, tmp_path, jump):
    office.tick()
    office.run("backup", tmp_path / "backups")
    office.at(office.clock.now() + jump)
    for _ in range(2):
        assert "no backup was deleted" in office.run("backup", tmp_path / "backups", "--keep", 1)
    names = [path.name for path in backup.in_folder(tmp_path / "backups")]
    assert names == [f"ari-robot-20260907T10000{second}Z.zip" for second in range(3)]


def test_restore_does_not_choose_a_backup_that_is_dated_ahead(office, tmp_path, run):
    (made,) = office.json("backup", tmp_path / "backups")
    (tmp_path / "backups/ari-robot-20270907T100000Z.zip").touch()
    status, said = run(tmp_path / "new", "restore", tmp_path / "backups")
    assert (status, "dated later" in said, made["file"] in said) == (1, True, True)
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(("jump", "is_doubted"), [(YEAR, True), (-YEAR, True), (timedelta(days=59), False)])
def test_restore_believes_only_a_plausible_clock(office, tmp_path, run, jump, is_doubted):
    podium.published(office)
    office.configure(MANAGED + "[mail]\nretention_days = 200\n")
    (made,) = office.json("backup", tmp_path / "backups")
    trusted, now = installation.get(office.robot.db).trusted_time, office.clock.now() + jump
    office.at(now)
    status, said = run(tmp_path / "new", "restore", made["file"])
    assert (status, f"clock confirm {now:%F}" in said) == (0, is_doubted)

    restored = Office(tmp_path / "new", now, (office.home / "robot.toml").read_text())
    restored.tick()
    db, raw = restored.robot.db, "SELECT count(*) FROM inbox_raw"
    assert db.value(raw) == office.robot.db.value(raw)
    assert db.value("SELECT count(*) FROM finals") == (not is_doubted)
    assert ("clock-jumped" in restored.waiting()) == is_doubted
    assert installation.get(db).trusted_time == (trusted if is_doubted else now)
    if jump == YEAR:
        restored.run("clock", "confirm", f"{now:%F}")
        restored.tick()
        assert db.value("SELECT count(*) FROM finals") == 1
    restored.robot.close()
