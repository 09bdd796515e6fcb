"""Who wants no reminders, and which rounds of them have been started."""

from datetime import date, datetime

from storage.database import Database


def stop(db: Database, address: str, now: datetime) -> None:
    db.execute("INSERT INTO stopped (address, since) VALUES (?, ?) ON CONFLICT DO NOTHING", address, now)


def resume(db: Database, address: str) -> None:
    db.execute("DELETE FROM stopped WHERE address = ?", address)


def is_stopped(db: Database, address: str) -> bool:
    return db.value("SELECT 1 FROM stopped WHERE address = ?", address) is not None


def is_started(db: Database, contest: str, day: date) -> bool:
    return db.value("SELECT 1 FROM reminder_rounds WHERE contest = ? AND day = ?", contest, day) is not None


def start(db: Database, contest: str, day: date) -> None:
    db.execute(
        "INSERT INTO reminder_rounds (contest, day) VALUES (?, ?) ON CONFLICT DO NOTHING", contest, day
    )
