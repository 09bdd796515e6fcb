"""The simulator knows what it planted; the cross-check must find all of it and nothing else."""

import random

import pytest

from robot.demo.simulator import make_stations, mistakes, simulate
from robot.readers.logs import read_logs
from robot.rulebooks import books
from rules.trofei.crosscheck import Entrant, crosscheck
from rules.trofei.points import QsoVerdict

EDITIONS = books.trofei()


def entrants(simulated):
    return [Entrant(read_logs(log.data)[0], six_hours=log.category in ("59", "60")) for log in simulated]


@pytest.fixture(scope="module")
def may():
    return simulate(EDITIONS.contest("2026-05"), make_stations(60), qsos=3000)


@pytest.mark.parametrize(
    ("contest_id", "stations", "qsos", "seed"),
    [("2026-05", 60, 3000, 1), ("2026-06", 40, 1500, 2), ("2026-09", 150, 6000, 3), ("2026-11", 12, 200, 0)],
)
def test_every_planted_mistake_is_found_and_no_clean_qso_is_lost(contest_id, stations, qsos, seed):
    contest = EDITIONS.contest(contest_id)
    simulated = simulate(contest, make_stations(stations, seed=seed), qsos=qsos, seed=seed, mistake_rate=0.15)
    result = {(each.log.call, each.log.band): each for each in crosscheck(entrants(simulated), contest)}
    for log in simulated:
        checked = result[log.station.call, log.band]
        assert {each.qso.line: each.verdict for each in checked.qsos} == log.verdicts
        assert checked.score == log.score
        assert bool(checked.faults) == bool(log.fault)


def test_every_kind_of_mistake_and_verdict_occurs(may):
    assert len({kind for log in may for kind in log.mistakes.values()}) == len(mistakes.KINDS)
    assert sorted(log.fault for log in may if log.fault) == sorted(mistakes.FAULTS)
    by_the_manager = {QsoVerdict.VOIDED, QsoVerdict.REINSTATED}
    assert {verdict for log in may for verdict in log.verdicts.values()} == set(QsoVerdict) - by_the_manager


def test_the_order_of_the_logs_changes_nothing(may):
    logs = entrants(may)
    shuffled = random.Random(1).sample(logs, len(logs))
    assert crosscheck(shuffled, EDITIONS.contest("2026-05")) == crosscheck(logs, EDITIONS.contest("2026-05"))


def test_the_seed_decides_the_logs():
    def texts(seed):
        return [
            log.text for log in simulate(EDITIONS.contest("2026-09"), make_stations(10), qsos=99, seed=seed)
        ]

    assert texts(1) == texts(1) != texts(2)


def test_a_contest_can_be_played_without_mistakes():
    contest = EDITIONS.contest("2026-09")
    simulated = simulate(contest, make_stations(20), qsos=400, mistake_rate=0, faulty_logs=False)
    found = {verdict for log in simulated for verdict in log.verdicts.values()}
    assert "confirmed" in found
    assert found <= {"confirmed", "unchecked", "unique", "outside-six-hours"}
