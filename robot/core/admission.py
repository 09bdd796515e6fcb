"""The one admission of what stations, listeners, applicants, activators and teams send.

The first sender goes on file. What comes from another address and would change something is held, until an
address on file or a manager agrees: see `holding.py`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto

from msgspec.structs import replace

from robot.core import languages, notices, post
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.wording.phrase import Catalogue
from storage import holds
from storage.holds import Hold, Owner

TOPIC = "guard.confirm"
_say = Catalogue("desk/notices")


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
    senders = (arrival.sender, *candidate.also_its_own)
    if candidate.is_first and not arrival.distrusted and open_file(robot, whole, senders, arrival.arrived):
        return Admitted.OWN
    if allows(robot, owner, arrival):
        if candidate.instead_of is not None and candidate.matters and allows(robot, whole, arrival):
            holds.clear_part(robot.db, owner)
        return Admitted.OWN
    if not arrival.distrusted and owner.part and candidate.instead_of is None:
        holds.put_on_file(robot.db, owner, arrival.sender, arrival.arrived)
        return Admitted.NEW_PART
    if not (arrival.distrusted or candidate.matters):
        return Admitted.IGNORED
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
    held = holds.add(robot.db, owner, kind=kind, item=item, sender=arrival.sender, arrived=arrival.arrived)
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
