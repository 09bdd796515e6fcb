"""§13: the verdict on each paired or unpaired line. Only the station that made a mistake loses the QSO."""

from collections.abc import Mapping

from rules.radio import locator
from rules.trofei.book import Crosscheck, Rulebook
from rules.trofei.crosscheck.lines import (
    Line,
    Station,
    minutes_apart,
    miscopied_locator,
    miscopied_report,
    miscopied_serial,
)
from rules.trofei.crosscheck.model import CheckedLog, CheckedQso, Field
from rules.trofei.points import SCORING, QsoVerdict

# Looking up an enum's member is slow, and nearly every QSO needs one of these.
_CONFIRMED, _UNCHECKED = QsoVerdict.CONFIRMED, QsoVerdict.UNCHECKED


def judge(stations: Mapping[str, Station], logs_with: Mapping[str, int], book: Rulebook) -> list[CheckedLog]:
    """`logs_with` says how many logs of the contest, on any band, have each call."""
    return [_judge_log(station, stations, logs_with, book) for station in stations.values()]


def _judge_log(
    station: Station, stations: Mapping[str, Station], logs_with: Mapping[str, int], book: Rulebook
) -> CheckedLog:
    rules, km_per_degree = book.crosscheck, book.points.km_per_degree
    decided = dict.fromkeys(station.entrant.reinstated, QsoVerdict.REINSTATED)
    decided |= dict.fromkeys(station.entrant.voided, QsoVerdict.VOIDED)
    scored: set[str] = set()
    checked: dict[int, CheckedQso] = {}
    for line in station.lines:
        verdict = (
            (QsoVerdict.DUPE if line.worked in scored else decided.get(line.position))
            or line.fault
            or (_CONFIRMED if line.flawless else _by_partner(line, rules))
            or _unanswered(line, stations, logs_with)
        )
        if verdict in SCORING:
            scored.add(line.worked)
            line.points = _points(line, km_per_degree)
        checked[line.position] = _checked(line, verdict, stations, rules)
    in_order = tuple(map(checked.__getitem__, range(len(checked))))
    return CheckedLog(station.entrant, in_order, tuple(station.faults.values()))


def _by_partner(line: Line, rules: Crosscheck) -> QsoVerdict | None:
    """What the partner's line says, unless there is none that may be believed."""
    if line.partner is None:
        return None
    verdict = _compare(line, line.partner, rules)
    return verdict if verdict is QsoVerdict.CONFIRMED or line.partner.station.entrant.trusted else None


def confirms(sender: Line, line: Line, rules: Crosscheck, *, excused: bool) -> bool:
    """Says whether `sender` bears out `line`. If `excused`, a field that is faulty in its log is left out."""
    return _compare(line, sender, rules, excused=excused) is _CONFIRMED


def _compare(line: Line, sender: Line, rules: Crosscheck, *, excused: bool = True) -> QsoVerdict:
    station = sender.station
    faults = station.faults if excused else {}
    if line.worked != station.call or (rules.punish_missing_suffix and _dropped_suffix(line, station)):
        return QsoVerdict.WRONG_CALL
    if minutes_apart(line, sender) > rules.time_tolerance_minutes and Field.CLOCK not in faults:
        return QsoVerdict.WRONG_TIME
    if miscopied_locator(line, sender) and Field.LOCATOR not in faults:
        return QsoVerdict.WRONG_LOCATOR
    if miscopied_serial(line, sender) and Field.SERIALS not in faults:
        return QsoVerdict.WRONG_SERIAL
    if miscopied_report(line, sender):
        return QsoVerdict.WRONG_REPORT
    return QsoVerdict.CONFIRMED


def _dropped_suffix(line: Line, station: Station) -> bool:
    return station.signed not in (station.call, line.qso.call)


def _unanswered(line: Line, stations: Mapping[str, Station], logs_with: Mapping[str, int]) -> QsoVerdict:
    named = stations.get(line.worked)
    if named is None:
        return _UNCHECKED if logs_with[line.worked] > 1 else QsoVerdict.UNIQUE
    complete = named.entrant.trusted and not named.entrant.partial
    return QsoVerdict.NOT_IN_LOG if complete or named is line.station else QsoVerdict.UNCHECKED


def _points(line: Line, km_per_degree: float) -> int:
    """§10. A reinstated QSO that lacks a locator is measured to the one in the partner's log."""
    partner = line.partner
    if line.flawless and partner and partner.points:
        return partner.points
    here, there = line.station.locator, line.qso.locator
    if line.fault and not locator.is_valid(there):
        there = partner.station.locator if partner else ""
    return locator.qrb(here, there, km_per_degree) if here and there else 0


def _checked(
    line: Line, verdict: QsoVerdict, stations: Mapping[str, Station], rules: Crosscheck
) -> CheckedQso:
    other = line.partner
    if other is None:
        named = stations.get(line.worked)
        return CheckedQso(line.qso, verdict, line.points, named.entrant if named else None)
    theirs = None if line.flawless or other.partner is not line else _by_partner(other, rules)
    return CheckedQso(line.qso, verdict, line.points, other.station.entrant, other.qso, theirs)
