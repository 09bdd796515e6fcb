"""Measures, in CPU seconds, a publication and the rebuild of the site that follows every log.

python -m tests.bench.site

Ten seasons are stored with a few logs each, since a final contest costs a rebuild the same whatever its size.
Then a contest of ARI's size is published. Exits 1 if a rebuild misses its target.
"""

import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

from robot.contests.intake import importing
from robot.contests.publication import publishing
from robot.core import site
from robot.core.actor import Actor
from robot.demo.simulator import make_stations, simulate
from storage import finals
from tests.support.office import Office

SEASONS = range(2016, 2026)
LOGS, QSOS = 300, 18_000
REBUILD_SECONDS = 0.5


def enter(office, contest, stations, qsos):
    office.at(contest.end + timedelta(days=1))
    for log in simulate(contest, stations, qsos=qsos, faulty_logs=False):
        importing.import_file(office.robot, contest, log.file_name, log.data, check_only=False)
    office.at(contest.deadline + timedelta(days=1))


def measure(label, work):
    start = time.process_time()
    work()
    seconds = time.process_time() - start
    print(f"{label:52}{seconds:7.2f} s")
    return seconds


def run(office):
    robot = office.robot
    for contest in (contest for year in SEASONS for contest in robot.calendar.season(year)):
        enter(office, contest, make_stations(3, bands=1), 10)
        publishing.publish(robot, Actor.operator("bench"), contest.id)
        finals.mark(robot.db, contest.id, robot.now())
    enter(office, robot.calendar.contest("2026-09"), make_stations(LOGS), QSOS)
    site.rebuild(robot)
    measure(f"publish {LOGS} logs, with site and check reports", lambda: office.run("publish", "2026-09"))
    measure("the rebuild after that", lambda: site.rebuild(robot))
    return measure(f"any later rebuild (target {REBUILD_SECONDS} s)", lambda: site.rebuild(robot))


def main():
    with tempfile.TemporaryDirectory() as folder:
        return int(run(Office(Path(folder))) > REBUILD_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
