"""Operations on the addresses on file, and on holds: every kind of hold is settled here."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from msgspec.structs import replace

from robot.core import admission, decisions, newcomers, notices, post, registry
from robot.core.actor import Actor, Affair, Role
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.operation import of_record, operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules import addresses
from rules.radio import call
from storage import holds
from storage.decisions import Decided, Decision
from storage.holds import Hold, OnFile, Owner, State

_say = Catalogue("common/refusals")


class Released(Decided, frozen=True):
    KIND: ClassVar[str] = "release"
    hold: int


class TurnedDown(Decided, frozen=True):
    KIND: ClassVar[str] = "refuse"
    hold: int


class Filed(Decided, frozen=True):
    KIND: ClassVar[str] = "addresses"
    addresses: list[str]
    before: list[str]


@dataclass(frozen=True)
class HeldItem:
    hold: Hold
    on_file: list[str]


@operation("held.list", Role.ORGANISER)
def unsettled(robot: Robot, actor: Actor) -> list[HeldItem]:
    own = (
        each
        for each in holds.unsettled(robot.db)
        if actor.looks_after(robot.settings, Affair(each.desk, each.scope))
    )
    return [HeldItem(each, admission.addresses(robot, each.owner)) for each in own]


@operation("held.release", Role.ORGANISER, about=of_record(holds.get))
def release(robot: Robot, actor: Actor, hold_id: int, *, why: str = "") -> HeldItem:
    """Lets a held item count, from the time it arrived."""
    held = settle(robot, actor, hold_id, release=True, why=why)
    return HeldItem(held, admission.addresses(robot, held.owner))


@operation("held.refuse", Role.ORGANISER, about=of_record(holds.get))
def refuse(robot: Robot, actor: Actor, hold_id: int | Sequence[int], *, why: str = "") -> list[Hold]:
    """Refuses one held item or several, all or none. They are kept, but do not count."""
    numbers = [hold_id] if isinstance(hold_id, int) else dict.fromkeys(hold_id)
    with robot.db.transaction():
        return [settle(robot, actor, number, release=False, why=why) for number in numbers]


def disown(robot: Robot, arrival: Arrival, owner: Owner, kind: str) -> int:
    """Gives the file to a remembered sender, and refuses what new addresses sent. Says how much that was."""
    known = newcomers.recall(robot, arrival, owner)
    sent = newcomers.sent_for(robot, owner, kind) or []
    its_own = [each for each in sent if not each.sender or each.sender in known.addresses(each.part)]
    is_whole = known.weight(arrival.sender) == 2
    foreign = [each for each in sent if each not in its_own and (is_whole or each.part == owner.part)]
    if foreign and known.weight(arrival.sender) > newcomers.weight_of_file(robot, owner, known):
        kept = (each for each in sent if each not in foreign)
        newcomers.take_over(robot, owner, [arrival.sender], arrival.arrived, known, kept)
    else:
        foreign = [each for each in foreign if each.part == owner.part]
    last = {(each.sender, each.part): each for each in foreign}
    for each in foreign:
        slot = replace(owner, part=each.part)
        holds.clear_part(robot.db, slot)
        held = holds.of_item(robot.db, kind, each.item) or holds.add(
            robot.db, slot, kind=kind, item=each.item, sender=each.sender, arrived=each.arrived
        )
        # Only a sender's last version is refused aloud, so that he is told once.
        is_last = each is last[each.sender, each.part]
        holds.set_state(robot.db, held.id, State.HELD if is_last else State.REFUSED)
        if is_last:
            settle(robot, arrival.actor, held.id, release=False, why="disowned by a remembered address")
    return len(last)


def settle(robot: Robot, actor: Actor, hold_id: int, *, release: bool, why: str) -> Hold:
    """Records the word of a manager, or of an address on file. It is for the caller to know who speaks."""
    with robot.db.transaction():
        held = holds.get(robot.db, hold_id)
        if held is None:
            raise Refused(_say("no-hold", number=hold_id))
        if held.state != State.HELD:
            raise Refused(_say("already-settled", number=hold_id, state=held.state))
        decided = Released(hold_id) if release else TurnedDown(hold_id)
        decisions.decide(robot, actor, held.desk, held.scope, f"hold {hold_id}", decided, why=why)
    return held


def _known_in(robot: Robot, scope: str) -> list[OnFile | Hold]:
    return [*holds.in_scope(robot.db, scope), *holds.unsettled(robot.db, scope)]


def _of_scope(robot: Robot, scope: str) -> set[Affair]:
    desks = {"trofei"} if robot.calendar.contest(scope) else {row.desk for row in _known_in(robot, scope)}
    return {Affair(desk, scope) for desk in desks}


@operation("addresses.list", Role.OPERATOR)
def on_file(robot: Robot, actor: Actor, scope: str) -> list[OnFile]:
    return holds.in_scope(robot.db, scope)


@operation("addresses.set", Role.ORGANISER, about=_of_scope)
def replace_addresses(
    robot: Robot, actor: Actor, scope: str, station: str, given: Sequence[str], *, why: str = ""
) -> tuple[Owner, list[str]]:
    """Replaces the addresses on file of a call, a listener or a team, and returns them with their owner."""
    valid = [checked_address(text) for text in given]
    owner = _owner(robot, scope, station)
    set_addresses(robot, actor, owner, valid, why=why)
    return owner, admission.addresses(robot, owner)


def set_addresses(robot: Robot, actor: Actor, owner: Owner, new: Iterable[str], *, why: str) -> None:
    filed = Filed(list(new), admission.addresses(robot, owner))
    decisions.decide(robot, actor, owner.desk, owner.scope, owner.station, filed, why=why)


def checked_address(text: str) -> str:
    """Gives an address that a manager typed in its usual form. Raises Refused."""
    if address := addresses.parse(text):
        return address
    raise Refused(_say("no-address", text=text))


def decided(robot: Robot, decision: Decision) -> None:
    """Brings a hold, or the addresses on file, in line with a decision or its undoing."""
    if filed := decision.read(Filed):
        owner = Owner(decision.desk, decision.scope, decision.target)
        holds.clear_file(robot.db, owner)
        for address in filed.before if decision.undone_at else filed.addresses:
            holds.put_on_file(robot.db, owner, address, robot.now(), by_manager=True)
    elif settled := decision.read(Released) or decision.read(TurnedDown):
        state = State.RELEASED if isinstance(settled, Released) else State.REFUSED
        holds.set_state(robot.db, settled.hold, State.HELD if decision.undone_at else state)
        held = holds.get(robot.db, settled.hold)
        assert held
        apply(robot, held)


def apply(robot: Robot, hold: Hold) -> None:
    """Makes a held item count, or not, as its hold now says, and tells its sender.

    A sender who is on file hears nothing of a refusal: the mail was in their name, and not theirs.
    """
    notices.clear(robot, f"hold:{hold.id}")
    if hold.state == State.HELD:
        admission.ask_manager(robot, hold)
    if hold.state == State.RELEASED and not admission.addresses(robot, hold.owner):
        admission.open_file(robot, Owner(hold.desk, hold.scope, hold.station), [hold.sender], robot.now())
    is_stranger = hold.sender not in admission.addresses(robot, hold.owner)
    is_told = hold.state == State.RELEASED or (hold.state == State.REFUSED and is_stranger)
    for plugin in registry.plugins(hold.desk):
        if hold.kind in plugin.settled and (draft := plugin.settled[hold.kind](robot, hold)) and is_told:
            post.send(robot, hold.desk, hold.sender, f"hold:{hold.id}:{hold.state}", draft)


def _owner(robot: Robot, scope: str, station: str) -> Owner:
    sign = call.base(call.normalise(station))
    for row in _known_in(robot, scope):
        if row.station.casefold() in (station.casefold(), sign.casefold()):
            return Owner(row.desk, scope, row.station)
    if robot.calendar.contest(scope) and (call.is_valid(sign) or call.is_listener(sign)):
        return Owner("trofei", scope, sign)
    raise Refused(_say("unknown-station", station=station, scope=scope))
