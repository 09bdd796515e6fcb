"""Finds the logs that are wrong as a whole, so that they do not cost their partners."""

from collections import Counter
from collections.abc import Collection, Iterable
from statistics import median_low

from rules.trofei.book import Crosscheck
from rules.trofei.crosscheck.lines import Line, Station, minutes_apart, miscopied_locator, miscopied_serial
from rules.trofei.crosscheck.model import Fault, Field

Pair = tuple[Line, Line]
"""A station's own line, and its partner's."""


def find(stations: Collection[Station], rules: Crosscheck) -> None:
    """Sets `faults`: the fields in which most of a log's paired QSOs contradict it."""
    suspects: dict[Field, dict[Station, list[Pair]]] = {field: {} for field in Field}
    for station in stations:
        station.faults = {}
        pairs = _doubtful_pairs(station)
        if pairs and (paired := _count_paired(station)) >= rules.faulty_minimum:
            for field, against in _contradictions(pairs, rules).items():
                if len(against) > rules.faulty_share * paired:
                    suspects[field][station] = against
    for field, found in suspects.items():
        for station, against in found.items():
            if not _is_echo(against, found):
                station.faults[field] = _fault(field, against, _count_paired(station))


def _doubtful_pairs(station: Station) -> list[Pair]:
    return [
        (line, partner)
        for line in station.lines
        if not line.flawless
        and (partner := line.partner)
        and partner.partner is line
        and partner.station.entrant.trusted
    ]


def _count_paired(station: Station) -> int:
    return sum(line.flawless for line in station.lines) + len(_doubtful_pairs(station))


def _contradictions(pairs: Iterable[Pair], rules: Crosscheck) -> dict[Field, list[Pair]]:
    clock, locator, serials = [], [], []
    for own, other in pairs:
        if minutes_apart(own, other) > rules.time_tolerance_minutes:
            clock.append((own, other))
        if miscopied_locator(other, own) and other.qso.locator:
            locator.append((own, other))
        if miscopied_serial(other, own) and other.received:
            serials.append((own, other))
    return {Field.CLOCK: clock, Field.LOCATOR: locator, Field.SERIALS: serials}


def _is_echo(against: list[Pair], suspects: dict[Station, list[Pair]]) -> bool:
    """A small log is sound if all who contradict it have the same fault, and more of it."""
    return all(len(suspects.get(other.station, ())) > len(against) for _, other in against)


def _fault(field: Field, against: list[Pair], paired: int) -> Fault:
    if field is Field.CLOCK:
        ahead = median_low((own.minute or 0) - (other.minute or 0) for own, other in against)
        return Fault(field, len(against), paired, minutes_ahead=ahead)
    if field is Field.LOCATOR:
        [(received, _)] = Counter(other.qso.locator for _, other in against).most_common(1)
        return Fault(field, len(against), paired, locator=received)
    return Fault(field, len(against), paired)
