"""What a log scores by itself, before it is compared with the others (§3, §4.2, §10)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from itertools import pairwise

from rules.radio import band, call, locator
from rules.radio.log import Log, Qso
from rules.trofei.book import Points
from rules.trofei.calendar import Contest


class QsoVerdict(StrEnum):
    """§13. The first that applies is the QSO's."""

    DUPE = "dupe"
    INCOMPLETE = "incomplete"
    OUT_OF_PERIOD = "out-of-period"
    OUTSIDE_SIX_HOURS = "outside-six-hours"
    BAD_MODE = "bad-mode"
    ITALIAN_PORTABLE = "italian-portable"
    WRONG_CALL = "wrong-call"
    WRONG_TIME = "wrong-time"
    WRONG_LOCATOR = "wrong-locator"
    WRONG_SERIAL = "wrong-serial"
    WRONG_REPORT = "wrong-report"
    NOT_IN_LOG = "not-in-log"
    VOIDED = "voided"
    """By the manager."""
    REINSTATED = "reinstated"
    """By the manager."""
    CONFIRMED = "confirmed"
    UNCHECKED = "unchecked"
    UNIQUE = "unique"


SCORING = frozenset({QsoVerdict.CONFIRMED, QsoVerdict.UNCHECKED, QsoVerdict.UNIQUE, QsoVerdict.REINSTATED})


def missing_fields(qso: Qso) -> list[str]:
    """§1.1: lists what the QSO lacks of the minimum exchange."""
    present = {
        "call": qso.call,
        "time": qso.time,
        "report": qso.report,
        "serial": qso.serial,
        "locator": locator.is_valid(qso.locator),
    }
    return [name for name, value in present.items() if not value]


def allowed_modes(contest: Contest, band_name: str | None) -> frozenset[str]:
    """§3: returns the modes that score on a band of a contest. A QSO that names no mode counts."""
    if contest.modes is not None:
        return frozenset({"", *contest.modes})
    rules = contest.book.points
    fm = band_name is not None and band.order(band_name) >= band.order(rules.fm_from)
    return frozenset({"", *rules.modes, *(["FM"] if fm else [])})


def window_end(times: Iterable[datetime], rules: Points) -> datetime | None:
    """§4.2: returns the first minute after the six hours.

    The first long gap is the pause, and is not counted.
    """
    ordered = sorted(times)
    if not ordered:
        return None
    end = ordered[0] + timedelta(minutes=rules.window_minutes)
    for before, after in pairwise(ordered):
        if after - before >= timedelta(minutes=rules.pause_minutes):
            return end + (after - before) if before < end else end
    return end


def own_faults(log: Log, contest: Contest, *, six_hours: bool = False) -> list[QsoVerdict | None]:
    """§13: returns, for each QSO, the verdict that it earns whatever the other logs say, or None.

    A repeat that is not marked D is left to the caller: it is a dupe only if the earlier QSO scored.
    """
    rules = contest.book.points
    start, end = contest.start, contest.end
    closes = end
    if six_hours:
        closes = window_end((q.time for q in log.qsos if q.time and start <= q.time < end), rules) or end
    modes = allowed_modes(contest, log.band)

    def fault(qso: Qso) -> QsoVerdict | None:
        if qso.dupe:
            return QsoVerdict.DUPE
        if not (qso.time and qso.call and qso.report and qso.serial and locator.is_valid(qso.locator)):
            return QsoVerdict.INCOMPLETE
        if not start <= qso.time < end:
            return QsoVerdict.OUT_OF_PERIOD
        if qso.time >= closes:
            return QsoVerdict.OUTSIDE_SIX_HOURS
        if qso.mode not in modes:
            return QsoVerdict.BAD_MODE
        if not rules.italian_portable_scores and call.is_italian_portable(qso.call):
            return QsoVerdict.ITALIAN_PORTABLE
        return None

    return [fault(qso) for qso in log.qsos]


def in_time_order(log: Log) -> list[int]:
    """Lists the positions in `log.qsos`, earliest first; QSOs without a time come last."""
    qsos = log.qsos
    timed = sorted((qso.time, at) for at, qso in enumerate(qsos) if qso.time)
    return [at for _, at in timed] + [at for at, qso in enumerate(qsos) if not qso.time]


@dataclass(frozen=True)
class Scored:
    qso: Qso
    fault: QsoVerdict | None
    points: int


def score_alone(log: Log, contest: Contest, *, six_hours: bool = False) -> list[Scored]:
    """§10: scores each QSO as if every partner confirmed it. Claimed points are never trusted."""
    faults = own_faults(log, contest, six_hours=six_hours)
    worked: set[str] = set()
    for at in in_time_order(log):
        station = call.base(log.qsos[at].call)
        if station in worked:
            faults[at] = QsoVerdict.DUPE
        elif faults[at] is None:
            worked.add(station)
    located = locator.is_valid(log.locator)
    km = contest.book.points.km_per_degree
    return [
        Scored(qso, fault, locator.qrb(log.locator, qso.locator, km) if located and fault is None else 0)
        for qso, fault in zip(log.qsos, faults, strict=True)
    ]
