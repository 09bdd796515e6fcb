"""The last version that loaded of each of the installation's own rulebooks."""

from collections.abc import Mapping
from datetime import datetime

from storage import jobs
from storage.database import Database

EDITED_JOB = "rulebooks.edited"


def loaded(db: Database) -> dict[str, bytes]:
    return dict(db.execute("SELECT name, data FROM rulebooks").fetchall())


def keep(db: Database, files: Mapping[str, bytes], now: datetime) -> None:
    """Stores these in place of the others, and queues the job that looks for results which they change."""
    with db.transaction():
        db.execute("DELETE FROM rulebooks")
        db.execute_many("INSERT INTO rulebooks (name, data) VALUES (?, ?)", list(files.items()))
        jobs.queue(db, EDITED_JOB, "", now)
