"""Stores a judged log, and decides whether its sender may put it in force."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime

from msgspec.structs import replace

from robot.contests.intake import entries, logs
from robot.core import admission
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.readers import trofei
from rules import addresses
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Origin, Submission, precedence
from rules.trofei.intake import Judgement, Status
from storage import files, finals, holds, submissions
from storage.database import Database


@dataclass(frozen=True)
class Offer:
    """A log that has been read and judged, and not yet stored."""

    judgement: Judgement
    data: bytes
    file_name: str
    position: int
    amends: int | None = None
    changes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Taken:
    submission: Submission
    judgement: Judgement
    earlier: Entry | None = None
    """What was in force for its station and band when it came."""
    in_force: bool = False
    closed: bool = False
    """Its contest's results are final."""
    new_address: bool = False
    """The station's first log on this band, from an address that was not on file."""

    @property
    def held(self) -> bool:
        return self.submission.hold == "held"

    @property
    def replaces(self) -> Submission | None:
        return self.earlier.submission if self.earlier and self.in_force else None

    @property
    def changes_nothing(self) -> bool:
        """A control log that came after a better one, which stays in force."""
        displaced_none = self.earlier is not None and not self.in_force and not self.held
        return displaced_none and self.submission.status == Status.CONTROL

    @property
    def lines_to_fill(self) -> list[str]:
        """For a reply that would mend it: each suggested line, and `Key=` where only the entrant knows."""
        lines = []
        for error in self.judgement.errors:
            lines.append(error.fix or f"{error.values['key']}=")
            if error.values.get("needs_operators"):
                lines.append("MOpe1=")
        return lines

    @property
    def amended_lines(self) -> list[str]:
        return [self.judgement.log.header[key].text for key in self.submission.changes]

    @property
    def much_shorter(self) -> bool:
        contest, before = self.judgement.contest, self.replaces
        if contest is None or before is None:
            return False
        return self.submission.qsos < contest.book.logs.short_replacement_share * before.qsos


def take(robot: Robot, letter: Letter, offer: Offer) -> Taken:
    """Call it in the mail's transaction."""
    judgement, contest = offer.judgement, offer.judgement.contest
    closed = contest is not None and finals.is_final(robot.db, contest.id)
    if contest is None or closed or not judgement.station:
        stored = _store(robot, offer, Origin.MAIL, letter.arrived, letter, inert=True, closed=closed)
        return Taken(stored, judgement, closed=closed)

    owner = holds.Owner(entries.DESK, contest.id, judgement.station, judgement.log.band or "")
    vouched = letter.arrived <= contest.deadline or _was_on_file(robot, owner, letter.sender, contest)
    earlier = entries.in_force(robot, contest, judgement.station, judgement.log.band)
    is_first = not letter.distrusted and _open_file(robot, contest, judgement, letter.sender, letter.arrived)
    stored = _store(robot, offer, Origin.MAIL, letter.arrived, letter, vouched=vouched)
    return admit(robot, letter, Taken(stored, judgement, earlier), owner, is_first=is_first)


def admit(
    robot: Robot,
    letter: Letter,
    offered: Taken,
    owner: holds.Owner,
    *,
    is_first: bool,
    hold_kind: str = submissions.HOLD_KIND,
    make_inert: Callable[[Database, int], None] = submissions.make_inert,
) -> Taken:
    """Lets a stored log count, holds it, or leaves it without effect, by who sent it.

    An address that is not on file may add a band, as a team mate would, but replace nothing.
    It loses that band when the station's own address replaces its log, so that it cannot take it back.
    """
    stored, judgement, earlier = offered.submission, offered.judgement, offered.earlier
    displaces = earlier is None or precedence(stored) > precedence(earlier.submission)
    allowed = is_first or admission.allows(robot, owner, letter.arrival)
    new_address = not allowed and not letter.distrusted and earlier is None and bool(owner.part)
    if new_address:
        holds.put_on_file(robot.db, owner, letter.sender, letter.arrived)
    elif letter.distrusted or (not allowed and displaces and owner.part):
        before = earlier.submission.qsos if earlier else 0
        admission.hold(
            robot, letter.arrival, owner, hold_kind, stored.id, qsos=stored.qsos, instead_of=before
        )
        return Taken(replace(stored, hold="held"), judgement, earlier)
    elif not allowed:
        make_inert(robot.db, stored.id)
        return Taken(replace(stored, inert=True), judgement, earlier)
    elif earlier and displaces and admission.allows(robot, replace(owner, part=""), letter.arrival):
        holds.clear_part(robot.db, owner)
    entries.changed(robot, owner.scope)
    return Taken(stored, judgement, earlier, in_force=displaces, new_address=new_address)


def import_file(robot: Robot, contest: Contest, name: str, data: bytes, *, check_only: bool) -> list[Taken]:
    """A manager's import: in time, unguarded and unanswered. Raises Unreadable.

    A log of another contest is returned with no effect: see `submission.inert` and `judgement.contest`.
    """
    judgements = [logs.judge(robot, log, robot.now(), in_time=True) for log in trofei.read(data, [name])]
    origin = Origin.CHECK_ONLY if check_only else Origin.IMPORT
    taken = []
    with robot.db.transaction():
        for position, judgement in enumerate(judgements):
            usable = bool(judgement.station and judgement.contest and judgement.contest.id == contest.id)
            earlier = entries.in_force(robot, contest, judgement.station, judgement.log.band)
            if usable and not check_only:
                _open_file(robot, contest, judgement, "", min(robot.now(), contest.deadline))
            stored = _store(
                robot, Offer(judgement, data, name, position), origin, robot.now(), inert=not usable
            )
            displaces = earlier is None or precedence(stored) > precedence(earlier.submission)
            taken.append(Taken(stored, judgement, earlier, in_force=usable and displaces))
        entries.changed(robot, contest.id)
    return taken


def _was_on_file(robot: Robot, owner: holds.Owner, sender: str, contest: Contest) -> bool:
    """A late log cannot vouch for itself by being the station's first."""
    rows = holds.on_file(robot.db, owner)
    return any(row.address == sender and (row.by_manager or row.since <= contest.deadline) for row in rows)


def _open_file(robot: Robot, contest: Contest, judgement: Judgement, sender: str, since: datetime) -> bool:
    """If this is the station's first log, its sender and its RHBBS become the addresses on file."""
    owner = holds.Owner(entries.DESK, contest.id, judgement.station)
    sent = entries.of_station(robot, contest, judgement.station)
    if any(entry.status != Status.HELD and not entry.check_only for entry in sent):
        return False
    if any(row.by_manager for row in holds.on_file(robot.db, owner)):
        return False
    holds.clear_file(robot.db, owner)
    for address in filter(None, (sender, addresses.parse(judgement.log.field("RHBBS")))):
        holds.put_on_file(robot.db, owner, address, since)
    return True


def _store(
    robot: Robot,
    offer: Offer,
    origin: Origin,
    arrived: datetime,
    letter: Letter | None = None,
    *,
    inert: bool = False,
    vouched: bool = True,
    closed: bool = False,
) -> Submission:
    verdict = logs.verdict(offer.judgement)
    if closed:
        verdict |= {"status": Status.REJECTED, "reasons": ("final", *offer.judgement.reasons)}
    elif origin == Origin.CHECK_ONLY:
        verdict |= {"status": Status.CONTROL, "reasons": ("check-only",)}
    return submissions.add(
        robot.db,
        inbound=letter.id if letter else None,
        origin=origin,
        sender=letter.sender if letter else "",
        arrived=arrived,
        file=files.add(robot.db, offer.data),
        file_name=offer.file_name,
        position=offer.position,
        amends=offer.amends,
        changes=dict(offer.changes),
        contest=offer.judgement.contest.id if offer.judgement.contest else None,
        inert=inert,
        vouched=vouched,
        **verdict,
    )
