"""Mail to other people that was written but not sent, because too much was caused. It is one item a desk."""

from robot.core import notices
from robot.core.actor import Actor, Affair, Role
from robot.core.context import Robot
from robot.core.notices import ADDRESS, Subject, Topic, action
from robot.core.operation import of_record, operation
from robot.settings.mail import DESKS
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage import caused, outbox
from storage.caused import Withheld

CODE = "withheld"
_SENDERS_NAMED = 3
_say = Catalogue("floods/notices")
_refuse = Catalogue("floods/refusals")


def tell_manager(robot: Robot, desk: str, sender_in_hand: str = "") -> None:
    """Brings a desk's item up to date. The inbox does not yet name the sender of the mail in hand."""
    desk = notices.desk_told(desk)
    key, totals = f"withheld:{desk}", caused.totals(robot.db, desk)
    if not totals:
        notices.clear(robot, key)
        return
    senders = list(dict.fromkeys(filter(None, (sender or sender_in_hand for sender, _, _ in totals))))
    phrase = _say(
        "withheld",
        count=sum(count for _, count, _ in totals),
        senders=senders[:_SENDERS_NAMED],
        more=len(senders[_SENDERS_NAMED:]),
    )
    last = max(number for _, _, number in totals)
    actions = action("withheld.list"), action("withheld.send", ADDRESS), action("withheld.clear", last)
    notices.keep_current(robot, desk, key, Subject(Topic.ROBOT), phrase, *actions)


def _desks(robot: Robot, actor: Actor) -> list[str]:
    return [desk for desk in DESKS if actor.looks_after(robot.settings, Affair(desk))]


@operation("withheld.list", Role.MANAGER)
def listed(robot: Robot, actor: Actor, *, limit: int = 100) -> list[Withheld]:
    """Lists up to `limit` mails of each desk, first those to people who have written to the robot."""
    return [mail for desk in _desks(robot, actor) for mail in caused.withheld(robot.db, desk, max(limit, 0))]


@operation("withheld.send", Role.MANAGER)
def send(robot: Robot, actor: Actor, sender: str) -> int:
    """Sends all that was withheld of what one sender caused, and counts it."""
    count = 0
    with robot.db.transaction():
        for desk in _desks(robot, actor):
            count += caused.release(robot.db, desk, sender.strip().lower(), robot.now())
            tell_manager(robot, desk)
    if not count:
        raise Refused(_refuse("none-withheld-for", sender=sender))
    return count


@operation("withheld.clear", Role.MANAGER, about=of_record(outbox.get))
def clear(robot: Robot, actor: Actor, last: int) -> int:
    """Gives up a desk's withheld mail as far as the outgoing mail `last`, and counts it."""
    with robot.db.transaction():
        mail = outbox.get(robot.db, last)
        count = caused.drop(robot.db, notices.desk_told(mail.desk), last) if mail else 0
        if mail is None or not count:
            raise Refused(_refuse("nothing-to-clear", number=last, command="withheld list"))
        tell_manager(robot, mail.desk)
    return count
