"""The right verdict on each simulated QSO, from what really happened and not from the logs."""

from collections.abc import Mapping
from datetime import timedelta

from robot.demo.simulator.air import Logbook, Record
from rules.radio import call
from rules.trofei.calendar import Contest
from rules.trofei.points import QsoVerdict


def calls_in(logbook: Logbook) -> set[str]:
    return {logbook.station.base, *(call.base(record.call) for record in logbook.written)}


def verdicts(logbook: Logbook, contest: Contest, logs_with: Mapping[str, int]) -> list[QsoVerdict]:
    """Gives the verdict that each written record should get."""
    records = logbook.written
    minutes = (contest.end - contest.start) // timedelta(minutes=1)
    too_late = _after_six_hours(records, contest) if logbook.stint else set()

    def verdict(record: Record) -> QsoVerdict:
        if record.verdict:
            return record.verdict
        if not 0 <= record.logged_minute < minutes:
            return QsoVerdict.OUT_OF_PERIOD
        if record in too_late:
            return QsoVerdict.OUTSIDE_SIX_HOURS
        partner = record.other.logbook
        if not partner.station.sends_log:
            return QsoVerdict.UNCHECKED if logs_with[partner.station.base] > 1 else QsoVerdict.UNIQUE
        if logbook.minutes_ahead and not partner.minutes_ahead:
            return QsoVerdict.WRONG_TIME
        if logbook.swapped_serials and record.sent_serial != record.serial:
            return QsoVerdict.WRONG_SERIAL
        return QsoVerdict.CONFIRMED

    return [verdict(record) for record in records]


def _after_six_hours(records: list[Record], contest: Contest) -> set[Record]:
    """Finds the records past the six hours of §4.2, with a stopwatch that is stopped once."""
    rules = contest.book.points
    used, paused, late = 0, False, set()
    for before, record in zip([records[0], *records], records, strict=False):
        gap = record.minute - before.minute
        if gap >= rules.pause_minutes and not paused:
            paused = True
        else:
            used += gap
        if used >= rules.window_minutes:
            late.add(record)
    return late
