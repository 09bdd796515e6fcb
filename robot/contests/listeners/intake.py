"""Stores a listener's judged log, and puts it in force if the admission lets its sender."""

from robot.contests.intake.intake import Offer, Taken, admit
from robot.contests.listeners import entries
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.readers.listener import stem
from rules.trofei.calendar import Contest
from rules.trofei.entries import Submission
from rules.trofei.intake import Status
from storage import files, finals, swl


def take(robot: Robot, arrival: Arrival, offer: Offer) -> Taken:
    """Stores a listener's log and admits it. Call it in a transaction."""
    judgement, contest = offer.judgement, offer.judgement.contest
    closed = contest is not None and finals.is_final(robot.db, contest.id)
    if contest is None or closed or not judgement.station:
        stored = _store(robot, arrival, offer, judgement.station, inert=True, closed=closed)
        return Taken(stored, judgement, closed=closed)

    listener = _known_as(robot, contest, judgement.station)
    own = entries.leading(robot, contest, listener)
    earlier = next((entry for entry in own if entry.band == judgement.log.band), None)
    stored = _store(robot, arrival, offer, listener)
    owner = entries.owner_of(stored)
    offered = Taken(stored, judgement, earlier)
    return admit(
        robot,
        arrival,
        offered,
        owner,
        is_first=not own,
        hold_kind=swl.HOLD_KIND,
        make_inert=swl.make_inert,
        get=swl.get,
    )


def set_aside(robot: Robot, arrival: Arrival, offer: Offer) -> None:
    """Stores a listener's log that is never to count."""
    _store(robot, arrival, offer, offer.judgement.station, inert=True)


def _known_as(robot: Robot, contest: Contest, listener: str) -> str:
    """Gives a listener the spelling of their first log, with or without the province."""
    return swl.first_spelling(robot.db, contest.id, listener, stem(listener)) or listener


def _store(
    robot: Robot, arrival: Arrival, offer: Offer, listener: str, *, inert: bool = False, closed: bool = False
) -> Submission:
    judgement = offer.judgement
    return swl.add(
        robot.db,
        inbound=arrival.id,
        sender=arrival.sender,
        arrived=arrival.arrived,
        file=files.add(robot.db, offer.data),
        file_name=offer.file_name,
        amends=offer.amends,
        contest=judgement.contest.id if judgement.contest else None,
        station=listener,
        locator=judgement.log.locator,
        band=judgement.log.band,
        status=Status.REJECTED if closed else judgement.status,
        reasons=("final", *judgement.reasons) if closed else judgement.reasons,
        qsos=len(judgement.log.qsos),
        score=judgement.score,
        inert=inert,
    )
