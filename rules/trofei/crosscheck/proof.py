"""Anyone can send a log under any call, so a log voids nothing until another sender's log bears it out."""

from collections.abc import Container

from msgspec.structs import replace

from rules.trofei.book import Crosscheck
from rules.trofei.crosscheck import pairing, verdicts
from rules.trofei.crosscheck.lines import Station


def pair(stations: pairing.Stations, rules: Crosscheck) -> None:
    """Pairs the lines of one band, and marks the logs that are unproven.

    At first no fault excuses a difference, since made-up logs can make a sound one look faulty. The faults
    that the proven logs then show do excuse it.
    """
    pairing.pair(stations, rules)
    witnesses = {station for station in stations.values() if station.entrant.trusted}
    unproven = {station for station in witnesses if station.entrant.needs_proof}
    for excused in (False, True):
        before = unproven
        unproven = {each for each in before if not _is_borne_out(each, witnesses, rules, excused=excused)}
        if unproven == before if excused else not unproven:
            return
        for station in before:
            doubted = station in unproven
            station.entrant = replace(station.entrant, trusted=not doubted, unproven=doubted)
        for station in stations.values():
            station.unpair()
        pairing.pair(stations, rules)


def _is_borne_out(
    station: Station, witnesses: Container[Station], rules: Crosscheck, *, excused: bool
) -> bool:
    return any(
        partner.station in witnesses
        and station.entrant.sent_by.isdisjoint(partner.station.entrant.sent_by)
        and verdicts.confirms(partner, line, rules, excused=excused)
        for line in station.lines
        if line.fault is None and (partner := line.partner)
    )
