"""Operations on the addresses that a station is remembered by."""

from collections.abc import Sequence

from robot.core import decisions, holding, memory
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.memory import Memory
from robot.core.operation import operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.radio import call
from storage.remembered import Remembered

_DESK = "trofei"
_say = Catalogue("guard/words")


@operation("addresses.show", Role.MANAGER, desk=_DESK)
def show(robot: Robot, actor: Actor, station: str) -> Memory:
    """Gives the addresses that a station or a listener is remembered by."""
    return memory.of(robot, _name(station), robot.now())


@operation("addresses.remember", Role.MANAGER, desk=_DESK)
def remember(
    robot: Robot, actor: Actor, station: str, given: Sequence[str], *, why: str = ""
) -> tuple[str, list[str]]:
    """Remembers a station by these addresses, in place of those known so far."""
    valid = list(dict.fromkeys(map(holding.checked_address, given)))
    return _decide(robot, actor, station, valid, why), valid


@operation("addresses.forget", Role.MANAGER, desk=_DESK)
def forget(robot: Robot, actor: Actor, station: str, *, why: str = "") -> str:
    """Forgets the addresses that a station is remembered by."""
    return _decide(robot, actor, station, [], why)


def _decide(robot: Robot, actor: Actor, station: str, addresses: list[str], why: str) -> str:
    name = _name(station)
    decisions.decide(robot, actor, _DESK, str(robot.now().year), name, Remembered(addresses), why=why)
    return name


def _name(station: str) -> str:
    sign = call.normalise(station)
    if call.is_listener(sign) or (sign.endswith("/SWL") and call.is_valid(sign.removesuffix("/SWL"))):
        return memory.name_of(sign)
    if call.is_valid(sign):
        return call.base(sign)
    raise Refused(_say("no-station", text=station))
