"""One whole round of work, for a robot that is not running as a service."""

from robot.core.context import Robot
from robot.mail import handling
from robot.service import recovery, schedule
from robot.transport import delivery


def catch_up(robot: Robot) -> None:
    """Handles, scores and sends all that is due. Mail comes first: it may have arrived before a deadline."""
    recovery.catch_up(robot)
    while handling.handle_next(robot):
        pass
    delivery.send_due(robot)
    schedule.do_what_is_due(robot)
    delivery.send_due(robot)
