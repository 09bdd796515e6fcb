"""Kills the robot at random moments while logs rush in over SMTP and IMAP, and answers leave by a relay.

python -m tests.bench.torture [KILLS [SEED]]      200 kills by default

Exits 1 if an acknowledged mail was lost, went unanswered, or was handled or answered twice. The one repeat
allowed is a mail that the relay had just taken when the robot died, sent again byte for byte.
"""

import email
import itertools
import sys
import tempfile
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random
from string import ascii_uppercase

import psutil

from robot.basics import clock
from tests.support.dovecot import Dovecot
from tests.support.edi import edi
from tests.support.office import letter
from tests.support.relay import Relay
from tests.support.served import Served, until

USER = "robot"
NOW = "2026-09-07T10:00:00Z"
UNFINISHED = "SELECT id FROM inbox WHERE state = 'new' UNION SELECT id FROM outbox WHERE state = 'queued'"
LONGEST_LIFE = 1.2
"""Seconds from when it listens. The handler starts in the first part of that, and works in the rest."""


@dataclass
class Outcome:
    by_smtp: list[str] = field(default_factory=list)
    """The senders of the mails that were acknowledged."""
    by_imap: list[str] = field(default_factory=list)
    kills: Counter = field(default_factory=Counter)
    repeats: int = 0
    faults: list[str] = field(default_factory=list)


def logs(prefix):
    for digit, *suffix in itertools.product("1234567890", *[ascii_uppercase] * 3):
        call = f"{prefix}{digit}{''.join(suffix)}"
        address = f"{call.lower()}@example.org"
        yield letter(address, files={"log.edi": edi(PCall=call, RCall=call, RHBBS=address)})


def is_taken(send, message):
    with suppress(OSError):
        send(message)
        return True
    return False


def rush(messages, send, acknowledged, over):
    """Like a mail server, it offers a mail again until it is acknowledged."""
    for message in messages:
        until(partial(is_taken, send, message))
        acknowledged.append(str(message["From"]))
        if over.wait(0.1):
            return


def kill_one(served, random):
    """Mostly the supervisor, which takes its children with it. Returns who was killed."""
    time.sleep(random.uniform(0, LONGEST_LIFE))
    role = random.choice(["supervisor", "supervisor", "handler", "scorer"])
    if child := served.child(role):
        with suppress(psutil.NoSuchProcess):
            child.kill()
            return role
    served.kill()
    served.start()
    return "supervisor"


def run(home, kills, seed):
    outcome, random, over = Outcome(), Random(seed), threading.Event()
    with Dovecot() as dovecot, Relay() as relay:
        relay.delay = 0.005
        settings = dovecot.settings(USER, move_to="Done", poll_seconds=1) + relay.settings()
        with Served(home, settings, now=NOW) as served, ThreadPoolExecutor() as pool:
            ways = [
                (logs("IK"), served.send, outcome.by_smtp),
                (logs("IZ"), served.send, outcome.by_smtp),
                (logs("IW"), partial(dovecot.append, USER, when=clock.parse(NOW)), outcome.by_imap),
            ]
            senders = [pool.submit(rush, *way, over) for way in ways]
            try:
                outcome.kills.update(kill_one(served, random) for _ in range(kills))
            finally:
                over.set()
            for sender in senders:
                sender.result()
            until(lambda: not dovecot.flags(USER) and not served.column(UNFINISHED), 300)
            outcome.faults += faults_in_the_records(served, outcome)
            if len(dovecot.flags(USER, "Done")) != len(outcome.by_imap):
                outcome.faults.append("the mailbox has lost or gained mail")
    outcome.faults += faults_in_the_answers(relay.taken, outcome)
    return outcome


def faults_in_the_records(served, outcome):
    logs_of = Counter(served.column("SELECT sender FROM submissions"))
    fetched = Counter(served.column("SELECT sender FROM inbox WHERE way = 'imap'"))
    for sender in outcome.by_smtp + outcome.by_imap:
        if logs_of[sender] != 1:
            yield f"{sender} has {logs_of[sender]} logs"
    yield from (f"{sender} was fetched {count} times" for sender, count in fetched.items() if count > 1)
    yield from served.column("SELECT outcome FROM inbox WHERE state != 'handled'")
    yield from (line for line in served.column("PRAGMA integrity_check") if line != "ok")


def faults_in_the_answers(taken, outcome):
    answers = defaultdict(list)
    for mail in taken:
        answers[mail.recipient].append(mail)
    last_on_its_connection = {mail.session: mail for mail in taken}
    for sender in outcome.by_smtp + outcome.by_imap:
        kinds = [
            email.message_from_bytes(raw)["X-ARI-Robot"] for raw in {mail.raw for mail in answers[sender]}
        ]
        if kinds != ["receipt"]:
            yield f"{sender} got {kinds}"
        for earlier in answers[sender][:-1]:
            outcome.repeats += 1
            if last_on_its_connection[earlier.session] is not earlier:
                yield f"the answer to {sender} was repeated although the robot had gone on"
    if outcome.repeats > outcome.kills["supervisor"]:
        yield "there were more repeats than kills"


def main(kills=200, seed=1):
    with tempfile.TemporaryDirectory() as folder:
        outcome = run(Path(folder), kills, seed)
    victims = ", ".join(f"{count} of the {role}" for role, count in outcome.kills.most_common())
    print(
        f"{kills} kills ({victims}); "
        f"{len(outcome.by_smtp):,} logs by SMTP and {len(outcome.by_imap):,} by IMAP; "
        f"{outcome.repeats} answers repeated after a kill, byte for byte"
    )
    print("\n".join(outcome.faults) or "ok: none lost, each handled once and answered")
    return int(bool(outcome.faults))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
