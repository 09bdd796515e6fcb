"""The one admission of what stations, listeners, applicants, activators and teams send.

The first sender goes on file. What comes from another address and would change something is held, until an
address on file or a manager agrees: see `holding.py`. An address that the station is remembered by goes
on file whenever it writes, and takes the place of a first sender that is not: see `newcomers.py`.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto

from msgspec.structs import replace

from robot.core import languages, newcomers, notices, post
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.memory import Memory
from robot.core.notices import Subject, Topic, Urgency, action
from robot.wording.phrase import Catalogue
from storage import holds
from storage.holds import Hold, Owner, State

TOPIC = "guard.confirm"
_say = Catalogue("desk/notices")


@dataclass(frozen=True)
class Versions:
    """How a candidate stands to an item that its sender already has on hold."""

    outdoes: Callable[[int], bool | None]
    """True if it takes that item's place, False if it is a worse version, None if it is another thing."""
    retire: Callable[[int], None]
    """Sets aside the item whose place it has taken."""


@dataclass(frozen=True)
class Candidate:
    """Something that is stored, and does not count yet."""

    owner: Owner
    kind: str
    """With `item`, its number, it names the thing to the plugin that settles a hold of that kind."""
    item: int
    qsos: int
    is_first: bool = False
    """Nothing of its owner's counts so far."""
    also_its_own: Sequence[str] = ()
    """Addresses that it names as its owner's. They go on file with a first sender."""
    instead_of: int | None = None
    """How many QSOs are in the log in force for its band, if there is one."""
    matters: bool = True
    """It would change something if it counted."""
    language: str = ""
    """Of the addresses on file, if the owner's name does not tell."""
    by_call: bool = False
    """Its owner is a station or a listener, whose addresses are remembered."""
    versions: Versions | None = None


class Admitted(Enum):
    OWN = auto()
    """From an address on file, or from the first sender."""
    NEW_PART = auto()
    """Another address adds a band, as a team mate would. It is on file for that band alone."""
    HELD = auto()
    IGNORED = auto()
    """From a stranger, and it would change nothing."""


def admit(robot: Robot, arrival: Arrival, candidate: Candidate) -> Admitted:
    """Decides by its sender whether something counts, and keeps the addresses on file.

    The caller tells the sender. An address loses its band when the station's own address replaces that log,
    so that it cannot take it back.
    """
    owner, whole = candidate.owner, replace(candidate.owner, part="")
    known = newcomers.recall(robot, arrival, owner) if candidate.by_call else Memory()
    if candidate.is_first and _opens_file(robot, arrival, candidate, known):
        _tell_remembered(robot, arrival, candidate, known)
        return Admitted.OWN
    if arrival.sender in known.addresses(owner.part):
        _recognise(robot, arrival, candidate, known)
    if allows(robot, owner, arrival):
        if candidate.instead_of is None and owner.part:
            _tell_remembered(robot, arrival, candidate, known)
        elif candidate.instead_of is not None and candidate.matters and allows(robot, whole, arrival):
            _take_band_back(robot, arrival, candidate, known)
        return Admitted.OWN
    earlier = holds.from_sender(
        robot.db, owner, candidate.kind, arrival.sender, distrusted=arrival.distrusted
    )
    was_refused = any(each.state == State.REFUSED for each in earlier)
    if not (arrival.distrusted or was_refused) and owner.part and candidate.instead_of is None:
        _tell_remembered(robot, arrival, candidate, known, but=addresses(robot, owner))
        holds.put_on_file(robot.db, owner, arrival.sender, arrival.arrived)
        return Admitted.NEW_PART
    if not (arrival.distrusted or candidate.matters):
        return Admitted.IGNORED
    return _into_hold(robot, arrival, candidate, [each for each in earlier if each.state == State.HELD])


def _opens_file(robot: Robot, arrival: Arrival, candidate: Candidate, known: Memory) -> bool:
    """Opens the file for a first sender, unless an address that is better remembered has it."""
    whole = replace(candidate.owner, part="")
    if arrival.distrusted or newcomers.weight_of_file(robot, whole, known) > known.weight(arrival.sender):
        return False
    return open_file(robot, whole, (arrival.sender, *candidate.also_its_own), arrival.arrived)


def _tell_remembered(
    robot: Robot, arrival: Arrival, candidate: Candidate, known: Memory, but: Sequence[str] = ()
) -> None:
    """Tells the remembered addresses of a new sender, unless the station's own has put it on file."""
    owner, remembered = candidate.owner, known.addresses(candidate.owner.part)
    if arrival.sender not in remembered and newcomers.weight_of_file(robot, owner, known) < 2:
        to = (address for address in remembered if address not in but)
        newcomers.tell_remembered(robot, arrival, owner, candidate.kind, candidate.qsos, to)


def _recognise(robot: Robot, arrival: Arrival, candidate: Candidate, known: Memory) -> None:
    """Puts a remembered sender on file. One remembered for a band can take it only from a newcomer."""
    owner, weight = candidate.owner, known.weight(arrival.sender)
    if weight > newcomers.weight_of_file(robot, owner, known):
        opener = addresses(robot, owner)[:1]
        sent = newcomers.sent_for(robot, owner, candidate.kind) or ()
        first = (arrival.sender, *candidate.also_its_own)
        newcomers.take_over(robot, owner, first, arrival.arrived, known, sent)
        if not owner.part:
            newcomers.tell_ousted(robot, arrival, owner, candidate.kind, set(opener) - set(first))
    elif weight == 2:
        holds.put_on_file(robot.db, replace(owner, part=""), arrival.sender, arrival.arrived)
    elif candidate.matters:
        for_band = {row.address for row in holds.on_file(robot.db, owner) if row.part}
        if for_band and for_band.isdisjoint(known.addresses(owner.part)):
            _take_band_back(robot, arrival, candidate, known)
            holds.put_on_file(robot.db, owner, arrival.sender, arrival.arrived)


def _take_band_back(robot: Robot, arrival: Arrival, candidate: Candidate, known: Memory) -> None:
    """Takes off the file those who had this band alone. They hear of it if a remembered address did that."""
    owner, before = candidate.owner, addresses(robot, candidate.owner)
    holds.clear_part(robot.db, owner)
    if known.weight(arrival.sender):
        ousted = sorted(set(before) - set(addresses(robot, owner)))
        newcomers.tell_ousted(robot, arrival, owner, candidate.kind, ousted)


def _into_hold(robot: Robot, arrival: Arrival, candidate: Candidate, waiting: Sequence[Hold]) -> Admitted:
    """Holds a candidate. In the place of an earlier version from its sender, nobody is asked again."""
    owner, versions = candidate.owner, candidate.versions
    for held in reversed(waiting):
        if versions and (outdoes := versions.outdoes(held.item)) is not None:
            if not outdoes:
                return Admitted.IGNORED
            holds.replace_item(robot.db, held.id, candidate.item, arrival.arrived)
            versions.retire(held.item)
            return Admitted.HELD
    before, language = candidate.instead_of or 0, candidate.language
    hold(
        robot,
        arrival,
        owner,
        candidate.kind,
        candidate.item,
        qsos=candidate.qsos,
        instead_of=before,
        language=language,
    )
    return Admitted.HELD


def open_file(robot: Robot, owner: Owner, first: Iterable[str], since: datetime) -> bool:
    """Puts an owner's first addresses on file, unless a manager has named them. Says whether it did."""
    if any(row.by_manager for row in holds.on_file(robot.db, owner)):
        return False
    holds.clear_file(robot.db, owner)
    for address in filter(None, first):
        holds.put_on_file(robot.db, owner, address, since)
    return True


def addresses(robot: Robot, owner: Owner) -> list[str]:
    return list(dict.fromkeys(row.address for row in holds.on_file(robot.db, owner)))


def allows(robot: Robot, owner: Owner, arrival: Arrival) -> bool:
    """Says whether the sender speaks for the owner."""
    return not arrival.distrusted and arrival.sender in addresses(robot, owner)


def hold(
    robot: Robot,
    arrival: Arrival,
    owner: Owner,
    kind: str,
    item: int,
    *,
    qsos: int,
    instead_of: int = 0,
    language: str = "",
) -> Hold:
    """Holds an item, asks the addresses on file, and tells the manager. Only `admit` decides on that."""
    held = holds.add(
        robot.db,
        owner,
        kind=kind,
        item=item,
        sender=arrival.sender,
        arrived=arrival.arrived,
        distrusted=arrival.distrusted,
    )
    ask_manager(robot, held)
    if not arrival.distrusted:
        values = {"hold": held, "qsos": qsos, "instead_of": instead_of}
        language = language or languages.of_call(owner.station)
        draft = post.Draft("confirm", "guard/confirm", language, values, TOPIC, str(held.id))
        for address in addresses(robot, owner):
            post.tell(robot, arrival, address, f"confirm-{held.id}", draft)
    return held


def ask_manager(robot: Robot, held: Hold) -> None:
    on_file = addresses(robot, held.owner)
    phrase = _say(
        "held", station=held.station, part=held.part, scope=held.scope, sender=held.sender, on_file=on_file
    )
    actions = action("held.release", held.id), action("held.refuse", held.id)
    subject, key = Subject(Topic.HOLD, held.id), f"hold:{held.id}"
    notices.post(robot, held.desk, key, subject, phrase, *actions, urgency=Urgency.BLOCKS, scope=held.scope)
