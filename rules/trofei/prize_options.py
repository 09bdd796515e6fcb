"""What a winner can choose, and until when (§19)."""

from datetime import datetime, timedelta
from enum import StrEnum

from rules.dates import end_of_day


class Option(StrEnum):
    COLLECT = "a"
    DELEGATE = "b"
    SHIP = "c"
    DECLINE = "d"


def last_moment(sent: datetime, days: int) -> datetime:
    """Gives the end of the time to answer (§19): for a request sent on 17 October, that of 1 November."""
    return end_of_day(sent.date() + timedelta(days=days))
