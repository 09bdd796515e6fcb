"""Whether the time to write to the robot is really over."""

from datetime import datetime

from robot.core.context import Robot
from storage import inbox, mailboxes


def is_over(robot: Robot, until: datetime) -> bool:
    """Says whether a time limit has passed.

    It has not while a mail that came in time may be unread: in the inbox, or in a mailbox out of reach.
    """
    if robot.now() <= until:
        return False
    unhandled = inbox.next_new(robot.db)
    if unhandled and unhandled.arrived <= until:
        return False
    accounts = (each for each in robot.settings.imap if (each.desk or "trofei") == "trofei")
    known = (mailboxes.get(robot.db, account.name) for account in accounts)
    return not any(box and box.error and (box.polled is None or box.polled <= until) for box in known)
