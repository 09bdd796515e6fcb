"""Any IARU-style contest: the Trofei's cross-check without ARI's calendar, header and control-log rules."""

import re
from datetime import datetime, timedelta

from msgspec.structs import replace

from rules.config import Table
from rules.radio.log import Log
from rules.trofei.book import Crosscheck, Points, Rulebook
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.model import Entrant


class IaruBook(Table, frozen=True):
    """rules/books/iaru.toml explains each value."""

    six_hour_sections: tuple[str, ...]
    points: Points
    crosscheck: Crosscheck


def contest(book: IaruBook, trofei: Rulebook, start: datetime, end: datetime) -> Contest:
    """An end of 13:59 names the last minute, and one of 14:00 the first after it: they mean the same."""
    if end.second or end.minute % 5:
        end = end.replace(second=0, microsecond=0) + timedelta(minutes=1)
    rules = replace(trofei, points=book.points, crosscheck=book.crosscheck)
    return Contest(f"{start:%Y-%m}", "IARU", "", (), None, start, end, end, rules)


def entrant(log: Log, book: IaruBook) -> Entrant:
    words = re.findall(r"[A-Z0-9]+", log.field("psect").upper())
    return Entrant(log, six_hours=any(word in book.six_hour_sections for word in words))
