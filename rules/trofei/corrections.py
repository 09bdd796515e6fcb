"""Gives the reader of a late check report time to ask for a correction (§11.4c)."""

from datetime import datetime, timedelta

from rules.dates import end_of_day

FAIR_TIME = timedelta(days=5)
"""The least that a check report gives its reader, from the end of the day on which it leaves."""


def last_moment(open_until: datetime, report_left: datetime | None) -> datetime:
    """Returns the end of the time for corrections, which a report that left late puts off."""
    return max(open_until, end_of_day(report_left.date()) + FAIR_TIME) if report_left else open_until


def leave_by(open_until: datetime) -> datetime:
    """Returns the last moment at which a report that names this deadline may leave as it is."""
    return open_until - FAIR_TIME
