"""`deliver`, for a mail server's pipe and for saved mail."""

import os
import resource
import subprocess
import time
from contextlib import closing

import pytest

from robot.basics import limits
from storage import inbox, migrations
from storage.database import Database
from tests.support.edi import edi
from tests.support.office import AWARDS, SCARPON, TROFEI, letter
from tests.support.served import COMMAND, until

LOG = letter("ik2abc@example.org", files={"log.edi": edi()}).as_bytes()


def saved(tmp_path, raw, name="mail.eml"):
    (tmp_path / name).write_bytes(raw)
    return str(tmp_path / name)


def pipe(raw, *arguments, **how):
    return subprocess.run([*COMMAND, "deliver", *arguments], input=raw, capture_output=True, **how)


def test_a_saved_mail_arrives_now_and_is_answered_by_tick(office, tmp_path):
    path = saved(tmp_path, b"Date: Mon, 1 Jan 2001 00:00:00 +0000\n" + LOG)
    assert office.json("deliver", path) == [{"file": path, "mail": 1, "desk": "trofei"}]
    assert (inbox.get(office.robot.db, 1).arrived, office.new_mail()) == (office.clock.now(), [])
    assert "mail 1 to trofei by pipe from ik2abc@example.org" in office.run("tick")
    assert "receipt" in [mail.kind for mail in office.new_mail()]


def test_a_quiet_tick_says_nothing_when_all_is_well(office):
    office.store(LOG)
    assert office.run("tick", "--quiet") == ""
    assert office.new_mail()


@pytest.mark.parametrize(
    ("headers", "desks"),
    [
        (f"Delivered-To: {AWARDS}\nX-Original-To: {SCARPON}\nTo: {TROFEI}", ["scarpon"]),
        (f"Delivered-To: robot@example.org\nX-Original-To: {SCARPON}\nTo: {TROFEI}", ["scarpon"]),
        ("To: Diplomi ARI <DIPLOMI+asc@example.org>", ["awards"]),
        (f"To: friend@example.org,\n {SCARPON}\nCc: Né <{AWARDS}>; {SCARPON}", ["scarpon", "awards"]),
        ("To: postmaster@example.org", ["postmaster"]),
        (f"To: Postmaster <{AWARDS}>", ["awards"]),
        ("To: undisclosed-recipients:;", ["trofei"]),
    ],
)
def test_the_headers_tell_the_desk(office, tmp_path, headers, desks):
    path = saved(tmp_path, f"From: a@example.org\n{headers}\n\nTo: {SCARPON}\n".encode())
    assert [row["desk"] for row in office.json("deliver", path)] == desks


def test_to_goes_before_the_headers(office, tmp_path):
    assert office.json("deliver", "--to", "Diplomi@example.org", saved(tmp_path, LOG))[0]["desk"] == "awards"
    assert "none of the robot's" in office.run(
        "deliver", "--to", "x@example.org", saved(tmp_path, LOG), status=75
    )


@pytest.mark.parametrize(
    ("start", "options", "sender"),
    [
        (b"From ik2abc@example.org Mon Sep  7 10:00:00 2026\n", [], "ik2abc@example.org"),
        (b"From - Mon Sep 07 10:00:00 2026\r\n", [], None),
        (b"From MAILER-DAEMON Mon Sep  7 10:00:00 2026\n", ["--from", ""], ""),
        (b"\xef\xbb\xbf\r\n", [], None),
    ],
)
def test_an_mbox_line_is_no_part_of_the_mail(office, tmp_path, start, options, sender):
    office.run("deliver", *options, saved(tmp_path, start + LOG))
    assert (inbox.raw(office.robot.db, 1), inbox.get(office.robot.db, 1).envelope_sender) == (LOG, sender)


def test_a_mail_saved_as_utf_16(office, tmp_path):
    office.run("deliver", saved(tmp_path, LOG.decode().encode("utf-16")))
    assert inbox.raw(office.robot.db, 1) == LOG


def test_a_file_that_cannot_be_stored_stops_no_other(office, tmp_path):
    files = [tmp_path / "missing.eml", saved(tmp_path, b"\n", "empty.eml"), tmp_path, saved(tmp_path, LOG)]
    assert office.run("deliver", *files, status=75).count("was not stored") == 3
    assert inbox.raw(office.robot.db, 1) == LOG


def test_a_huge_piped_mail_is_never_loaded_whole_and_its_sender_is_told(office):
    def cap_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (200 * 2**20,) * 2)

    with subprocess.Popen([*COMMAND, "deliver"], stdin=subprocess.PIPE, preexec_fn=cap_memory) as process:
        process.stdin.write(b"From ik2abc@example.org Mon Sep  7 10:00:00 2026\n" + LOG)
        for _ in range(300):
            process.stdin.write(b"x" * 2**20)
    assert (process.returncode, inbox.get(office.robot.db, 1).size) == (0, limits.MAIL_BYTES + 1)
    assert any("25 MB" in mail.words for mail in office.tick() if mail.to == "ik2abc@example.org")


def test_broken_settings_make_the_mail_server_try_again(office):
    (office.home / "robot.toml").write_text("[smtp]\nprot = 25\n")
    done = pipe(LOG)
    assert (done.returncode, b"smtp.prot" in done.stderr) == (75, True)


def test_a_full_disk_makes_the_mail_server_try_again(office):
    done = pipe(LOG, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))
    assert (done.returncode, inbox.get(office.robot.db, 1)) == (75, None)


def test_waiting_for_the_database_makes_no_mail_late(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    environment = os.environ | {"ARI_ROBOT_NOW": "2026-09-14T23:59:59Z"}
    with migrations.turn(home / "robot.db"):
        pipe = subprocess.Popen([*COMMAND, "deliver"], stdin=subprocess.PIPE, env=environment)
        pipe.stdin.write(letter("ik2abc@example.org").as_bytes())
        pipe.stdin.close()
        until((home / "robot.db").exists)
        time.sleep(1.1)
    assert pipe.wait() == 0
    with closing(Database(home / "robot.db")) as db:
        assert db.column("SELECT arrived FROM inbox") == ["2026-09-14T23:59:59Z"]
