"""The activators of a regions award and their logs (ARI 90 Anni, "Disposizioni operative")."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rules.awards.book import RegionsAward
from rules.awards.sasc import Sasc
from rules.dates import months_after
from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Qso

NO_TIME = -1


class Contact(NamedTuple):
    """A QSO of an activator. Two that are equal are one QSO sent twice."""

    call: str
    day: dt.date
    minute: int
    """Of the day, or NO_TIME."""
    band: str
    mode: str


@dataclass
class Sorted:
    contacts: dict[str, list[Contact]] = field(default_factory=dict)
    """By SASC."""
    lost: list[Finding] = field(default_factory=list)


def of(book: RegionsAward, register: Iterable[Sasc]) -> list[Sasc]:
    return [each for each in register if book.has_code(each.code)]


def log_due(book: RegionsAward, activator: Sasc) -> dt.date:
    """Returns the day an activator's log is due, in the month after its own (Disposizioni operative)."""
    return months_after(activator.last_day.replace(day=book.log_due_day), 1)


def is_on_air(book: RegionsAward, activator: Sasc, day: dt.date) -> bool:
    return activator.covers(day) and book.first_day <= day <= book.last_day


def day_of(qso: Qso) -> dt.date | None:
    if qso.time:
        return qso.time.date()
    try:
        return dt.date.fromisoformat((qso.extra or {}).get("QSO_DATE", "").strip())
    except ValueError:
        return None


def sort(book: RegionsAward, periods: Sequence[Sasc], qsos: Iterable[Qso]) -> Sorted:
    """Files each of a station's QSOs under the SASC that it held on that day, or says why it is lost."""
    result = Sorted()
    for qso in qsos:
        day = day_of(qso)
        period = next((each for each in periods if day and is_on_air(book, each, day)), None)
        station = call.base(call.normalise((qso.extra or {}).get("STATION_CALLSIGN", "")[:20]))
        if period and station not in ("", period.station):
            result.lost.append(Finding("other-station", qso.line, {"station": station}, qso.text))
        elif day and period and qso.band and book.has_band(qso.band):
            minute = qso.time.hour * 60 + qso.time.minute if qso.time else NO_TIME
            contact = Contact(call.base(qso.call), day, minute, qso.band, qso.mode)
            result.contacts.setdefault(period.code, []).append(contact)
        else:
            result.lost.append(_why_lost(book, qso, has_day=bool(day), in_period=bool(period)))
    return result


def _why_lost(book: RegionsAward, qso: Qso, *, has_day: bool, in_period: bool) -> Finding:
    if not has_day or not qso.band:
        missing = [name for name, known in (("day", has_day), ("band", qso.band)) if not known]
        return Finding("gaps", qso.line, {"missing": missing, "unread": {}}, qso.text)
    if not in_period:
        return Finding("off-the-air", qso.line, sent=qso.text)
    return Finding(
        "other-band", qso.line, {"lowest": book.lowest_band, "highest": book.highest_band}, qso.text
    )
