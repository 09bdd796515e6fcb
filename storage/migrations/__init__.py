"""Numbered migrations: the files NNNN_name.sql beside this one, or NNNN_name.py with a function `apply`.

A released one is never edited. The database's `user_version` is the number of the last one applied.
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from pathlib import Path

import sqlite_utils


@cache
def _scripts() -> list[tuple[int, Path]]:
    return sorted((int(path.name[:4]), path) for path in Path(__file__).parent.glob("[0-9]*.*"))


def latest() -> int:
    return _scripts()[-1][0]


def version(db: sqlite_utils.Database) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


@contextmanager
def turn(path: Path) -> Iterator[None]:
    """One process at a time prepares a database: SQLite does not wait for a lock when it turns WAL on."""
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)
        yield
    finally:
        os.close(folder)


def apply(db: sqlite_utils.Database) -> None:
    """Call it in a write transaction, so that an upgrade happens whole or not at all."""
    current = version(db)
    for number, script in _scripts():
        if number > current:
            if script.suffix == ".sql":
                db.executescript(script.read_text("utf-8"))
            else:
                import_module(f"{__name__}.{script.stem}").apply(db)
            db.execute(f"PRAGMA user_version = {number}")
