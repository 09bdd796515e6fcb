"""The way in for a mail server's pipe, and for saved mail."""

from datetime import datetime

from robot.basics.file import File
from robot.core import timekeeping
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.settings.mail import DESKS
from robot.transport import intake
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

_say = Catalogue("transport/refusals")


@operation("deliver", Role.OPERATOR)
def deliver(
    robot: Robot,
    actor: Actor,
    mail: File,
    *,
    to: str | None = None,
    sender: str | None = None,
    received: datetime | None = None,
) -> dict[str, int]:
    """Stores a raw mail, and returns its number at each desk that it is for.

    `sender` is the envelope's. `received` is what the clock said when the door had the mail.
    """
    if not mail.data.strip():
        raise Refused(_say("empty-mail"))
    if to is None:
        desks = intake.desks_in_headers(robot.settings, mail.data)
    elif desk := intake.desk_of(robot.settings, to):
        desks = [desk]
    else:
        raise Refused(_say("not-ours", to=to, ours=[robot.settings.address_of(desk) for desk in DESKS]))
    arrived = timekeeping.arrival(robot.db, robot.clock, received or robot.now())
    sender = sender and sender.strip("<>")
    return intake.store(robot.db, mail.data, desks, way="pipe", sender=sender, arrived=arrived)
