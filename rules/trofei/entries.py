"""Which of a station's submissions is in force (§11, §12)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from rules.radio import band
from rules.trofei.calendar import Contest
from rules.trofei.intake import Status


class Origin(StrEnum):
    MAIL = "mail"
    IMPORT = "import"
    CHECK_ONLY = "check-only"
    """Imported to confirm others' QSOs. It is no entry."""


class Submission(Struct, frozen=True):
    id: int
    """The receipt number."""
    inbound: int | None
    origin: Origin
    sender: str
    arrived: datetime
    file: int
    file_name: str
    position: int
    """Which of the file's logs."""
    amends: int | None
    changes: dict[str, str]
    """Header values that replace the file's, those of earlier amendments included."""
    contest: str | None
    station: str
    call: str
    band: str | None
    category: str | None
    status: Status
    reasons: tuple[str, ...]
    """The codes of what made it rejected or a control log."""
    qsos: int
    score: int
    """Before any cross-check."""
    claimed: int | None
    inert: bool
    """Kept, but never in force: withdrawn, for a closed contest, or a stranger's that replaced nothing."""
    vouched: bool
    """False for a late log from an address not on file: it confirms QSOs but voids none."""
    hold: str | None = None
    """The state of its hold, if it was ever held."""

    @property
    def counts(self) -> bool:
        return not self.inert and self.hold in (None, "released")

    @property
    def slot(self) -> tuple[str, str | None]:
        return self.station, self.band


@dataclass(frozen=True)
class Entry:
    """A station on a band, and the log in force for it."""

    submission: Submission
    status: Status
    category: str | None
    reasons: tuple[str, ...]
    """Those of the submission, and `uncorrected` or `made-control`."""
    held: tuple[Submission, ...] = ()

    @property
    def station(self) -> str:
        return self.submission.station

    @property
    def call(self) -> str:
        return self.submission.call

    @property
    def band(self) -> str | None:
        return self.submission.band

    @property
    def check_only(self) -> bool:
        return self.submission.origin == Origin.CHECK_ONLY


def precedence(submission: Submission) -> tuple[int, datetime, int]:
    """§11, §12: returns the key that orders a station's submissions; the greatest is in force.

    Only an accepted or a requested control log, in time, displaces its like. Of rejected logs, one with the
    QSOs of other days comes last.
    """
    rank = 0 if submission.origin == Origin.CHECK_ONLY else tier(submission.status, submission.reasons)
    return rank, submission.arrived, submission.id


def tier(status: Status, reasons: Sequence[str]) -> int:
    """§12: ranks a log by its status. A later one displaces only those of its tier or below."""
    if status == Status.REJECTED:
        return 1 if "qso-dates" in reasons else 2
    return 3 if status == Status.CONTROL and ("requested" not in reasons or "late" in reasons) else 4


def supersedes(other: Submission, log: Submission) -> bool:
    """Tells whether `other` has taken the place of `log`, so that there is no point in mending that."""
    if log.status == Status.REJECTED and _is_stopgap(other):
        return False
    return other.id > log.id and precedence(other) > precedence(log)


def _is_stopgap(submission: Submission) -> bool:
    """§12: tells whether this is a control log that its sender did not ask for, or sent late."""
    return tier(submission.status, submission.reasons) == 3


def resolve(submissions: Sequence[Submission], contest: Contest, now: datetime) -> list[Entry]:
    """§11, §12: makes one entry per station and band of the submissions, sorted by band and call.

    An entry is `held` only if nothing else came.
    """
    moved = _moved_away(submissions)
    slots: dict[tuple[str, str | None], list[Submission]] = defaultdict(list)
    for submission in submissions:
        if (
            submission.station
            and submission.id not in moved
            and (submission.counts or submission.hold == "held")
        ):
            slots[submission.slot].append(submission)
    entries = [_entry(group, contest, now) for group in slots.values()]
    latest = {s.station: s.id for s in sorted(submissions, key=lambda s: s.id) if s.counts}
    # A log with a wrong band is forgotten once its station sends another.
    kept = (
        e for e in entries if e.band in contest.bands or e.held or latest.get(e.station) == e.submission.id
    )
    return sorted(kept, key=lambda entry: (band.order(entry.band) if entry.band else -1, entry.station))


def _moved_away(submissions: Iterable[Submission]) -> set[int]:
    """Returns the ids of the versions of a log that an amendment has moved to another call or band."""
    by_id = {submission.id: submission for submission in submissions}
    moved = set()
    for child in by_id.values():
        parent = by_id.get(child.amends or 0)
        while parent and child.counts:
            if parent.slot != child.slot and precedence(child) > precedence(parent):
                moved.add(parent.id)
            parent = by_id.get(parent.amends or 0)
    return moved


def _entry(group: list[Submission], contest: Contest, now: datetime) -> Entry:
    held = tuple(submission for submission in group if submission.hold == "held")
    counting = sorted((submission for submission in group if submission.counts), key=precedence)
    if not counting:
        return Entry(held[-1], Status.HELD, held[-1].category, held[-1].reasons, held)
    best = counting[-1]
    status, reasons = best.status, best.reasons
    if status == Status.REJECTED and now > contest.deadline and best.band:
        status, reasons = Status.CONTROL, (*reasons, "uncorrected")
    category = best.category
    if category is None and status == Status.CONTROL:
        category = next((s.category for s in reversed(counting) if s.category), None)
    return Entry(best, status, category, reasons, held)
