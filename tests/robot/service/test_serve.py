"""`ari-robot serve` as a real process."""

import os
import resource
import signal
import smtplib
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from robot.basics import locks
from storage import jobs
from tests.bench import torture
from tests.support.dovecot import Dovecot, missing
from tests.support.edi import edi
from tests.support.line import Line
from tests.support.office import MANAGED, TROFEI, letter
from tests.support.relay import Relay
from tests.support.served import Served, is_running, until, wire

AFTER_THE_DEADLINE = "2026-09-15T10:00:00Z"


def log_of(call, **parts):
    address = f"{call.lower()}@example.org"
    return letter(address, files={"log.edi": edi(PCall=call, RCall=call, RHBBS=address)}, **parts)


def is_checked(served):
    """The duty that follows the deadline has queued the cross-check, and its job has run."""
    return served.column("SELECT id FROM notices WHERE key = 'checked:2026-09'")


@pytest.fixture
def home(tmp_path):
    return tmp_path / "home"


def test_it_runs_with_no_settings_tells_systemd_and_stops_cleanly(home):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        name = f"ari-robot-test-{os.getpid()}"
        systemd.bind(f"\0{name}")
        systemd.settimeout(30)
        with Served(home, environment={"NOTIFY_SOCKET": f"@{name}"}) as served:
            assert [systemd.recv(99) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
            served.send(log_of("IK2ABC"))
            served.answers(1)
            assert served.run("deliver", input=log_of("IK2DEF").as_bytes()).returncode == 0
            until(lambda: systemd.recv(99) and len(served.sent()) == 2)
            assert served.sent()[0].message["Date"].startswith("Mon, 07 Sep 2026 10:0")
            family = served.processes()
            with served.connect() as waiting_client:
                assert served.stop() == 0
                assert waiting_client.getreply()[0] == 421
            until(lambda: systemd.recv(99) == b"STOPPING=1")
    assert not any(map(is_running, family))
    lines = [line[20:] for line in served.log.splitlines()[3:] if "outgoing" not in line]
    assert lines == [
        "mail 1 to trofei by smtp from ik2abc@example.org: IK2ABC 2m accepted (receipt 1)",
        "mail 2 to trofei by pipe from ik2def@example.org: IK2DEF 2m accepted (receipt 2)",
        "stopped",
    ]


@pytest.mark.parametrize(
    ("name", "text", "advice"),
    [
        ("robot.toml", "", "the port is in use"),
        ("robot.toml", '[smtp]\ncertificate = "none.pem"', "Check `certificate`"),
    ],
)
def test_what_keeps_it_from_starting_is_named(office, name, text, advice):
    (office.home / name).write_text(text)
    office.restart()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert advice in office.run("serve", "--port", taken.getsockname()[1], status=1)


def test_a_handler_that_has_grown_a_great_deal_makes_way_quietly(home, tmp_path):
    """The handler sees its size fifty times as large, so that a log of 20,000 QSOs is enough."""
    (tmp_path / "sitecustomize.py").write_text(
        "from robot.service import memory\n"
        "memory.resident_bytes = lambda real=memory.resident_bytes: 50 * real()\n"
    )
    path = os.pathsep.join([str(tmp_path), *sys.path])
    with Served(home, environment={"PYTHONPATH": path}) as served:
        served.send(log_of("IK2ABC"))
        served.answers(1)
        first = served.child("handler")
        records = (f"260905;1500;DL{n}A;1;59;{n};59;{n};;JO40AA;1;;;;\r\n" for n in range(20_000))
        large = edi(PCall="IK2DEF").partition(b"[QSORecords")[0] + b"[QSORecords;20000]\r\n"
        served.send(letter("ik2def@example.org", files={"log.edi": large + "".join(records).encode()}))
        until(lambda: not is_running(first))
        served.send(log_of("IK2GHI"))
        assert [mail.kind for mail in served.answers(3)] == ["receipt"] * 3
        assert "is started again" not in served.log


def test_a_handler_that_dies_or_hangs_is_replaced_and_none_outlives_the_supervisor(home):
    with Served(home, "[mail]\nhandler_seconds = 1") as served:
        until(lambda: served.child("handler")).kill()
        served.logged("is started again")
        served.send(log_of("IK2ABC"))
        served.logged("mail 1 to trofei")
        stuck = served.child("handler")
        stuck.suspend()
        served.send(log_of("IK2DEF"))
        served.logged("mail 2 to trofei")
        assert "the handler hangs" in served.log and not is_running(stuck)
        orphan = served.child("handler")
        orphan.suspend()
        served.kill()
        until(lambda: not is_running(orphan))


def test_a_job_that_kills_its_process_is_put_off_and_mail_goes_on(office):
    jobs.queue(office.robot.db, "trofei.score", "2026-09", office.clock.now())
    with locks.exclusive(office.home, "jobs"), Served(office.home) as served:
        scorer = until(lambda: served.child("scorer"))
        until(lambda: any(file.path.endswith("locks/jobs") for file in scorer.open_files()))
        served.send(log_of("IK2ABC"))
        served.answers(1)
        scorer.kill()
        until(lambda: office.waiting() == ["job-died"])
    assert "trofei.score 2026-09" in office.run("waiting")
    office.wait(hours=1).tick()
    assert office.waiting() == []


@pytest.mark.skipif(not hasattr(psutil.Process, "rlimit"), reason="needs Linux's prlimit")
def test_a_full_disk_gives_451_and_the_robot_recovers(home):
    with Served(home) as served:
        served.send(log_of("IK2ABC"))
        served.answers(1)
        supervisor = served.processes()[0]
        usual = supervisor.rlimit(resource.RLIMIT_FSIZE)
        supervisor.rlimit(resource.RLIMIT_FSIZE, (0, usual[1]))
        with served.connect() as client:
            for message in (log_of("IK2DEF"), log_of("IK2GHI", body="73 de op\n" * 50_000)):
                with pytest.raises(smtplib.SMTPDataError) as refusal:
                    client.sendmail("entrant@example.org", TROFEI, wire(message))
                assert refusal.value.smtp_code == 451
        supervisor.rlimit(resource.RLIMIT_FSIZE, usual)
        served.send(log_of("IK2DEF"))
        assert [mail.to for mail in served.answers(2)] == ["ik2abc@example.org", "ik2def@example.org"]
        assert served.column("SELECT count(*) FROM inbox") == [2]


def test_the_calendar_waits_for_mail_that_reached_the_mailbox_in_time(office):
    office.send("ik2abc@example.org", files={"log.edi": edi()})
    with Dovecot() as dovecot, Relay() as relay, Line(dovecot.port) as line:
        dovecot.append("robot", log_of("IK2DEF"), when=office.clock.now())
        line.open.clear()
        settings = (
            MANAGED + "[smtp]\nenabled = false" + dovecot.settings("robot", port=line.port) + relay.settings()
        )
        with Served(office.home, settings, now=AFTER_THE_DEADLINE) as served:
            office.at(AFTER_THE_DEADLINE).store(letter("question@example.org"))
            until(lambda: relay.taken)
            assert not served.child("scorer") and not is_checked(served)
            line.open.set()
            until(lambda: is_checked(served))
            [finding] = served.column("SELECT finding FROM notices WHERE key = 'checked:2026-09'")
            until(lambda: "ik2def@example.org" in [mail.recipient for mail in relay.taken])
            assert served.stop(signal.SIGINT) == 0
    assert finding["values"]["logs"] == 2
    assert [entry["status"] for entry in office.json("entries", "2026-09")] == ["accepted"] * 2
    assert "Listening" not in served.log and dovecot.password not in served.log


def test_it_keeps_waking_when_the_clock_jumps_back_or_forward(office, tmp_path):
    library = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"), None) or missing("libfaketime")
    offset = tmp_path / "offset"

    def jump(days):
        (tmp_path / "draft").write_text(f"{days:+}d")
        (tmp_path / "draft").replace(offset)

    jump(0)
    office.send("ik2abc@example.org", files={"log.edi": edi()})
    faked = {"LD_PRELOAD": str(library), "FAKETIME_TIMESTAMP_FILE": str(offset), "FAKETIME_NO_CACHE": "1"}
    faked |= {"FAKETIME_DONT_FAKE_MONOTONIC": "1", "NO_FAKE_STAT": "1"}
    with Served(office.home, "[schedule]\nwake_seconds = 1", environment=faked) as served:
        jump(-400)
        for _ in range(2):
            scorer = until(lambda: served.child("scorer"))
            until(lambda scorer=scorer: not is_running(scorer))
        jump(9)
        until(lambda: is_checked(served))


def test_serve_beside_ticks_handles_and_sends_each_mail_once(office):
    calls = [f"IK2A{a}{b}" for a in "ABCD" for b in "ABCDEFGHIJ"]
    for call in calls:
        office.store(log_of(call))
    with Relay() as relay, ThreadPoolExecutor() as pool, Served(office.home, relay.settings()) as served:
        with locks.exclusive(office.home, "handle"):
            ticks = [pool.submit(served.run, "tick") for _ in range(2)]
            until(lambda: sum(map(waits_to_handle, psutil.Process().children(recursive=True))) == 3)
        assert [tick.result().returncode for tick in ticks] == [0, 0]
        until(lambda: not served.column("SELECT id FROM outbox WHERE state = 'queued'"))
    assert sorted(mail.recipient for mail in relay.taken) == [f"{call.lower()}@example.org" for call in calls]
    assert served.column("SELECT count(*) FROM submissions") == [len(calls)]


def waits_to_handle(process):
    try:
        return any(file.path.endswith("locks/handle") for file in process.open_files())
    except psutil.Error:
        return False


def test_kills_during_a_rush_lose_nothing(home):
    outcome = torture.run(home, kills=5, seed=1)
    assert outcome.faults == []
    assert outcome.by_smtp and outcome.by_imap
