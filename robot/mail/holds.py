"""The reply by which an address on file releases or refuses what is held, and the like from others."""

from robot.core import admission, holding, newcomers, notices, objections, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.plugin import Effect, Plugin
from robot.inbound.reply import assent, is_thanks
from robot.wording.phrase import Catalogue
from storage import finals, holds, outbox, publications
from storage.holds import Owner, State

_say = Catalogue("guard/words")


def _answered(robot: Robot, letter: Letter) -> Effect | None:
    """Takes a yes or a no. It needs both the `confirm` mail's reference and an address on file."""
    asked, arrival = holds.get(robot.db, int(letter.about)), letter.arrival
    agrees = assent(letter.written)
    if asked is None or agrees is None or not admission.allows(robot, asked.owner, arrival):
        return None

    def act() -> str:
        before = holds.get(robot.db, asked.id)
        already = before is not None and before.state != State.HELD
        if not already:
            holding.settle(robot, arrival.actor, asked.id, release=agrees, why="the owner's reply")
        held = holds.get(robot.db, asked.id)
        assert held
        values = {"hold": held, "already": already}
        post.answer(robot, arrival, post.Draft("status", "guard/settled", letter.language, values))
        return f"held log {held.id} {held.state}"

    return act


def _on_newcomer(robot: Robot, letter: Letter) -> Effect | None:
    """Takes a remembered address's word on what came from a new one: a no discards it."""
    kind, scope, part, station = letter.about.split(":", 3)
    owner, agrees = Owner(letter.desk, scope, station, part), assent(letter.written)
    if agrees is not False:
        return unclaimed.acknowledge(letter) if agrees or is_thanks(letter.written) else None
    is_remembered = letter.sender in newcomers.recall(robot, letter.arrival, owner).addresses(part)
    if not is_remembered or newcomers.sent_for(robot, owner, kind) is None:
        return None

    def act() -> str:
        is_final = finals.is_final(robot.db, scope)
        is_published = publications.latest(robot.db, scope) is not None
        count = 0 if is_final else holding.disown(robot, letter.arrival, owner, kind)
        if is_final or (count and is_published):
            _tell_of_late_no(robot, letter, owner, is_final=is_final)
        values = {"owner": owner, "count": count, "is_published": is_published, "is_final": is_final}
        post.answer(robot, letter.arrival, post.Draft("status", "guard/disowned", letter.language, values))
        return f"disowned {count} of {station}"

    return act


def _tell_of_late_no(robot: Robot, letter: Letter, owner: Owner, *, is_final: bool) -> None:
    """Tells the manager that published results have a log that its station disowns."""
    scope, subject = owner.scope, Subject(Topic.INBOUND, letter.id)
    code = "disowned-final" if is_final else "disowned-published"
    phrase = _say(code, scope=scope, station=owner.station, sender=letter.sender)
    if is_final:
        unclaimed.forward(robot, letter)
        actions = [
            action("inbox.show", letter.id),
            action("addresses.remember", owner.station, notices.ADDRESS),
        ]
    else:
        actions = [action("publish", scope)]
    key, urgency = f"inbound:{letter.id}", Urgency.WAITS if is_final else Urgency.NEWS
    notices.post(robot, owner.desk, key, subject, phrase, *actions, urgency=urgency, scope=scope)


def _tell_what_waited(robot: Robot) -> None:
    outbox.queue_deferred(robot.db, robot.now())


PLUGIN = Plugin(
    address=None,
    replies={
        admission.TOPIC: _answered,
        newcomers.TOPIC: _on_newcomer,
        objections.TOPIC: objections.on_reply,
    },
    duties=(_tell_what_waited,),
    decided=holding.decided,
    operations=(
        "robot.core.decisions",
        "robot.core.holding",
        "robot.core.remembering",
        "robot.core.waiting",
        "robot.core.left_over",
        "robot.core.withheld",
    ),
)
