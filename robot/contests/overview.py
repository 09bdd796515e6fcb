"""The Trofei in the digest: logs, provisional results and coming dates."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256

from robot.contests.intake import entries
from robot.contests.listeners import entries as swl_entries
from robot.contests.publication import standings
from robot.core.context import Robot
from rules.dates import end_of_day
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry
from rules.trofei.intake import Status
from rules.trofei.rankings.model import Kind, Ranking
from storage import digests, finals, publications

_LINGERS = timedelta(days=15)
"""How long a contest that nobody publishes stays in the digest, after its results were due."""
_LOOKS_AHEAD = timedelta(days=70)


@dataclass(frozen=True)
class Row:
    band: str | None
    category: str | None
    status: Status
    count: int


@dataclass(frozen=True)
class Logs:
    contest: Contest
    entries: list[Entry]

    @property
    def totals(self) -> list[tuple[Status, int]]:
        counts = Counter(entry.status for entry in self.entries)
        return [(status, counts[status]) for status in Status if counts[status]]

    @property
    def rows(self) -> list[Row]:
        """Counts the entries by band, category and status. They come in the order of their bands."""
        bands = list(dict.fromkeys(entry.band for entry in self.entries))
        counts = Counter((entry.band, entry.category, entry.status) for entry in self.entries)
        rows = (Row(*key, count) for key, count in counts.items())
        return sorted(rows, key=lambda row: (bands.index(row.band), row.category or "", row.status))

    def calls_since(self, since: datetime | None) -> list[str]:
        return sorted({e.call for e in self.entries if since is None or e.submission.arrived > since})

    @property
    def mark(self) -> str:
        state = repr([(entry.submission.id, entry.status, entry.category) for entry in self.entries])
        return f"logs:{self.contest.id}:{sha256(state.encode()).hexdigest()[:16]}"


@dataclass(frozen=True)
class Date:
    when: datetime
    what: str
    """`start`, `deadline`, `results`, `corrections` or `ceremony`."""
    name: str = ""
    mark: str = ""
    """Set when it is news that the date is near or past."""


def results_due(contest: Contest) -> datetime:
    """Says by when a contest's results must be published (§21.1)."""
    return contest.deadline + timedelta(days=contest.book.calendar.results_days)


def in_hand(robot: Robot, concerns: Callable[[str], bool]) -> list[Logs]:
    """Lists the contests that have logs and are neither final nor long forgotten."""
    found = []
    for contest in robot.calendar.around(robot.now()):
        if not concerns(contest.id) or finals.is_final(robot.db, contest.id):
            continue
        arrived = digests.last_arrival(robot.db, contest.id)
        is_recent = arrived and robot.now() <= max(arrived, results_due(contest)) + _LINGERS
        if is_recent or publications.latest(robot.db, contest.id):
            every = (*entries.of_contest(robot, contest), *swl_entries.of_contest(robot, contest))
            if listed := [entry for entry in every if not entry.check_only]:
                found.append(Logs(contest, listed))
    return found


def awaits_results(robot: Robot, contest: Contest) -> bool:
    is_time = contest.deadline < robot.now() <= results_due(contest) + _LINGERS
    return is_time and not publications.latest(robot.db, contest.id)


def provisional(robot: Robot, contest: Contest) -> list[Ranking]:
    rankings = standings.current(robot, contest.id).rankings
    return [each for each in rankings if each.kind in (Kind.CATEGORY, Kind.OVERALL, Kind.SWL) and each.places]


def dates(robot: Robot, concerns: Callable[[str], bool], with_logs: list[Logs]) -> list[Date]:
    now, found = robot.now(), []
    coming = [c for c in robot.calendar.around(now) if concerns(c.id) and now <= c.deadline]
    for contest in coming[:1] + [c for c in coming[1:] if c.start <= now + _LOOKS_AHEAD]:
        found += [Date(contest.start, "start", contest.name)] if now < contest.start else []
        found.append(Date(contest.deadline, "deadline", contest.name))
    for contest in (logs.contest for logs in with_logs):
        if now <= contest.deadline or awaits_results(robot, contest):
            found.append(Date(results_due(contest), "results", contest.name, _warning(robot, contest)))
    for edition in publications.not_final(robot.db):
        if concerns(edition.scope) and now <= edition.open_until:
            found.append(Date(edition.open_until, "corrections", edition.scope))
    ceremony = robot.settings.prizes
    if ceremony.ceremony_date and now.date() <= ceremony.ceremony_date:
        found.append(Date(end_of_day(ceremony.ceremony_date), "ceremony", ceremony.ceremony_place))
    return sorted(found, key=lambda date: date.when)


def _warning(robot: Robot, contest: Contest) -> str:
    days_left = (results_due(contest).date() - robot.now().date()).days
    if days_left < 0:
        return f"results-late:{contest.id}"
    return f"results-soon:{contest.id}" if days_left <= robot.settings.schedule.results_warning_days else ""
