"""After a restore: fetches the mail that came since the backup, and handles it again as it first was."""

import logging
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from robot.basics import locks
from robot.basics.clock import Clock
from robot.core import confirm, ledger
from robot.core.context import Robot
from robot.mail import handling
from robot.outbound.compose import references_in
from robot.service import schedule
from robot.transport import imap
from robot.upkeep import mails
from storage import inbox, installation, outbox, replay
from storage.inbox import Inbound
from storage.outbox import Outbound

log = logging.getLogger(__name__)


def catch_up(robot: Robot) -> None:
    """Lives through that time again: each mail as of its arrival, and what fell due in between.

    It does nothing unless a restore awaits it.
    """
    known = installation.get(robot.db)
    if not (known.catching_up and known.restored):
        return
    with locks.exclusive(robot.home, "recovery"):
        log.info("reading again the mail that came since the backup")
        is_all_read = imap.poll_all(robot)
        wakes = _wakes(robot, known.restored)
        last = None
        while (record := inbox.next_new(robot.db)) and record.arrived <= known.restored:
            is_new_day = last is None or last.date() != record.arrived.date()
            if is_new_day and last:
                _wake(robot, last)  # for the work that the day's mail left
            while wakes and wakes[0] < record.arrived.replace(second=0):
                _wake(robot, wakes.popleft())
            if is_new_day:
                _wake(robot, record.arrived)
            last = record.arrived
            with _clock_at(robot, record.arrived):
                _handle(robot, record)
        if is_all_read:
            for instant in wakes:
                _wake(robot, instant)
            installation.mark_caught_up(robot.db)


def _wakes(robot: Robot, restored: datetime) -> deque[datetime]:
    """Lists when the lost robot is known to have been at work: the minutes in which mail left."""
    since = replay.last_written(robot.db, restored)
    left = ledger.before_the_restore(robot).times
    minutes = {at.replace(second=0): at for at in left if (since is None or since < at) and at < restored}
    return deque(sorted(minutes.values()))


def _wake(robot: Robot, instant: datetime) -> None:
    with _clock_at(robot, instant):
        schedule.do_what_is_due(robot, with_watches=False)


def _handle(robot: Robot, record: Inbound) -> None:
    """Handles a mail once all that it answers has been written again. What it answers has left."""
    mail = mails.header(robot, record)
    cited = references_in(" ".join((mail.subject, *mail.references[:2])))

    def answered() -> list[Outbound | None]:
        return [outbox.by_reference(robot.db, reference) for reference in cited]

    if None in answered():
        _wake(robot, record.arrived)
    if None in answered() and not ledger.before_the_restore(robot).times:
        # It may have waited for other mail to leave, as prize requests wait for check reports.
        earlier = replay.queued(robot.db)
        replay.count_as_sent(robot.db, earlier)
        _wake(robot, record.arrived)
        if None in answered():
            replay.queue_again(robot.db, earlier)
    replay.count_as_sent(robot.db, filter(None, answered()))
    handling.handle_next(robot, oldest=True)
    while schedule.run_next_job(robot, confirm.COMMANDS_JOB):
        pass


@contextmanager
def _clock_at(robot: Robot, instant: datetime) -> Iterator[None]:
    real, robot.clock = robot.clock, Clock()
    robot.clock.set(instant)
    try:
        yield
    finally:
        robot.clock = real
