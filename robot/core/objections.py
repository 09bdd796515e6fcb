"""The sender of a log that was held, refused or replaced replies that it is the true one."""

from collections.abc import Iterable
from typing import ClassVar

from robot.core import decisions, typed, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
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


def on_reply(robot: Robot, letter: Letter) -> Action | None:
    scope, part, station = letter.about.split(":", 2)
    return take(robot, letter, [Owner(letter.desk, scope, station, part)])


def take(robot: Robot, letter: Letter, owners: Iterable[Owner]) -> Action | None:
    """Records a reply as an objection and passes it on to the managers, unless it is thanks or a command."""
    if is_thanks(letter.written):
        return unclaimed.acknowledge(letter)
    if letter.answering is None or letter.answering.recipient != letter.sender or typed.command(letter):
        return None
    pass_on = unclaimed.pass_on(robot, letter)

    def act() -> str:
        for owner in owners:
            if letter.sender not in objectors(standing(robot.db, owner.desk, owner.scope), owner):
                objected, target = (
                    Objected(owner.station, owner.part),
                    f"{owner.station} {owner.part}".strip(),
                )
                decisions.decide(robot, letter.arrival.actor, owner.desk, owner.scope, target, objected)
        return f"objection, {pass_on()}"

    return act


def objectors(decided: Iterable[Decision], owner: Owner) -> set[str]:
    """Picks from a scope's standing decisions the addresses that have objected about an owner's log."""
    return {each.who for each in decided if each.read(Objected) == Objected(owner.station, owner.part)}
