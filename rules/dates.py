"""What the regulations share about days and years."""

from calendar import monthrange
from collections.abc import Iterable
from datetime import UTC, date, datetime, time
from typing import Protocol, TypeVar


class _Yearly(Protocol):
    @property
    def year(self) -> int: ...


Book = TypeVar("Book", bound=_Yearly)


def end_of_day(day: date) -> datetime:
    """Returns 23:59:59 UTC of a day, which is when every deadline ends."""
    return datetime.combine(day, time(23, 59, 59), UTC)


def months_after(day: date, months: int) -> date:
    """Returns the same day so many months later, or that month's last day if it is shorter."""
    years, month = divmod(day.month - 1 + months, 12)
    year = day.year + years
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def edition(books: Iterable[Book], year: int) -> Book:
    """Picks a year's own rulebook, else the nearest earlier one, else the oldest."""
    ordered = sorted(books, key=lambda book: book.year)
    return next((book for book in reversed(ordered) if book.year <= year), ordered[0])
