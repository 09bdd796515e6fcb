"""Operations on the list of what waits for a manager."""

from robot.core import notices
from robot.core.actor import Actor, Affair, Role
from robot.core.context import Robot
from robot.core.operation import of_record, operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage import notices as stored
from storage.notices import Notice, Urgency

_say = Catalogue("common/refusals")


@operation("waiting", Role.OPERATOR)
def listed(robot: Robot, actor: Actor) -> list[Notice]:
    found = stored.waiting(robot.db)
    return [each for each in found if actor.looks_after(robot.settings, Affair(each.desk, each.scope))]


@operation("waiting.done", Role.ORGANISER, about=of_record(stored.get))
def dismiss(robot: Robot, actor: Actor, notice_id: int) -> Notice:
    """Takes off the list something that was dealt with in another way."""
    notice = stored.get(robot.db, notice_id)
    if notice is None or notice.settled or notice.urgency is Urgency.NEWS:
        raise Refused(_say("nothing-waits", number=notice_id))
    if notice.urgency is not Urgency.WAITS:
        code = "needs-a-decision" if notice.urgency is Urgency.BLOCKS else "needs-mending"
        raise Refused(_say(code, commands=[action.line for action in notice.actions]))
    notices.settle(robot, notice.key)
    return notice
