"""Spam, and strangers' mail past the day's total: kept, unanswered, and one item a desk for the manager."""

from robot.core import notices
from robot.core.actor import Actor, Affair, Role
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, action
from robot.core.operation import of_record, operation
from robot.settings.mail import DESKS
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage import inbox, screening
from storage.screening import LeftOver

CODE = "left-over"
_say = Catalogue("floods/notices")
_refuse = Catalogue("floods/refusals")


def tell_manager(robot: Robot, desk: str) -> None:
    """Brings a desk's item up to date."""
    desk = notices.desk_told(desk)
    key, (count, spam, last) = f"left-over:{desk}", screening.totals(robot.db, desk)
    if not count:
        notices.clear(robot, key)
        return
    phrase = _say("left-over", count=count, spam=spam)
    actions = action("leftover.list"), action("leftover.clear", last)
    notices.keep_current(robot, desk, key, Subject(Topic.ROBOT), phrase, *actions)


@operation("leftover.list", Role.MANAGER)
def listed(robot: Robot, actor: Actor, *, limit: int = 100) -> list[LeftOver]:
    """Lists up to `limit` mails of each desk, the likeliest to be a person's first."""
    own = (desk for desk in DESKS if actor.looks_after(robot.settings, Affair(desk)))
    return [mail for desk in own for mail in screening.left_over(robot.db, desk, max(limit, 0))]


@operation("leftover.clear", Role.MANAGER, about=of_record(inbox.get))
def clear(robot: Robot, actor: Actor, last: int) -> int:
    """Takes a desk's left-over mail off the list as far as the mail `last`, and counts it.

    What came after the manager looked stays on the list, and all of it stays in the inbox.
    """
    with robot.db.transaction():
        mail = inbox.get(robot.db, last)
        count = screening.clear(robot.db, notices.desk_told(mail.desk), last) if mail else 0
        if mail is None or not count:
            raise Refused(_refuse("nothing-to-clear", number=last, command="leftover list"))
        tell_manager(robot, mail.desk)
    return count
