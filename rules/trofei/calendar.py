"""When each contest runs, and when its logs are due (§2, §11.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import cached_property

from rules.dates import edition, end_of_day
from rules.scope import TROFEI, Scope
from rules.trofei.book import ContestRules, Rulebook

_SATURDAY = 5
YEARS = range(1950, 3000)


@dataclass(frozen=True)
class Contest:
    id: str
    """`YYYY-MM`."""
    name: str
    organiser: str
    bands: tuple[str, ...]
    modes: tuple[str, ...] | None
    """The only modes that count, in a contest that restricts them."""
    start: datetime
    end: datetime
    """The first minute that is no longer in the contest."""
    deadline: datetime
    """The last second at which a log is in time."""
    book: Rulebook

    @cached_property
    def scope(self) -> Scope:
        return Scope.of(self.id)

    @property
    def year(self) -> int:
        return self.scope.season

    @cached_property
    def days(self) -> tuple[date, date]:
        return self.start.date(), (self.end - timedelta(minutes=1)).date()

    def includes_day(self, day: date) -> bool:
        first, last = self.days
        return first <= day <= last


class ContestCalendar:
    """The contests of any year, from the rulebooks at hand."""

    def __init__(self, books: Sequence[Rulebook]) -> None:
        self._books = tuple(books)
        self._seasons: dict[int, tuple[Contest, ...]] = {}

    def book(self, year: int) -> Rulebook:
        return edition(self._books, year)

    def season(self, year: int) -> tuple[Contest, ...]:
        if year not in YEARS:
            return ()
        if year not in self._seasons:
            book = self.book(year)
            ordered = sorted(book.contests, key=lambda rules: rules.month)
            self._seasons[year] = tuple(_contest(book, rules, year) for rules in ordered)
        return self._seasons[year]

    def contest(self, contest_id: str) -> Contest | None:
        scope = Scope.parse(contest_id)
        return next((c for c in self.season(scope.season) if c.scope == scope), None) if scope else None

    def on(self, day: date) -> Contest | None:
        return next((contest for contest in self.season(day.year) if contest.includes_day(day)), None)

    def around(self, now: datetime) -> list[Contest]:
        """Lists the contests of last year, this year and the next, in order."""
        return [contest for year in range(now.year - 1, now.year + 2) for contest in self.season(year)]

    def latest(self, now: datetime) -> Contest | None:
        """Returns the last contest to have started."""
        return next((contest for contest in reversed(self.around(now)) if contest.start <= now), None)


def _contest(book: Rulebook, rules: ContestRules, year: int) -> Contest:
    first = date(year, rules.month, 1)
    saturday = first + timedelta(days=(_SATURDAY - first.weekday()) % 7)
    if rules.saturday and rules.saturday.year == year:
        saturday = rules.saturday
    due = saturday + timedelta(days=1 + book.calendar.log_days)
    if rules.deadline and rules.deadline.year == year:
        due = rules.deadline
    start = datetime.combine(saturday, book.calendar.starts, UTC)
    return Contest(
        id=str(Scope(TROFEI, year, f"{rules.month:02}")),
        name=rules.name,
        organiser=rules.organiser,
        bands=rules.bands,
        modes=rules.modes,
        start=start,
        end=start + timedelta(hours=book.calendar.hours),
        deadline=end_of_day(due),
        book=book,
    )
