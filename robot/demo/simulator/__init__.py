"""Plays a contest among made-up stations, and plants mistakes whose verdicts are known.

    contest = books.trofei().contest("2026-05")
    for log in simulate(contest, make_stations(40), qsos=1200):
        Path(log.file_name).write_bytes(log.data)

The same arguments give the same logs. A call that belongs to a real station does so by chance.
"""

from collections import Counter
from collections.abc import Sequence
from random import Random

from robot.demo.simulator import expected, mistakes
from robot.demo.simulator.air import Air
from robot.demo.simulator.edi import SimulatedLog, write
from robot.demo.simulator.stations import Station, make_stations
from rules.trofei.calendar import Contest

__all__ = ["SimulatedLog", "Station", "make_stations", "simulate"]

# How busy each band is, from the contest's lowest up.
_TRAFFIC = (1.0, 0.3, 0.1, 0.03)


def simulate(
    contest: Contest,
    stations: Sequence[Station],
    *,
    qsos: int,
    seed: int = 1,
    mistake_rate: float = 0.04,
    faulty_logs: bool = True,
) -> list[SimulatedLog]:
    """Makes the logs of those of `stations` that send one, with about `qsos` QSOs in all.

    `mistake_rate` is the share of the QSOs between two entrants that go wrong; every kind is planted once
    if the contest is large enough. With `faulty_logs`, the lowest band also has a log in local time, one
    a day off, one with its serial columns swapped and one with the wrong locator.
    """
    random = Random(f"{seed} {contest.id}")
    traffic = dict(zip(contest.bands, _TRAFFIC, strict=False))
    taken = {station.base for station in stations}
    bands = []
    for rank, (band, share) in enumerate(traffic.items()):
        air = Air(contest, band, [station for station in stations if station.bands > rank], random)
        air.play(round(qsos * share / sum(traffic.values())))
        mistakes.plant(air, taken, mistake_rate, faulty_logs=faulty_logs and rank == 0)
        air.number_the_qsos()
        mistakes.undo_invisible_swap(air)
        bands.append(air)
    logbooks = [logbook for air in bands for logbook in air.entrants if logbook.written]
    logs_with = Counter(call for logbook in logbooks for call in expected.calls_in(logbook))
    return [write(logbook, contest, expected.verdicts(logbook, contest, logs_with)) for logbook in logbooks]
