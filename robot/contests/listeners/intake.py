"""Stores a listener's judged log, and decides whether its sender may put it in force."""

from msgspec.structs import replace

from robot.contests.intake.intake import Offer, Taken, admit
from robot.contests.listeners import entries
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.readers.listener import stem
from rules.trofei.calendar import Contest
from rules.trofei.entries import Submission
from rules.trofei.intake import Status
from storage import files, finals, holds, swl


def take(robot: Robot, letter: Letter, offer: Offer) -> Taken:
    """Call it in the mail's transaction."""
    judgement, contest = offer.judgement, offer.judgement.contest
    closed = contest is not None and finals.is_final(robot.db, contest.id)
    if contest is None or closed or not judgement.station:
        stored = _store(robot, letter, offer, judgement.station, inert=True, closed=closed)
        return Taken(stored, judgement, closed=closed)

    listener = _known_as(robot, contest, judgement.station)
    own = entries.of_listener(robot, contest, listener)
    earlier = next((entry for entry in own if entry.band == judgement.log.band), None)
    stored = _store(robot, letter, offer, listener)
    owner = entries.owner_of(stored)
    is_first = not own and not letter.distrusted and _open_file(robot, owner, letter)
    offered = Taken(stored, judgement, earlier)
    return admit(
        robot, letter, offered, owner, is_first=is_first, hold_kind=swl.HOLD_KIND, make_inert=swl.make_inert
    )


def _known_as(robot: Robot, contest: Contest, listener: str) -> str:
    """With or without the province, a listener keeps the spelling of their first log."""
    earlier = (s.station for s in swl.of_contest(robot.db, contest.id) if s.counts)
    return next((name for name in earlier if stem(name) == listener or name == stem(listener)), listener)


def _open_file(robot: Robot, owner: holds.Owner, letter: Letter) -> bool:
    """The sender of a listener's first log goes on file, unless the manager has named the addresses."""
    if any(row.by_manager for row in holds.on_file(robot.db, owner)):
        return False
    holds.clear_file(robot.db, owner)
    if letter.sender:
        holds.put_on_file(robot.db, replace(owner, part=""), letter.sender, letter.arrived)
    return True


def _store(
    robot: Robot, letter: Letter, offer: Offer, listener: str, *, inert: bool = False, closed: bool = False
) -> Submission:
    judgement = offer.judgement
    return swl.add(
        robot.db,
        inbound=letter.id,
        sender=letter.sender,
        arrived=letter.arrived,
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
