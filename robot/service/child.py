"""The supervisor's children: `python -m robot.service.child ROLE HOME CLOCK_OFFSET PARENT_PID`.

Standard input is a socket to the supervisor. A byte from it means that mail was stored, and its end means
stop. The child writes a line before each step, so that the supervisor can tell when one hangs.
"""

import ctypes
import logging
import os
import select
import signal
import socket
import sys
import time
from contextlib import closing, suppress
from datetime import timedelta
from pathlib import Path

from robot.basics.clock import Clock
from robot.core import registry
from robot.core.context import Robot
from robot.mail import handling
from robot.service import journal, memory, recovery, schedule
from rules.config import ConfigError
from storage import inbox, jobs
from storage.database import StorageError, Trouble

_PR_SET_PDEATHSIG = 1
_LOOK_SECONDS = 0.5
"""How soon mail that another process stored is noticed."""
_BURST_GAP_SECONDS = 0.02
_BURST_YIELD_SECONDS = 0.25
_WAIT_FOR_THE_INBOX_SECONDS = 2.0
_GROWTH_BYTES = 100_000_000
"""A handler that has grown by more makes way for a new one when it is idle: Python keeps its memory."""
log = logging.getLogger("robot.service.child")


class Parent:
    def __init__(self) -> None:
        self._line = socket.socket(fileno=os.dup(0))
        self.wants_more = True

    def tell(self, step: str) -> None:
        with suppress(OSError):
            self._line.sendall(f"{step}\n".encode())

    def wait(self, seconds: float) -> bool:
        """Waits for the supervisor to announce mail, and tells whether it did."""
        if not select.select([self._line], [], [], seconds)[0]:
            return False
        try:
            self.wants_more = bool(self._line.recv(65536))
        except OSError:
            self.wants_more = False
        return self.wants_more

    def sleep(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while self.wants_more and (left := end - time.monotonic()) > 0:
            self.tell("waiting")
            self.wait(min(left, _LOOK_SECONDS))

    def give_way(self) -> None:
        """Pauses while a burst of mail is stored: its senders wait on the line for the write lock."""
        end = time.monotonic() + _BURST_YIELD_SECONDS
        if self.wait(0):
            while self.wait(_BURST_GAP_SECONDS) and time.monotonic() < end:
                pass


def handle_mail(robot: Robot, parent: Parent) -> None:
    """Answers mail until it is told to stop, or is idle and has grown too large."""
    # Loaded before any mail is in hand: the first answer is quick, and a restart is not blamed on a mail.
    list(registry.plugins())
    setbacks = journal.Setbacks(log, "handling mail")
    most = memory.resident_bytes() + _GROWTH_BYTES
    while parent.wants_more:
        parent.tell("mail")
        try:
            handled = handling.handle_next(robot)
        except (Trouble, ConfigError, OSError) as error:
            parent.sleep(setbacks.note(error))
            continue
        setbacks.clear()
        if handled:
            parent.tell("handled")
            parent.give_way()
        elif memory.resident_bytes() > most:
            return
        else:
            parent.wait(_LOOK_SECONDS)


def score(robot: Robot, parent: Parent, *, with_duties: bool) -> None:
    """Runs the jobs that are due, the duties if asked, and then the jobs that those queue.

    Mail goes first: one that waits may have arrived before a deadline.
    """
    with suppress(OSError):
        os.nice(5)
    quiet_since = time.monotonic()
    while parent.wants_more and time.monotonic() - quiet_since < _WAIT_FOR_THE_INBOX_SECONDS:
        if inbox.next_new(robot.db):
            parent.sleep(0.1)
            continue
        if job := jobs.next_due(robot.db, robot.now()):
            parent.tell(f"job {job.id}")
            schedule.run_next_job(robot)
        elif with_duties:
            parent.tell("duties")
            recovery.catch_up(robot)  # if a mailbox was out of reach at the start
            schedule.run_duties(robot)
            parent.tell("duties done")
            with_duties = False
        else:
            return
        parent.tell("rest")
        parent.wait(0)
        quiet_since = time.monotonic()


def _die_with(parent_id: int) -> None:
    """Has Linux kill this process when its parent dies. Elsewhere the end of the socket stops it."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent_id:
        sys.exit()


def main(role: str, home: str, offset: str, parent_id: str) -> int:
    _die_with(int(parent_id))
    clock = Clock(timedelta(seconds=float(offset)))
    with journal.to_stderr(clock):
        try:
            with closing(Robot(Path(home), clock)) as robot:
                if role == "handler":
                    handle_mail(robot, Parent())
                else:
                    score(robot, Parent(), with_duties=role == "scorer-with-duties")
        except (Trouble, StorageError, ConfigError, OSError) as error:
            log.error("the %s has to wait: %s", role.partition("-")[0], error)
            return os.EX_TEMPFAIL
    return os.EX_OK


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
