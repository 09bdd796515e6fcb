"""Whose applications and logs are whose. The first address to write for a station goes on file for it."""

from robot.core import admission
from robot.core.admission import Admitted, Candidate, Versions
from robot.core.arrival import Arrival
from robot.core.context import Robot
from storage import awards, holds
from storage.awards import DESK, Application
from storage.holds import Owner


def of(award: str, station: str) -> Owner:
    return Owner(DESK, award, station)


def admit(
    robot: Robot,
    arrival: Arrival,
    owner: Owner,
    kind: str,
    item: int,
    qsos: int,
    *,
    versions: Versions | None = None,
) -> bool:
    """Puts an application or a log through the admission, and says whether it counts."""
    carry_over(robot, owner)
    is_first = bool(arrival.sender) and not admission.addresses(robot, owner)
    candidate = Candidate(owner, kind, item, qsos, is_first, by_call=True, versions=versions)
    return admission.admit(robot, arrival, candidate) is Admitted.OWN


def carry_over(robot: Robot, owner: Owner) -> None:
    """Copies a station's addresses from its other awards, if it has none on file for this one."""
    if not admission.addresses(robot, owner):
        for row in awards.addresses_of(robot.db, owner.station):
            if row.desk == DESK:
                holds.put_on_file(robot.db, owner, row.address, row.since)


def open_file(robot: Robot, owner: Owner, address: str) -> None:
    """Puts an address on file on a manager's word, unless the station has one."""
    if not admission.addresses(robot, owner):
        admission.open_file(robot, owner, [address], robot.now())


def recipients(robot: Robot, application: Application) -> list[str]:
    """Lists who gets a diploma. It never goes to a new address without going to those on file too."""
    on_file = admission.addresses(robot, of(application.award, application.station))
    return [application.sender] if application.sender in on_file else [application.sender, *on_file]


def known_elsewhere(robot: Robot, station: str) -> list[str]:
    """Lists the addresses from which the station has sent contest logs."""
    rows = awards.addresses_of(robot.db, station)
    return list(dict.fromkeys(row.address for row in rows if row.desk != DESK))


def doubts(robot: Robot, application: Application) -> list[str]:
    """Lists the station's addresses at the other desks, if the applicant's is none of them."""
    known = known_elsewhere(robot, application.station)
    return [] if application.sender in known else known[:3]
