"""Stores a judged log, and puts it in force if the admission lets its sender."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from msgspec.structs import replace

from robot.basics.file import File
from robot.contests.intake import entries, logs
from robot.core import admission
from robot.core.admission import Admitted, Candidate, Versions
from robot.core.arrival import Arrival
from robot.core.context import Robot
from rules import addresses
from rules.findings import Finding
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
class Reading:
    """What was found in the files that came together."""

    offers: Sequence[Offer]
    damaged: Sequence[Finding] = ()
    """Logs that could not be read."""
    skipped: Sequence[Finding] = ()
    """Why other files were not used."""

    @property
    def has_logs(self) -> bool:
        return bool(self.offers or self.damaged)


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
    passed_over: Sequence[str] = ()
    """The file names of its earlier versions in the same mail."""

    @property
    def held(self) -> bool:
        return self.submission.hold == "held"

    @property
    def replaces(self) -> Submission | None:
        return self.earlier.submission if self.earlier and self.in_force else None

    @property
    def changes_nothing(self) -> bool:
        """Says whether it is a control log that came after a better one, which stays in force."""
        displaced_none = self.earlier is not None and not self.in_force and not self.held
        return displaced_none and self.submission.status == Status.CONTROL

    @property
    def lines_to_fill(self) -> list[str]:
        """Lists the lines of a reply that would mend it, with a bare `Key=` where only the entrant knows."""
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


def distinct(sent: Iterable[File]) -> list[File]:
    """Takes a file that was sent twice once, in its last place."""
    last = {file.data: (place, file) for place, file in enumerate(sent)}
    return [file for _, file in sorted(last.values(), key=lambda placed: placed[0])]


def set_aside(robot: Robot, arrival: Arrival, offer: Offer) -> None:
    """Stores a station's log that is never to count."""
    _store(robot, offer, Origin.MAIL, arrival.arrived, arrival, inert=True)


def take(robot: Robot, arrival: Arrival, offer: Offer) -> Taken:
    """Stores a station's log and admits it. Call it in a transaction."""
    judgement, contest = offer.judgement, offer.judgement.contest
    closed = contest is not None and finals.is_final(robot.db, contest.id)
    if contest is None or closed or not judgement.station:
        stored = _store(robot, offer, Origin.MAIL, arrival.arrived, arrival, inert=True, closed=closed)
        return Taken(stored, judgement, closed=closed)

    owner = holds.Owner(entries.DESK, contest.id, judgement.station, judgement.log.band or "")
    vouched = arrival.arrived <= contest.deadline or _was_on_file(robot, owner, arrival.sender, contest)
    earlier, is_first = entries.leading(robot, contest, judgement.station, judgement.log.band)
    stored = _store(robot, offer, Origin.MAIL, arrival.arrived, arrival, vouched=vouched)
    offered = Taken(stored, judgement, earlier)
    return admit(robot, arrival, offered, owner, is_first=is_first, also_its_own=_named_in(judgement))


def admit(
    robot: Robot,
    arrival: Arrival,
    offered: Taken,
    owner: holds.Owner,
    *,
    is_first: bool,
    also_its_own: Sequence[str] = (),
    hold_kind: str = submissions.HOLD_KIND,
    make_inert: Callable[[Database, int], None] = submissions.make_inert,
    get: Callable[[Database, int], Submission] = submissions.get,
) -> Taken:
    """Puts a stored log before the admission, and lets it count, wait or lie without effect as that says."""
    stored, judgement, earlier = offered.submission, offered.judgement, offered.earlier
    displaces = earlier is None or precedence(stored) > precedence(earlier.submission)
    candidate = Candidate(
        owner,
        hold_kind,
        stored.id,
        stored.qsos,
        is_first=is_first,
        also_its_own=also_its_own,
        instead_of=earlier.submission.qsos if earlier else None,
        matters=displaces and bool(owner.part),
        by_call=True,
        versions=Versions(
            lambda held: precedence(stored) > precedence(get(robot.db, held)),
            lambda held: make_inert(robot.db, held),
        ),
    )
    admitted = admission.admit(robot, arrival, candidate)
    if admitted is Admitted.HELD:
        return Taken(replace(stored, hold="held"), judgement, earlier)
    if admitted is Admitted.IGNORED:
        make_inert(robot.db, stored.id)
        return Taken(replace(stored, inert=True), judgement, earlier)
    entries.changed(robot, owner.scope)
    return Taken(stored, judgement, earlier, in_force=displaces, new_address=admitted is Admitted.NEW_PART)


def store_imported(robot: Robot, offer: Offer, origin: Origin, *, inert: bool = False) -> Submission:
    """Stores a log that has no sender, as arrived now."""
    return _store(robot, offer, origin, robot.now(), inert=inert)


def _was_on_file(robot: Robot, owner: holds.Owner, sender: str, contest: Contest) -> bool:
    """Says whether the sender was on file in time: a late first log cannot vouch for itself."""
    rows = holds.on_file(robot.db, owner)
    return any(row.address == sender and (row.by_manager or row.since <= contest.deadline) for row in rows)


def _named_in(judgement: Judgement) -> list[str]:
    """Gives the address in the log's RHBBS, if there is one."""
    address = addresses.parse(judgement.log.field("RHBBS"))
    return [address] if address else []


def _store(
    robot: Robot,
    offer: Offer,
    origin: Origin,
    arrived: datetime,
    arrival: Arrival | None = None,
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
        inbound=arrival.id if arrival else None,
        origin=origin,
        sender=arrival.sender if arrival else "",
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
