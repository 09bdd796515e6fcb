"""Operations on the list of what waits for a manager."""

from collections.abc import Sequence

from robot.core import left_over, notices, withheld
from robot.core.actor import Actor, Affair, Role
from robot.core.context import Robot
from robot.core.operation import of_record, operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage import notices as stored
from storage.notices import Notice, Urgency

_say = Catalogue("common/refusals")
_CLEARS = {"leftover.clear": left_over.clear, "withheld.clear": withheld.clear}


@operation("waiting", Role.OPERATOR)
def listed(robot: Robot, actor: Actor) -> list[Notice]:
    found = stored.waiting(robot.db)
    return [each for each in found if actor.looks_after(robot.settings, Affair(each.desk, each.scope))]


@operation("waiting.done", Role.ORGANISER, about=of_record(stored.get))
def dismiss(robot: Robot, actor: Actor, notice_ids: int | Sequence[int]) -> list[Notice]:
    """Takes off the list what was dealt with in another way: all the numbers, or none if one is refused."""
    numbers = [notice_ids] if isinstance(notice_ids, int) else dict.fromkeys(notice_ids)
    with robot.db.transaction():
        return [_dismiss(robot, actor, number) for number in numbers]


def is_a_list(notice: Notice) -> bool:
    """Says whether it stands for many mails, and has a command of its own that clears them."""
    return any(action.operation in _CLEARS for action in notice.actions)


def _dismiss(robot: Robot, actor: Actor, notice_id: int) -> Notice:
    notice = stored.get(robot.db, notice_id)
    if notice is None or notice.settled or notice.urgency is Urgency.NEWS:
        raise Refused(_say("nothing-waits", number=notice_id))
    if notice.urgency is not Urgency.WAITS:
        code = "needs-a-decision" if notice.urgency is Urgency.BLOCKS else "needs-mending"
        raise Refused(_say(code, commands=[action.line for action in notice.actions]))
    for action in notice.actions:
        if action.operation in _CLEARS:
            _CLEARS[action.operation](robot, actor, int(str(action.arguments[0])))
    notices.settle(robot, notice.key)
    return notice
