"""The database as a file: checking it, copying it, and counting what waits in it.

The functions that take a path never create or upgrade a database.
"""

import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

from msgspec import Struct

from storage.database import BUSY_SECONDS, Database, StorageError

Damaged = sqlite3.DatabaseError
"""What a query raises on a broken file, though it opened."""


class Queue(Struct, frozen=True):
    count: int
    oldest: datetime | None


def _connect(path: Path, timeout: float = BUSY_SECONDS) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=rw", uri=True, timeout=timeout))


def schema_version(path: Path) -> int:
    with _connect(path) as connection:
        return int(connection.execute("PRAGMA user_version").fetchone()[0])


def is_blank(path: Path, *, or_unused: bool) -> bool:
    """Says whether the file has no tables or, with `or_unused`, has never held a mail."""
    if not path.stat().st_size:
        return True  # opening it would delete a write-ahead log that may be all that is left
    try:
        with _connect(path) as connection:
            if not connection.execute("PRAGMA user_version").fetchone()[0]:
                return True
            sql = "SELECT 1 FROM sqlite_sequence WHERE name IN ('inbox', 'outbox')"
            return or_unused and connection.execute(sql).fetchone() is None
    except sqlite3.Error:
        return False  # whoever opens it will say what is wrong


def damage(path: Path, *, quick: bool = False) -> str:
    """Names the first thing that is wrong with the file; empty if it is sound.

    `quick` reads every page, but does not compare the tables with their indexes or with each other.
    """
    try:
        with _connect(path) as connection:
            check = "quick_check" if quick else "integrity_check"
            if (verdict := connection.execute(f"PRAGMA {check}(1)").fetchone()[0]) != "ok":
                return " ".join(verdict.split())
            orphan = None if quick else connection.execute("PRAGMA foreign_key_check").fetchone()
    except sqlite3.Error as error:
        return str(error)
    return f"a row of {orphan[0]} refers to a missing row of {orphan[2]}" if orphan else ""


def latest_heads(path: Path, count: int) -> list[bytes]:
    """Reads the start of the latest incoming mails. Gives none if the database is missing or damaged."""
    sql = "SELECT CAST(substr(raw, 1, 65536) AS BLOB) FROM inbox_raw ORDER BY id DESC LIMIT ?"
    try:
        with _connect(path) as connection:
            connection.execute("PRAGMA query_only = ON")
            return [head or b"" for (head,) in connection.execute(sql, [count])]
    except sqlite3.Error:
        return []


def copy(path: Path, target: Path) -> None:
    """Copies the database as one consistent state in one file, while others go on writing.

    Raises StorageError.
    """
    target.touch(mode=0o600)
    try:
        with _connect(path) as source, _connect(target) as duplicate:
            source.backup(duplicate)
            duplicate.execute("PRAGMA journal_mode = DELETE")
    except sqlite3.Error as error:
        raise StorageError(f"cannot copy the database {path}: {error}") from error


def trusted_time(path: Path) -> datetime | None:
    """Reads the last time of day that the robot believed. Gives None if the file does not tell."""
    try:
        with _connect(path) as connection:
            (trusted,) = connection.execute("SELECT max(trusted_time) FROM installation").fetchone()
    except sqlite3.Error:
        return None
    return datetime.fromisoformat(trusted) if trusted else None


def is_in_use(path: Path) -> bool:
    """Says whether any robot has the database open, even an idle one."""
    try:
        with _connect(path, timeout=0.2) as connection:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        return error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY
    return False


def inbound_queue(db: Database, state: str) -> Queue:
    sql = "SELECT count(*) AS count, min(arrived) AS oldest FROM inbox WHERE state = ?"
    return db.rows(Queue, sql, state)[0]


def outbound_queue(db: Database, *, paced_too: bool = True) -> Queue:
    sql = """SELECT count(*) AS count, min(created) AS oldest FROM outbox
             WHERE state = 'queued' AND (? OR delay != 'turn')"""
    return db.rows(Queue, sql, paced_too)[0]
