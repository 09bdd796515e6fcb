"""What the managers are to be told: news, and things that wait for a decision."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from rules.findings import Finding
from storage.database import Database


class Notice(Struct, frozen=True):
    id: int
    key: str
    desk: str
    scope: str
    """The contest that it concerns, if any: its organisers are told too."""
    catalogue: str
    finding: Finding
    commands: tuple[str, ...]
    """What settles it or shows more, each without the leading `ari-robot`."""
    waits: bool
    """It stays in every digest until it is settled. Otherwise it is news, and is told once."""
    posted: datetime
    settled: datetime | None


def post(
    db: Database,
    key: str,
    *,
    desk: str,
    scope: str,
    catalogue: str,
    finding: Finding,
    commands: Sequence[str],
    waits: bool,
    now: datetime,
) -> None:
    """A notice with the same key is left as it is, even if it has been settled."""
    db.execute(
        """INSERT INTO notices (key, desk, scope, catalogue, finding, commands, waits, posted)
           VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (key) DO NOTHING""",
        *(key, desk, scope, catalogue, finding, list(commands), waits, now),
    )


def settle(db: Database, key: str, now: datetime) -> None:
    db.execute("UPDATE notices SET settled = ? WHERE key = ? AND settled IS NULL", now, key)


def clear(db: Database, key: str) -> None:
    db.execute("DELETE FROM notices WHERE key = ?", key)


def get(db: Database, notice_id: int) -> Notice | None:
    return db.row(Notice, "SELECT * FROM notices WHERE id = ?", notice_id)


def by_key(db: Database, key: str) -> Notice | None:
    return db.row(Notice, "SELECT * FROM notices WHERE key = ?", key)


def keys_under(db: Database, prefix: str) -> list[str]:
    return db.column("SELECT key FROM notices WHERE instr(key, ?) = 1", prefix)


def last_number(db: Database) -> int:
    return int(db.value("SELECT coalesce(max(id), 0) FROM notices"))


def waiting(db: Database) -> list[Notice]:
    return db.rows(Notice, "SELECT * FROM notices WHERE waits AND settled IS NULL ORDER BY id")


def unsettled_under(db: Database, prefix: str) -> list[Notice]:
    """Those whose key starts so, news included."""
    return db.rows(Notice, "SELECT * FROM notices WHERE instr(key, ?) = 1 AND settled IS NULL", prefix)


def news_after(db: Database, notice_id: int) -> list[Notice]:
    return db.rows(Notice, "SELECT * FROM notices WHERE NOT waits AND id > ? ORDER BY id", notice_id)
