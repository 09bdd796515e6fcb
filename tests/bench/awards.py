"""The awards desk's speed: python -m tests.bench.awards

Twenty activators mail 50,000 QSOs each; then an application is checked against that million. Each time is
from the stored mail to its answer in the outbox. The log's is the slowest of the twenty.
"""

import sys
import tempfile
import time
from pathlib import Path
from random import Random

from robot.mail import handling
from tests.support import awards, sheets
from tests.support.office import AWARDS, Office, letter

QSOS = 50_000
LOG_SECONDS, APPLICATION_SECONDS = 5, 1
BANDS = ("80m", "40m", "20m", "15m", "2m")


def log_of(station, random):
    """Different calls, so that no QSO is a repeat; the applicant is among them."""
    own = {"STATION_CALLSIGN": station.call, "RST_SENT": "59", "RST_RCVD": "59", "STX_STRING": station.code}
    records = [awards.record("IK2ABC", station.first_day.replace(day=22), **own)]
    for n in random.sample(range(10 * 26**3), QSOS - 1):
        call = f"DL{n % 10}" + "".join(chr(65 + n // 10 // 26**place % 26) for place in range(3))
        day = station.first_day.replace(day=random.randint(1, 28))
        clock = f"{random.randrange(24):02}:{random.randrange(60):02}"
        records.append(awards.record(call, day, clock, random.choice(BANDS), **own))
    return awards.adif(*records)


def timed(office, mail):
    """Seconds, and seconds of CPU."""
    office.store(mail)
    wall, cpu = time.perf_counter(), time.process_time()
    handling.handle_next(office.robot)
    return time.perf_counter() - wall, time.process_time() - cpu


def measure(office):
    office.robot.db.execute("PRAGMA synchronous = FULL")
    random, logs = Random(1), []
    for station in map(awards.activator, awards.LETTERS):
        awards.register(office, station)
        mail = letter(awards.address_of(station), to=AWARDS, files={"log.adi": log_of(station, random)})
        logs.append(timed(office, mail))
    files = {"gcr.csv": sheets.csv([awards.HEADER, *awards.event_rows(awards.LETTERS)])}
    application = timed(office, letter(awards.MARIO, to=AWARDS, subject="ARI 90 Anni IK2ABC", files=files))
    stored = sum(row["qsos"] for row in office.json("awards", "logs"))
    if stored != 20 * QSOS or awards.listed(office) != [("eligible", "diploma", 20)]:
        sys.exit(f"wrong result: {stored:,} QSOs stored, and the verdict {awards.listed(office)}")
    return max(logs), application


def main():
    with tempfile.TemporaryDirectory() as folder:
        log, application = measure(Office(Path(folder), "2018-01-10T10:00:00Z"))
    targets = [
        (f"to take a log of {QSOS:,} QSOs", *log, LOG_SECONDS),
        (f"to check an application against {20 * QSOS:,} QSOs", *application, APPLICATION_SECONDS),
    ]
    for what, seconds, cpu, most in targets:
        outcome = "ok    " if seconds <= most else "MISSED"
        print(f"{outcome} {seconds:.2f} s ({cpu:.2f} s of CPU) {what} (at most {most})")
    return int(any(seconds > most for _, seconds, _, most in targets))


if __name__ == "__main__":
    sys.exit(main())
