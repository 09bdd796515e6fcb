"""Sends what is due in the outbox."""

import mailbox

from robot import locks
from robot.context import Robot
from storage import outbox


def send_due(robot: Robot) -> int:
    """Returns how many mails left."""
    count = 0
    with locks.exclusive(robot.home, "send"):
        while mail := outbox.next_due(robot.db, robot.now()):
            mailbox.Maildir(robot.home / "sent").add(outbox.raw(robot.db, mail.id) or b"")
            outbox.mark_sent(robot.db, mail.id, robot.now())
            count += 1
    return count
