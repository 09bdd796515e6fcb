"""The awards' rulebooks, and the table of countries."""

from functools import cache, lru_cache
from pathlib import Path
from typing import cast

from robot import books
from robot.context import Robot
from robot.errors import Refused
from rules.awards.book import Book, RegionsAward
from rules.awards.countries import Countries
from rules.config import ConfigError


def awards(robot: Robot) -> dict[str, Book]:
    """By id. Raises ConfigError."""
    found = (_load(path, path.stat().st_mtime_ns) for path in books.files(robot.home, "award-*.toml"))
    return {book.id: book for book in found}


def award(robot: Robot, name: str) -> Book:
    known = awards(robot)
    if name not in known:
        raise Refused(f"There is no rulebook for the award {name!r}. There are: {', '.join(known)}.")
    return known[name]


def events(robot: Robot) -> list[RegionsAward]:
    return [book for book in awards(robot).values() if isinstance(book, RegionsAward)]


def event_of(robot: Robot, code: str) -> RegionsAward | None:
    """The award whose activators give this SASC."""
    return next((book for book in events(robot) if book.has_code(code)), None)


@cache
def countries() -> Countries:
    return Countries((books.PACKAGED / "countries.csv").read_text("utf-8"))


@lru_cache(maxsize=32)
def _load(path: Path, _changed: int) -> Book:
    book = books.load(path, cast(type[Book], Book))
    if path.stem != f"award-{book.id}":
        raise ConfigError(
            f"{path}: `id` is {book.id!r}, so the file must be named award-{book.id}.toml. "
            "Change the id or the name."
        )
    return book
