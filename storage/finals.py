"""The contests and seasons whose results are final (§11.4c)."""

from datetime import datetime

from storage.database import Database


def is_final(db: Database, scope: str) -> bool:
    return db.value("SELECT 1 FROM finals WHERE scope = ?", scope) is not None


def since(db: Database, scope: str) -> datetime | None:
    found = db.value("SELECT since FROM finals WHERE scope = ?", scope)
    return datetime.fromisoformat(found) if found else None


def mark(db: Database, scope: str, now: datetime) -> None:
    db.execute("INSERT INTO finals (scope, since) VALUES (?, ?) ON CONFLICT DO NOTHING", scope, now)


def reopen(db: Database, scope: str) -> None:
    db.execute("DELETE FROM finals WHERE scope = ?", scope)
