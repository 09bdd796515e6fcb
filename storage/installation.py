"""What the database knows of the robot itself."""

from datetime import datetime

from msgspec import Struct

from storage.database import Database


class Installation(Struct, frozen=True):
    seed: bytes
    """Random, and never shown. The references of outgoing mail are made from it."""
    trusted_time: datetime | None
    """The last time of day that gave no cause for doubt."""
    restored: datetime | None
    """When this database came out of a backup."""
    catching_up: bool
    """The mail that came between that backup and the restore is still to be handled again."""


def get(db: Database) -> Installation:
    return db.rows(Installation, "SELECT * FROM installation")[0]


def trust_time(db: Database, now: datetime) -> None:
    db.update("installation", 1, trusted_time=now)


def latest_arrival(db: Database, until: datetime) -> datetime | None:
    """Finds when the latest mail arrived, of those dated up to `until`."""
    latest = db.value("SELECT max(arrived) FROM inbox WHERE arrived <= ?", until)
    return datetime.fromisoformat(latest) if latest else None


def mark_restored(db: Database, now: datetime) -> None:
    db.update("installation", 1, restored=now, catching_up=True)


def mark_caught_up(db: Database) -> None:
    db.update("installation", 1, catching_up=False)
