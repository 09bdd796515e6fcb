"""A station's remembered addresses against a new one: they are told of it, and can take the file from it."""

from collections.abc import Iterable
from datetime import datetime

from msgspec.structs import replace

from robot.core import languages, memory, objections, post, registry
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.memory import Memory
from storage import holds
from storage.holds import Owner, Sent

TOPIC = memory.WARNING_TOPIC
"""Of a mail whose `about` is the kind of item, a colon, and what `objections.about` gives."""


def recall(robot: Robot, arrival: Arrival, owner: Owner) -> Memory:
    """Gives what is remembered of an owner, unless the mail is distrusted or a manager has filed others."""
    return Memory() if arrival.distrusted else known_at(robot, owner, arrival.arrived)


def known_at(robot: Robot, owner: Owner, when: datetime) -> Memory:
    """Gives what is remembered of an owner from other contests, unless a manager has filed its addresses."""
    if any(row.by_manager for row in holds.on_file(robot.db, owner)):
        return Memory()
    return memory.of(robot, owner.station, when, without=owner.scope)


def weight_of_file(robot: Robot, owner: Owner, known: Memory) -> int:
    """Weighs the address that opened an owner's file. The others there have only its word."""
    rows = holds.on_file(robot.db, replace(owner, part=""))
    return known.weight(rows[0].address) if rows else 0


def sent_for(robot: Robot, owner: Owner, kind: str) -> list[Sent] | None:
    """Lists what counts for an owner, in all its parts. Gives None for a kind that does not say."""
    listers = (plugin.sent_for.get(kind) for plugin in registry.plugins(owner.desk))
    return next((list(lister(robot, owner)) for lister in listers if lister), None)


def tell_remembered(
    robot: Robot, arrival: Arrival, owner: Owner, kind: str, qsos: int, to: Iterable[str]
) -> None:
    """Tells remembered addresses that something from a new one counts, once for each mail and owner."""
    values = {
        "owner": owner,
        "kind": kind,
        "sender": arrival.sender,
        "arrived": arrival.arrived,
        "qsos": qsos,
        "can_discard": any(kind in plugin.sent_for for plugin in registry.plugins(owner.desk)),
    }
    language, about = languages.of_call(owner.station), f"{kind}:{objections.about(owner)}"
    draft = post.Draft("replacement", "guard/newcomer", language, values, TOPIC, about)
    for address in to:
        post.tell(robot, arrival, address, f"newcomer-{owner.scope}-{owner.station}", draft)


def take_over(
    robot: Robot, owner: Owner, first: Iterable[str], since: datetime, known: Memory, sent: Iterable[Sent]
) -> None:
    """Opens the file again with `first`. An address that is not remembered keeps the bands that it sent."""
    before, bands = holds.of_station(robot.db, owner), {(each.sender, each.part) for each in sent}
    holds.clear_file(robot.db, owner)
    whole = list(filter(None, first))
    for address in whole:
        holds.put_on_file(robot.db, replace(owner, part=""), address, since)
    for row in (row for row in before if row.address not in whole):
        stays = row.part or known.weight(row.address) == 2
        parts = [row.part] if stays else sorted(part for sender, part in bands if sender == row.address)
        for part in parts:
            holds.put_on_file(robot.db, replace(owner, part=part), row.address, row.since)


def tell_ousted(robot: Robot, arrival: Arrival, owner: Owner, kind: str, to: Iterable[str]) -> None:
    """Tells addresses that a remembered one has taken their place. They may object."""
    values, language = {"owner": owner, "kind": kind}, languages.of_call(owner.station)
    draft = post.Draft(
        "replacement", "guard/ousted", language, values, objections.TOPIC, objections.about(owner)
    )
    for address in to:
        post.tell(robot, arrival, address, f"ousted-{objections.about(owner)}", draft)
