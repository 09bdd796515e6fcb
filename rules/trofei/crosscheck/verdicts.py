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
from rules.trofei.points import SCORING, Verdict


def judge(stations: Mapping[str, Station], logs_with: Mapping[str, int], book: Rulebook) -> list[CheckedLog]:
    """`logs_with` says how many logs of the contest, on any band, have each call."""
    for station in stations.values():
        _judge_log(station, stations, logs_with, book)
    return [_checked(station, stations) for station in stations.values()]


def _judge_log(
    station: Station, stations: Mapping[str, Station], logs_with: Mapping[str, int], book: Rulebook
) -> None:
    decided = dict.fromkeys(station.entrant.reinstated, Verdict.REINSTATED)
    decided |= dict.fromkeys(station.entrant.voided, Verdict.VOIDED)
    confirmed = Verdict.CONFIRMED  # looking up an enum's member is slow, and this loop is the busiest
    scored: set[str] = set()
    for line in station.lines:
        if line.worked in scored:
            line.verdict = Verdict.DUPE
            continue
        line.verdict = (
            decided.get(line.qso.line)
            or line.fault
            or (confirmed if line.flawless else _by_partner(line, book.crosscheck))
            or _unanswered(line, stations, logs_with)
        )
        if line.verdict in SCORING:
            scored.add(line.worked)
            line.points = _points(line, book.points.km_per_degree)


def _by_partner(line: Line, rules: Crosscheck) -> Verdict | None:
    """What the partner's line says, unless there is none that may be believed."""
    if line.partner is None:
        return None
    verdict = _compare(line, line.partner, rules)
    return verdict if verdict is Verdict.CONFIRMED or line.partner.station.entrant.trusted else None


def _compare(line: Line, sender: Line, rules: Crosscheck) -> Verdict:
    station = sender.station
    if line.worked != station.call or (rules.punish_missing_suffix and _dropped_suffix(line, station)):
        return Verdict.WRONG_CALL
    if minutes_apart(line, sender) > rules.time_tolerance_minutes and Field.CLOCK not in station.faults:
        return Verdict.WRONG_TIME
    if miscopied_locator(line, sender) and Field.LOCATOR not in station.faults:
        return Verdict.WRONG_LOCATOR
    if miscopied_serial(line, sender) and Field.SERIALS not in station.faults:
        return Verdict.WRONG_SERIAL
    if miscopied_report(line, sender):
        return Verdict.WRONG_REPORT
    return Verdict.CONFIRMED


def _dropped_suffix(line: Line, station: Station) -> bool:
    return station.signed not in (station.call, line.qso.call)


def _unanswered(line: Line, stations: Mapping[str, Station], logs_with: Mapping[str, int]) -> Verdict:
    named = stations.get(line.worked)
    if named is None:
        return Verdict.UNCHECKED if logs_with[line.worked] > 1 else Verdict.UNIQUE
    complete = named.entrant.trusted and not named.entrant.partial
    return Verdict.NOT_IN_LOG if complete or named is line.station else Verdict.UNCHECKED


def _points(line: Line, km_per_degree: float) -> int:
    """§10. A reinstated QSO that lacks a locator is measured to the one in the partner's log."""
    partner = line.partner
    if line.flawless and partner and partner.points:
        return partner.points
    here, there = line.station.locator, line.qso.locator
    if line.fault and not locator.is_valid(there):
        there = partner.station.locator if partner else ""
    return locator.qrb(here, there, km_per_degree) if here and there else 0


def _checked(station: Station, stations: Mapping[str, Station]) -> CheckedLog:
    qsos = []
    for line in station.as_logged:
        assert line.verdict
        if other := line.partner:
            theirs = other.verdict if other.partner is line else None
            qsos.append(
                CheckedQso(line.qso, line.verdict, line.points, other.station.entrant, other.qso, theirs)
            )
        else:
            named = stations.get(line.worked)
            qsos.append(CheckedQso(line.qso, line.verdict, line.points, named.entrant if named else None))
    return CheckedLog(station.entrant, tuple(qsos), tuple(station.faults.values()))
