"""Times a real `ari-robot serve` over loopback, with answers going to its Maildir.

python -m tests.bench.service           everything; storing ten seasons first takes some minutes
python -m tests.bench.service --quick   without the ten seasons

Exits 1 on a missed target.
"""

import asyncio
import multiprocessing
import os
import smtplib
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from datetime import timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

import psutil
from aiosmtpd.smtp import SMTP

from robot.basics import clock
from robot.demo.simulator import make_stations, simulate
from robot.rulebooks import books
from storage.database import Database
from tests.bench.awards import log_of
from tests.support import awards
from tests.support.office import AWARDS, MANAGED, MANAGER, TROFEI, Office, letter
from tests.support.served import COMMAND, Served, free_port, until, wire

CONTEST, IN_TIME, AFTER_THE_DEADLINE = "2026-09", "2026-09-07T10:00:00Z", "2026-09-15T10:00:00Z"
FINAL = "2026-10-02T10:00:00Z"
CLIENTS, LOGS, QSOS_PER_LOG, LONE_LOGS = 10, 1000, 100, 40
PAST_SEASONS, PAST_LOGS_PER_CONTEST, LARGEST_ARI_CONTEST = range(2016, 2026), 225, 360
ROUNDS = 3
LISTENER = """Log SWL I5-123/FI
Locatore: JN53PS

Data    Ora    Banda  Modo  Stazione ascoltata  Rapporto  Locatore  Corrispondente
5/9/26  14:05  144    SSB   IK2AAA              59        JN45AA    IZ4BBB
"""


def simulated(contest, count, seed=1):
    stations = make_stations(count, seed=seed, bands=1)
    return simulate(contest, stations, qsos=count * QSOS_PER_LOG, seed=seed, faulty_logs=False)


def as_mail(log):
    return wire(letter(log.station.address, files={log.file_name: log.data}))


def rush(port, mails, per_connection=1):
    """Returns the seconds until all are acknowledged."""

    def send(batch):
        with smtplib.SMTP("127.0.0.1", port, "client.example.org") as client:
            for raw in batch:
                client.sendmail("entrant@example.org", TROFEI, raw)

    start = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        list(
            clients.map(
                send, (mails[at : at + per_connection] for at in range(0, len(mails), per_connection))
            )
        )
    return time.perf_counter() - start


class Bare:
    """The least that a durable endpoint can do: one commit for each mail, as safe as the robot's."""

    def __init__(self, path):
        self.db = sqlite3.connect(path, isolation_level=None)
        self.db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE mail (raw)")

    async def handle_DATA(self, server, session, envelope):
        self.db.execute("INSERT INTO mail VALUES (?)", [envelope.content])
        return "250 OK"


def serve_bare(path, port, ready):
    async def serve():
        bare, loop = Bare(path), asyncio.get_running_loop()
        server = await loop.create_server(lambda: SMTP(bare, hostname="bare"), "127.0.0.1", port)
        ready.set()
        await server.serve_forever()

    asyncio.run(serve())


def rates(mails, per_connection):
    """Mails a second: the robot's, which is also answering them, and the bare server's."""
    with tempfile.TemporaryDirectory() as folder:
        port, ready = free_port(), multiprocessing.Event()
        bare = multiprocessing.Process(target=serve_bare, args=(Path(folder, "bare.db"), port, ready))
        bare.start()
        try:
            ready.wait(30)
            baseline = len(mails) / rush(port, mails, per_connection)
        finally:
            bare.kill()
        with at_rest(Path(folder, "home")) as served:
            return len(mails) / rush(served.port, mails, per_connection), baseline


@contextmanager
def at_rest(home, now=IN_TIME):
    """A robot that has done what was due when it started."""
    with Served(home, now=now) as served:
        until(lambda: served.child("scorer"))
        until(lambda: not served.child("scorer"), 600)
        yield served


class Memory(NamedTuple):
    """Resident megabytes of all the robot's processes."""

    used: float
    """Python and its libraries, which they share, count once."""
    added_up: float
    """They count for each, as in a listing of processes."""

    def figure(self, when):
        return f"MB {when} ({self.added_up:.0f} if shared pages count for each process)", self.used, 0, 400


def memory_of(served):
    each = [process.memory_info() for process in served.processes()]
    used = sum(one.rss - one.shared for one in each) + max(one.shared for one in each)
    return Memory(used / 1e6, sum(one.rss for one in each) / 1e6)


@contextmanager
def sampled_memory(served):
    samples, over = [], threading.Event()

    def sample():
        while not over.wait(0.05):
            with suppress(psutil.Error):
                samples.append(memory_of(served))

    watcher = threading.Thread(target=sample)
    watcher.start()
    try:
        yield samples
    finally:
        over.set()
        watcher.join()


def await_answers(db, first_mail, count):
    sql = "SELECT count(DISTINCT cause) FROM outbox WHERE cause >= ? AND sent IS NOT NULL"
    until(lambda: db.value(sql, first_mail) >= count, 600)


def answer_seconds(served, mails):
    """From the first connection until the last answer is in the Maildir."""
    with closing(Database(served.home / "robot.db")) as db:
        first = db.value("SELECT coalesce(max(id), 0) + 1 FROM inbox")
        start = time.perf_counter()
        rush(served.port, mails)
        await_answers(db, first, len(mails))
        return time.perf_counter() - start


def lone_seconds(served, mails, is_ready=lambda: True):
    """The 95th percentile."""
    times = []
    for raw in mails:
        time.sleep(0.2)
        until(is_ready)
        times.append(answer_seconds(served, [raw]))
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


def under_load(home, mails, lone):
    """The seconds for a rush and for a lone log after it, and the peak of memory."""
    with at_rest(home) as served, sampled_memory(served) as memory:
        return answer_seconds(served, mails), lone_seconds(served, lone), max(memory)


def beside_a_crosscheck(home, lone):
    """Past the deadline, each log that comes makes the robot check the whole contest again."""

    def is_checking():
        return served.child("scorer") and served.column("SELECT 1 FROM jobs WHERE kind = 'trofei.score'")

    with Served(home, now=AFTER_THE_DEADLINE) as served, sampled_memory(served) as memory:
        seconds = lone_seconds(served, lone, is_checking)
        until_idle(served)
        return seconds, max(memory)


def until_idle(served):
    until(lambda: not served.column("SELECT 1 FROM jobs") and not served.child("scorer"), 600)


def through_to_the_prizes(home):
    """The peak of memory while a contest with a listener is checked, published by mail, and turns final."""

    def mailed(kind):
        return until(lambda: served.column("SELECT reference FROM outbox WHERE kind = ?", kind), 600)[0]

    with Served(home, MANAGED, now=IN_TIME) as served:
        answer_seconds(served, [wire(letter("swl@example.org", subject="Log SWL", body=LISTENER))])
    with Served(home, now=AFTER_THE_DEADLINE) as served, sampled_memory(served) as before:
        until(lambda: served.column("SELECT 1 FROM results WHERE announced IS NOT NULL"), 600)
        served.send(letter(MANAGER, body=f"publish {CONTEST}"))
        served.send(letter(MANAGER, subject=f"Re: [{mailed('confirm')}]", body="OK"))
        mailed("check-report")
        until_idle(served)
        # A report that left only at the next start would put off the final results.
        until(lambda: not served.column("SELECT 1 FROM outbox WHERE state = 'queued'"), 600)
    with Served(home, now=FINAL) as served, sampled_memory(served) as after:
        mailed("prize-request")
        mailed("certificate")
        until_idle(served)
    return max(*before, *after)


def with_large_mails(home):
    """For each, what it is, and the peak of memory until the work that follows it is done."""
    station, now = awards.activator(awards.LETTERS[0]), "2018-01-10T10:00:00Z"
    with closing((office := Office(home, now)).robot):
        awards.register(office, station)
    large = {
        "a log of 50,000 QSOs": log_of(station, Random(1)),
        "a mail of 24 MB": b"\xff\xd8\xff" + Random(1).randbytes(17_500_000),
    }
    with at_rest(home, now) as served:
        for number, (what, data) in enumerate(large.items(), 1):
            with sampled_memory(served) as memory:
                served.send(letter(awards.address_of(station), to=AWARDS, files={"file": data}), to=AWARDS)
                served.logged(f" mail {number} to awards")
                until_idle(served)
            yield what, max(memory)


def store_contests(home, contests, logs_each):
    """Each log is mailed, answered and, after its deadline, cross-checked."""
    office = Office(home, settings="")
    for contest in contests:
        office.at(contest.end + timedelta(days=1))
        for log in simulated(contest, logs_each):
            office.store(as_mail(log))
        office.run("tick", "--quiet")
        if contest.deadline < clock.parse(IN_TIME):
            office.at(contest.deadline + timedelta(days=1)).run("tick", "--quiet")
    count = office.robot.db.value("SELECT count(*) FROM submissions")
    office.robot.close()
    os.sync()
    return count


def check_seconds(folder, log):
    (folder / "log.edi").write_bytes(log.data)
    times = []
    for _ in range(9):
        start = time.perf_counter()
        command = [*COMMAND, "--home", folder / "unused", "check", folder / "log.edi"]
        subprocess.run(command, check=True, capture_output=True, env=os.environ | {"ARI_ROBOT_NOW": IN_TIME})
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def figures(folder, with_history):
    """Each is what was measured, its value, and the least and the most that it may be."""
    editions = books.trofei()
    contest = editions.contest(CONTEST)
    logs = simulated(contest, LOGS + 2 * LONE_LOGS)
    every = [as_mail(log) for log in logs]
    mails, lone, late = every[:LOGS], every[LOGS:][:LONE_LOGS], every[-LONE_LOGS:]
    typical = min(logs, key=lambda log: abs(len(log.verdicts) - QSOS_PER_LOG))
    yield "s for `check` on one log", check_seconds(folder, typical), 0, 0.4

    for per_connection in (1, LOGS // CLIENTS):
        rounds = sorted(
            (rates(mails, per_connection) for _ in range(ROUNDS)), key=lambda pair: pair[0] / pair[1]
        )
        ours, bare = rounds[ROUNDS // 2]
        what = f"of the bare rate, {per_connection} to a connection: {ours:.0f} against {bare:.0f} a second"
        yield what, ours / bare, 0.6, None

    seconds, alone, memory = under_load(folder / "empty", mails, lone)
    qsos = sum(len(log.verdicts) for log in logs[:LOGS])
    yield f"s to answer {len(mails):,} logs of {qsos:,} QSOs", seconds, 0, 40
    yield "s to answer a lone log", alone, 0, 1
    yield memory.figure("meanwhile")
    alone, memory = beside_a_crosscheck(folder / "empty", late)
    yield "s to answer a lone log while those are cross-checked", alone, 0, 1
    yield memory.figure("meanwhile")

    store_contests(folder / "ari", [contest], LARGEST_ARI_CONTEST)
    memory = through_to_the_prizes(folder / "ari")
    yield memory.figure(f"from the deadline to the prizes of {LARGEST_ARI_CONTEST} logs")

    for what, memory in with_large_mails(folder / "large"):
        yield memory.figure(f"with {what}")

    if with_history:
        past = [contest for year in PAST_SEASONS for contest in editions.season(year)]
        count = store_contests(folder / "history", past, PAST_LOGS_PER_CONTEST)
        # Measured again, since minutes have passed and the machine may be more or less busy.
        with at_rest(folder / "empty again") as served, sampled_memory(served):
            seconds = answer_seconds(served, mails)
        later, alone, memory = under_load(folder / "history", mails, lone)
        yield f"times as long for the rush with ten seasons stored ({count:,} logs)", later / seconds, 0, 1.25
        yield "s to answer a lone log with them", alone, 0, 1
        yield memory.figure("with them")


def main():
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for what, value, least, most in figures(Path(folder), "--quick" not in sys.argv):
            is_met = least <= value <= (most or value)
            target = f"at most {most}" if most else f"at least {least}"
            print(f"{'ok    ' if is_met else 'MISSED'} {value:.2f} {what} ({target})", flush=True)
            missed |= not is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
