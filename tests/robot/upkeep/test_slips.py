"""An operator's slips: the clock, the database, a rulebook."""

import os
import smtplib
import subprocess
from pathlib import Path

import pytest

from robot.rulebooks import books
from tests.support import podium
from tests.support.dovecot import missing
from tests.support.edi import edi
from tests.support.office import AWARDS, MANAGED, MANAGER, Office, letter
from tests.support.served import COMMAND, Served

BOOK = (books.PACKAGED / "trofei-2020.toml").read_text()
YEAR_AHEAD = "2027-10-02 10:00:00"


def at_machine_time(office, when, *arguments):
    """Runs a command while the machine's own clock says `when`."""
    library = next(Path("/usr/lib").glob("**/faketime/libfaketime.so.1"), None) or missing("libfaketime")
    faked = {"LD_PRELOAD": str(library), "FAKETIME": f"@{when}", "TZ": "UTC", "NO_FAKE_STAT": "1"}
    command = [*COMMAND, "--home", str(office.home), *arguments]
    return subprocess.run(command, env=os.environ | faked, capture_output=True, text=True)


def count(office, table):
    return office.robot.db.value(f"SELECT count(*) FROM {table}")


def alerts(mails):
    return [mail for mail in mails if mail.kind == "alert"]


def test_a_clock_a_year_ahead_ends_and_deletes_nothing_until_a_manager_confirms_it(office):
    podium.published(office)
    office.configure(MANAGED + "[mail]\nretention_days = 90\n")
    kept = count(office, "inbox_raw")
    office.at(YEAR_AHEAD).store(letter("mario@example.org", subject="HELP", body=""))
    for _ in range(2):
        assert at_machine_time(office, YEAR_AHEAD, "tick").returncode == 0
    mails = office.new_mail()
    [alert] = alerts(mails)
    assert (count(office, "finals"), count(office, "inbox_raw")) == (0, kept + 1)
    assert "help" in [mail.kind for mail in mails]
    status = at_machine_time(office, YEAR_AHEAD, "status")
    assert (status.returncode, status.stdout.startswith("CRITICAL: clock")) == (2, True)
    assert "not 2026-10-02" in at_machine_time(office, YEAR_AHEAD, "clock", "confirm", "2026-10-02").stderr

    office.store(podium.follow(podium.links(alert)["ari-robot clock confirm 2027-10-02"], MANAGER))
    at_machine_time(office, YEAR_AHEAD, "tick")
    [asked] = office.new_mail()
    office.store(letter(MANAGER, subject=f"Re: {asked.subject}", body="OK"))
    at_machine_time(office, YEAR_AHEAD, "tick")
    assert (count(office, "finals"), "clock-jumped" in office.waiting()) == (1, False)
    assert count(office, "inbox_raw") == 3


@pytest.mark.parametrize(
    ("when", "is_doubted"),
    [("2026-12-16 09:00:00", False), ("2026-12-16 11:00:00", True), ("2026-10-16 10:00:00", True)],
)
def test_a_jump_back_or_of_more_than_sixty_days_lapses_no_prize_and_ends_with_the_jump(
    office, when, is_doubted
):
    podium.final(office)  # 17 October, 10:00
    at_machine_time(office, when, "tick")
    assert bool(alerts(office.new_mail())) == is_doubted
    assert {row["option"] for row in office.json("prizes", "2026-09")} == {None if is_doubted else "d"}
    if is_doubted:
        at_machine_time(office, "2026-10-18 10:00:00", "tick")
        assert "clock-jumped" not in office.waiting()


def test_a_rehearsal_may_jump(office, run, monkeypatch):
    podium.published(office)
    monkeypatch.setenv("ARI_ROBOT_NOW", "2027-10-02T10:00:00Z")
    run(office.home, "tick")
    assert (count(office, "finals"), alerts(office.new_mail())) == (1, [])


@pytest.mark.parametrize("slip", ["missing", "empty", "new"])
def test_a_lost_database_is_critical_and_no_new_robot(office, run, tmp_path, slip):
    office.send("ik2abc@example.org", files={"a.edi": edi()})
    office.run("backup", tmp_path / "backups")
    office.robot.close()
    database = office.home / "robot.db"
    database.unlink()
    if slip == "empty":
        database.touch()
    if slip == "new":
        Office(tmp_path / "other").robot.close()
        (tmp_path / "other/robot.db").rename(database)
    (tmp_path / "a.eml").write_bytes(letter("a@example.org").as_bytes())
    commands = {
        ("status",): 2,
        ("tick",): 1,
        ("serve",): 1,
        ("doctor",): 1,
        ("deliver", tmp_path / "a.eml"): 75,
    }
    for command, expected in (commands | {("backup", tmp_path / "backups"): 1}).items():
        status, said = run(office.home, *command)
        assert (status, "this home has been used" in said) == (expected, True), command
    assert database.exists() == (slip != "missing")
    assert run(office.home, "restore", tmp_path / "backups", "--replace")[0] == 0
    assert len(run(office.home, "entries", "2026-09", "--json")[1]) == 1


def test_a_database_deleted_under_a_running_robot_takes_no_more_mail(tmp_path):
    with Served(tmp_path / "live") as served:
        served.send(letter("a@example.org"))
        served.answers(1)
        (served.home / "robot.db").unlink()
        with pytest.raises(smtplib.SMTPDataError, match="451"):
            served.send(letter("b@example.org"))


@pytest.mark.parametrize("table", ["submissions", "inbox_raw", "files", "outbox", "installation"])
def test_a_damaged_page_is_critical_and_sets_no_mail_aside(office, run, table):
    office.send("ik2abc@example.org", files={"a.edi": edi()})
    office.store(letter("ik2abc@example.org", files={"a.edi": edi(SPowe="5")}))
    page = office.robot.db.value("SELECT rootpage FROM sqlite_master WHERE name = ?", table)
    office.robot.close()
    with (office.home / "robot.db").open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)
    status, said = run(office.home, "status")
    assert (status, said.startswith("CRITICAL"), "restore BACKUP" in said) == (2, True, True)
    status, said = run(office.home, "tick")
    assert (status, "is damaged" in said, "Traceback" in said) == (1, True, False)
    assert run(office.home, "inbox", "list", "--state", "set-aside", "--json") == (0, [])


def edit(office, text, name="trofei-2020.toml"):
    (office.home / "rulebooks").mkdir(exist_ok=True)
    (office.home / "rulebooks" / name).write_text(text)


def test_after_a_typo_the_managers_hear_at_once_and_the_last_rulebook_that_loaded_goes_on(office, run):
    ours = BOOK.replace("IARU Region 1 VHF", "Contest di prova")
    assert ours != BOOK
    edit(office, ours)
    office.tick()
    edit(office, ours.replace("log_days", "log_dais"))
    office.restart()
    mails = office.send("ik2abc@example.org", files={"a.edi": edi()})
    assert [mail.kind for mail in mails] == ["receipt", "alert"]
    assert "Contest di prova" in mails[0].words
    assert (mails[1].to, "calendar.log_dais" in mails[1].words) == (MANAGER, True)
    assert (alerts(office.wait(hours=1).tick()), office.waiting()) == ([], ["rulebook-broken"])
    assert office.run("status", status=1).startswith("WARNING: rulebooks")
    assert "log_dais" in run(office.home, "entries", "2026-09")[1]
    edit(office, ours)
    office.tick()
    assert office.waiting() == []


@pytest.mark.parametrize(
    ("name", "desk"),
    [("award-asc.toml", AWARDS), ("scarpon-2027.toml", "scarponradio"), ("sections.csv", "trofei")],
)
def test_a_file_that_never_loaded_is_left_out_and_its_desk_is_told(office, name, desk):
    edit(office, "oops = [", name)
    mails = office.send("ik2abc@example.org", to=AWARDS, subject="HELP", body="")
    assert [mail.kind for mail in mails] == ["help", "alert"]
    assert desk in mails[1].message["From"] and "come se quel file non ci fosse" in mails[1].words


def test_serve_starts_with_a_broken_rulebook(office):
    edit(office, "yaer = 2027", "trofei-2027.toml")
    with Served(office.home) as served:
        served.send(letter("ik2abc@example.org", files={"a.edi": edi()}))
        assert sorted(mail.kind for mail in served.answers(2)) == ["alert", "receipt"]


@pytest.mark.parametrize("stage", [podium.published, podium.final])
def test_an_edit_that_changes_published_results_makes_a_notice(office, stage):
    stage(office)
    edit(office, BOOK + "\n# a remark\n")
    office.tick()
    assert office.waiting() == []
    edit(office, BOOK.replace('name = "IARU Region 1 VHF"', 'name = "IARU Region 1 VHF"\nmodes = ["CW"]'))
    office.tick()
    assert office.waiting() == ["rules-changed"]
    edit(office, BOOK)
    office.tick()
    assert office.waiting() == []
