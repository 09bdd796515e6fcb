"""Whose applications and logs are whose. The first address to write for a station goes on file for it."""

from robot.core import admission
from robot.core.context import Robot
from robot.core.letter import Letter
from storage import awards, holds
from storage.awards import DESK, Application
from storage.holds import Hold, Owner


def of(award: str, station: str) -> Owner:
    return Owner(DESK, award, station)


def admits(robot: Robot, letter: Letter, owner: Owner) -> bool:
    """An address on file for another award is on file for this one too."""
    if not admission.addresses(robot, owner):
        for row in awards.addresses_of(robot.db, owner.station):
            if row.desk == DESK:
                holds.put_on_file(robot.db, owner, row.address, row.since)
    if not letter.distrusted:
        open_file(robot, owner, letter.sender)
    return admission.allows(robot, owner, letter.arrival)


def open_file(robot: Robot, owner: Owner, address: str) -> None:
    if address and not admission.addresses(robot, owner):
        holds.put_on_file(robot.db, owner, address, robot.now())


def is_held(robot: Robot, hold: Hold) -> bool:
    """Whether a hold that has just changed still keeps its item out."""
    if hold.state == holds.State.RELEASED:
        open_file(robot, hold.owner, hold.sender)
    return hold.state != holds.State.RELEASED


def recipients(robot: Robot, application: Application) -> list[str]:
    """A diploma never goes to a new address without the one on file getting it too."""
    on_file = admission.addresses(robot, of(application.award, application.station))
    return [application.sender] if application.sender in on_file else [application.sender, *on_file]


def known_elsewhere(robot: Robot, station: str) -> list[str]:
    """The addresses from which the station has sent contest logs."""
    rows = awards.addresses_of(robot.db, station)
    return list(dict.fromkeys(row.address for row in rows if row.desk != DESK))


def doubts(robot: Robot, application: Application) -> list[str]:
    """The station's addresses at the other desks, if the applicant's is none of them."""
    known = known_elsewhere(robot, application.station)
    return [] if application.sender in known else known[:3]
