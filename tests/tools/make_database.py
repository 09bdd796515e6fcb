"""Keeps a database of the current schema as a fixture: `python -m tests.tools.make_database`.

Run it once after adding a migration. The fixture of a released version is never made again.
"""

import json
import lzma
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from storage import jobs, migrations, upkeep
from tests.support import every_desk
from tests.support.office import Office, letter

FOLDER = Path(__file__).parent.parent / "storage" / "databases"


def paths(version):
    """The database, and what the robot that wrote it made of it."""
    return FOLDER / f"schema-{version:04}.db.xz", FOLDER / f"schema-{version:04}.json"


def make(scratch):
    """It is left with a mail and a job waiting, as a robot is when it is stopped for an upgrade."""
    office = Office(scratch / "home")
    every_desk.play(office)
    outcome = every_desk.outcome(office)
    office.store(letter("iz1xyz@example.org", subject="HELP", body=""))
    jobs.queue(office.robot.db, "site", "", office.robot.now())
    office.robot.close()
    upkeep.copy(office.home / "robot.db", scratch / "copy.db")
    with closing(sqlite3.connect(scratch / "copy.db")) as connection:
        connection.execute("VACUUM")
    return (scratch / "copy.db").read_bytes(), {"now": every_desk.END, "outcome": outcome}


def main():
    database, expected = paths(migrations.latest())
    if database.exists() and sys.argv[1:] != ["--replace"]:
        sys.exit(f"{database} exists. Add --replace only if this schema has never been released.")
    with tempfile.TemporaryDirectory() as scratch:
        data, told = make(Path(scratch))
    FOLDER.mkdir(exist_ok=True)
    database.write_bytes(lzma.compress(data))
    expected.write_text(json.dumps(told, indent=1) + "\n")
    print(f"Wrote {database} ({database.stat().st_size:,} bytes) and {expected.name}")


if __name__ == "__main__":
    main()
