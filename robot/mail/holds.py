"""The reply by which an address on file releases or refuses what is held."""

from robot.core import admission, holding, post
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action, Plugin
from robot.inbound.reply import assent
from storage import holds, outbox
from storage.holds import State


def _answered(robot: Robot, letter: Letter) -> Action | None:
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


def _tell_what_waited(robot: Robot) -> None:
    outbox.queue_deferred(robot.db, robot.now())


PLUGIN = Plugin(
    address=None,
    replies={admission.TOPIC: _answered},
    duties=(_tell_what_waited,),
    decided=holding.decided,
    operations=(
        "robot.core.decisions",
        "robot.core.holding",
        "robot.core.waiting",
        "robot.core.left_over",
        "robot.core.withheld",
    ),
)
