"""The sender of a log that was held, refused or replaced replies that it is the true one."""

from collections.abc import Iterable
from typing import ClassVar

from robot.core import decisions, post, registry, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from robot.inbound.reply import is_thanks
from storage.decisions import Decided, Decision, standing
from storage.holds import Owner

TOPIC = "guard.objection"
"""Of a mail whose `about` is made by `about`."""


class Objected(Decided, frozen=True):
    """Whoever is on record as deciding it stands by their version of this log."""

    KIND: ClassVar[str] = "objection"
    station: str
    part: str


def about(owner: Owner) -> str:
    return ":".join((owner.scope, owner.part, owner.station))


def on_reply(robot: Robot, letter: Letter) -> Effect | None:
    scope, part, station = letter.about.split(":", 2)
    return take(robot, letter, [Owner(letter.desk, scope, station, part)])


def take(robot: Robot, letter: Letter, owners: Iterable[Owner]) -> Effect | None:
    """Records a reply as an objection and passes it on, unless it is thanks, a command or a new log."""
    if is_thanks(letter.written):
        return unclaimed.acknowledge(letter)
    if letter.answering is None or letter.answering.recipient != letter.sender:
        return None
    takers = (plugin.takes(robot, letter) for plugin in registry.plugins(letter.desk) if plugin.takes)
    if taken := next(filter(None, takers), None):
        return taken

    def act() -> str:
        for owner in owners:
            if letter.sender not in objectors(standing(robot.db, owner.desk, owner.scope), owner):
                objected, target = (
                    Objected(owner.station, owner.part),
                    f"{owner.station} {owner.part}".strip(),
                )
                decisions.decide(robot, letter.arrival.actor, owner.desk, owner.scope, target, objected)
        unclaimed.ask_manager(robot, letter)
        post.answer(robot, letter.arrival, post.Draft("status", "guard/objected", letter.language))
        return "objection passed to the manager"

    return act


def objectors(decided: Iterable[Decision], owner: Owner) -> set[str]:
    """Picks from a scope's standing decisions the addresses that have objected about an owner's log."""
    return {each.who for each in decided if each.read(Objected) == Objected(owner.station, owner.part)}
