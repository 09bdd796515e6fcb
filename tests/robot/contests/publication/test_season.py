"""Seven simulated contests, ranked again here from the simulator's scores and the regulation."""

import csv
from collections import defaultdict
from datetime import timedelta
from decimal import ROUND_HALF_UP, Decimal

from robot.contests.intake import importing
from robot.demo.simulator import make_stations, simulate
from robot.rulebooks import books

NORTH = "34 44 54 64 35 45 55 65 36 46 56 66 57 67"
CENTRE = "33 43 53 63 73 42 52 62 72 41 51 61 40"
SOUTH = "71 81 50 60 70 80 90"
WEIGHTS = {"2m": 1, "70cm": 2, "23cm": 3}
with (books.PACKAGED / "sections.csv").open() as file:
    LETTERS = {row["code"]: row["asc"][0] for row in csv.DictReader(file)}


def area(station):
    if station.town.section:
        for name, squares in (("nord", NORTH), ("centro", CENTRE), ("sud", SOUTH)):
            if station.locator[:2] == "JN" and station.locator[2:4] in squares.split():
                return name
        return "sud" if station.locator[:2] == "JM" else None
    return None


def of_section(code):
    return "sections-" + ("A" if LETTERS[code] in "PGLWV" else "B" if LETTERS[code] in "EFMAS" else "C")


def overall(logs):
    total, bands = defaultdict(Decimal), defaultdict(int)
    for log in logs:
        best = max(other.score for other in logs if other.band == log.band)
        share = Decimal(100 * log.score) / best if best else Decimal(0)
        total[log.station.base] += share.quantize(Decimal("0.1"), ROUND_HALF_UP)
        bands[log.station.base] += 1
    return {call: float(points) for call, points in total.items() if bands[call] >= 2}


def of_contest(logs):
    scores = defaultdict(dict)
    for log in logs:
        scores[log.category][log.station.call] = log.score
        if log.band in WEIGHTS and area(log.station):
            scores[f"{area(log.station)}-{log.category}"][log.station.call] = log.score
    above_144 = [log for log in logs if log.band != "2m"]
    scores["overall-single"] = overall([log for log in above_144 if len(log.station.operators) == 1])
    scores["overall-multi"] = overall([log for log in above_144 if len(log.station.operators) > 1])
    for code in {log.station.section for log in logs} - {""}:
        own = [log for log in logs if log.station.section == code]
        if len({log.station.base for log in own}) >= 2:
            scores[of_section(code)][code] = sum(log.score * WEIGHTS.get(log.band, 0) for log in own)
    return scores


def of_season(contests):
    parts = defaultdict(list)
    for scores in contests:
        for ranking, table in scores.items():
            for name, score in table.items():
                parts[ranking, name.split("/")[0]].append(score)
    season = defaultdict(dict)
    for (ranking, name), scores in parts.items():
        if ranking.startswith("sections"):
            season[ranking][name] = sum(scores) * len(scores)
        elif len(scores) >= 4:
            season[ranking][name] = float(sum(Decimal(str(score)) for score in scores))
    return season


def with_ranks(scores):
    return sorted(
        (ranking, 1 + sum(other > score for other in table.values()), name, score)
        for ranking, table in scores.items()
        for name, score in table.items()
    )


def shown(office, scope):
    return sorted((r["ranking"], r["rank"], r["name"], r["score"]) for r in office.json("results", scope))


def test_a_season_of_seven_contests(office):
    everybody = make_stations(24, seed=5)
    contests = []
    for number, contest in enumerate(office.robot.calendar.season(2026)):
        present = [station for n, station in enumerate(everybody) if (n + number) % 5]
        logs = simulate(contest, present, qsos=300, faulty_logs=False)
        office.at(contest.end + timedelta(days=1))
        for log in logs:
            importing.import_file(office.robot, contest, log.file_name, log.data, check_only=False)
        office.at(contest.deadline + timedelta(days=1))
        contests.append(of_contest(logs))
        assert shown(office, contest.id) == with_ranks(contests[-1]), contest.id

    expected = of_season(contests)
    assert len(contests) == 7
    assert shown(office, "2026") == with_ranks(expected)
    assert {"LP", "03", "overall-single", "nord-LP", "sections-A", "sections-C"} <= set(expected)
    assert {"overall-single", "overall-multi", "nord-LP"} <= {row[0] for row in with_ranks(contests[1])}
    assert set(expected["LP"]) < {call.split("/")[0] for scores in contests for call in scores["LP"]}
