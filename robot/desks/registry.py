"""The desks, in the order in which they are offered a mail."""

from collections.abc import Iterator
from importlib import import_module

from robot.desks.desk import Desk

# Named, not imported: the desks use the shared code that uses this list.
MODULES = (
    "robot.desks.trofei.desk",
    "robot.desks.swl.desk",
    "robot.desks.commands.desk",
    "robot.desks.awards.desk",
    "robot.desks.scarpon.desk",
    "robot.desks.guard",
    "robot.desks.adjudication.desk",
    "robot.desks.publication.desk",
    "robot.desks.corrections.desk",
    "robot.desks.prizes.desk",
    "robot.desks.reminders.desk",
    "robot.desks.housekeeping.desk",
    "robot.desks.digest.desk",
)


def desks(address: str | None = None) -> Iterator[Desk]:
    """All of them, or those that see an address's mail."""
    for name in MODULES:
        desk: Desk = import_module(name).DESK
        if address is None or desk.address in (None, address):
            yield desk
