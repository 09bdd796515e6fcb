"""Locks that keep two robots on one home from doing the same work. They die with their process."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def exclusive(home: Path, name: str) -> Iterator[None]:
    """Waits for the lock. It also excludes other threads, and must not be taken twice by one."""
    folder = home / "locks"
    folder.mkdir(exist_ok=True)
    with (folder / name).open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield
