"""The installation's own rulebooks: the last version of each that loaded, and the one last reviewed."""

from collections.abc import Mapping
from datetime import datetime

from storage import jobs
from storage.database import Database

EDITED_JOB = "rulebooks.edited"
_UNKNOWN = ""
"""The name of the row that an upgrade leaves: the files found next are no edit."""


def loaded(db: Database) -> dict[str, bytes]:
    return _files(db, reviewed=False)


def reviewed(db: Database) -> dict[str, bytes]:
    """Gives the files as they were when the published results were last held against them."""
    return _files(db, reviewed=True)


def keep(db: Database, files: Mapping[str, bytes], now: datetime) -> None:
    """Stores the files that have loaded, and queues the job that looks for results which they change."""
    with db.transaction():
        if _UNKNOWN in loaded(db):
            mark_reviewed(db, files)
        else:
            jobs.queue(db, EDITED_JOB, "", now)
        _replace(db, files, reviewed=False)


def mark_reviewed(db: Database, files: Mapping[str, bytes]) -> None:
    _replace(db, files, reviewed=True)


def _files(db: Database, *, reviewed: bool) -> dict[str, bytes]:
    return dict(db.execute("SELECT name, data FROM rulebooks WHERE reviewed = ?", reviewed).fetchall())


def _replace(db: Database, files: Mapping[str, bytes], *, reviewed: bool) -> None:
    with db.transaction():
        db.execute("DELETE FROM rulebooks WHERE reviewed = ?", reviewed)
        rows = [(name, reviewed, data) for name, data in files.items()]
        db.execute_many("INSERT INTO rulebooks (name, reviewed, data) VALUES (?, ?, ?)", rows)
