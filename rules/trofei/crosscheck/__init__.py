"""§13: compares the logs of a contest with each other. docs/crosscheck.md explains the method."""

from collections import Counter
from collections.abc import Iterable
from itertools import groupby

from msgspec.structs import replace

from rules.radio import band, call
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck import misfiled, proof, verdicts
from rules.trofei.crosscheck.lines import Station
from rules.trofei.crosscheck.model import CheckedLog, CheckedQso, Entrant

__all__ = ["CheckedLog", "CheckedQso", "Entrant", "crosscheck"]


def crosscheck(entrants: Iterable[Entrant], contest: Contest) -> list[CheckedLog]:
    """Every log with its verdicts, by band and call. A station may have one log on each band.

    A log of another period is judged alone: it voids and confirms nothing.
    """
    usable: list[Entrant] = []
    checked: list[CheckedLog] = []
    for entrant in entrants:
        if why := misfiled.other_period(entrant.log, contest):
            checked += (replace(each, unusable=why) for each in _compared([entrant], contest))
        else:
            usable.append(entrant)
    checked += _compared(usable, contest)
    return sorted(checked, key=lambda each: (band.order(each.log.band or ""), call.base(each.log.call)))


def _compared(entrants: Iterable[Entrant], contest: Contest) -> list[CheckedLog]:
    stations = [Station(entrant, contest) for entrant in entrants]
    stations.sort(key=lambda station: (band.order(station.band), station.call))
    logs_with: Counter[str] = Counter()
    for station in stations:
        logs_with.update({station.call, *(line.worked for line in station.lines)})
    checked = []
    for _, group in groupby(stations, key=lambda station: station.band):
        on_band = _by_call(group)
        proof.pair(on_band, contest.book.crosscheck)
        checked += verdicts.judge(on_band, logs_with, contest.book)
    return checked


def _by_call(stations: Iterable[Station]) -> dict[str, Station]:
    by_call: dict[str, Station] = {}
    for station in stations:
        if by_call.setdefault(station.call, station) is not station:
            raise ValueError(f"{station.call} has two logs on {station.band}")
    return by_call
