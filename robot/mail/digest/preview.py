"""The operation that shows a digest without sending it."""

from dataclasses import dataclass

from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.mail.digest import contents
from robot.settings.mail import DESKS
from robot.upkeep.mails import refuse_unless_among
from robot.wording.templates import Rendered
from storage import digests


@dataclass(frozen=True)
class Preview:
    reader: str
    """Empty if the desk has no manager."""
    is_due: bool
    mail: Rendered


@operation("digest", Role.OPERATOR)
def preview(robot: Robot, actor: Actor, desk: str = "trofei") -> Preview:
    """Writes the digest as a desk's first manager would get it now. Its news stays news."""
    refuse_unless_among(desk, DESKS)
    reader = contents.Reader(desk, next(iter(robot.settings.managers_of(desk)), ""))
    told = digests.told(robot.db, desk, reader.address)
    gathered = contents.gather(robot, reader, told)
    is_due = contents.is_worth_sending(gathered, told)
    values = contents.values(robot, reader, gathered, told) | contents.surroundings(robot, desk)
    mail = robot.templates.render("digest/digest", robot.settings.managers.language, values)
    return Preview(reader.address, is_due, mail)
