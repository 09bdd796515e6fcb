"""One whole round of work, for a robot that is not running as a service."""

from robot.core.context import Robot
from robot.mail import handling
from robot.service import recovery, schedule
from robot.transport import delivery, imap
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage.database import Trouble

_say = Catalogue("service/refusals")


def run(robot: Robot) -> None:
    """Polls the mailboxes, and catches up. Raises Refused if the database cannot be used."""
    try:
        recovery.catch_up(robot)
        imap.poll_all(robot)
        catch_up(robot)
    except Trouble as error:
        raise Refused(_say("database-trouble", problem=str(error).rstrip("."))) from None


def catch_up(robot: Robot) -> None:
    """Handles, scores and sends all that is due. Mail comes first: it may have arrived before a deadline."""
    recovery.catch_up(robot)
    while handling.handle_next(robot):
        pass
    delivery.send_due(robot)
    schedule.do_what_is_due(robot)
    delivery.send_due(robot)
