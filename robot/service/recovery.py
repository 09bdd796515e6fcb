"""After a restore: fetches the mail that came since the backup, and handles it again as it first was."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from robot.basics import locks
from robot.basics.clock import Clock
from robot.core import confirm
from robot.core.context import Robot
from robot.mail import handling
from robot.outbound.compose import references_in
from robot.service import schedule
from robot.transport import imap
from robot.upkeep import mails
from storage import inbox, installation, outbox
from storage.inbox import Inbound

log = logging.getLogger(__name__)


def catch_up(robot: Robot) -> None:
    """Handles each such mail with the clock at its arrival. It does nothing unless a restore awaits it."""
    known = installation.get(robot.db)
    if not (known.catching_up and known.restored):
        return
    with locks.exclusive(robot.home, "recovery"):
        log.info("reading again the mail that came since the backup")
        is_all_read = imap.poll_all(robot)
        while (record := inbox.next_new(robot.db)) and record.arrived <= known.restored:
            with _clock_at(robot, record.arrived):
                if _answers_a_lost_mail(robot, record):
                    schedule.do_what_is_due(robot)
                handling.handle_next(robot)
                while schedule.run_next_job(robot, confirm.COMMANDS_JOB):
                    pass
        if is_all_read:
            installation.mark_caught_up(robot.db)


def _answers_a_lost_mail(robot: Robot, record: Inbound) -> bool:
    """Says whether it may reply to a reminder, a report or a request that is yet to be written again."""
    mail = mails.header(robot, record)
    cited = references_in(" ".join((mail.subject, *mail.references[:2])))
    return any(outbox.by_reference(robot.db, reference) is None for reference in cited)


@contextmanager
def _clock_at(robot: Robot, instant: datetime) -> Iterator[None]:
    real, robot.clock = robot.clock, Clock()
    robot.clock.set(instant)
    try:
        yield
    finally:
        robot.clock = real
