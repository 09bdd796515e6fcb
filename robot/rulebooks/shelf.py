"""The rulebooks in use: the packaged ones, and the last version that loaded of each of the home's own."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, cast

from robot.rulebooks import books, sections
from rules.awards.book import Book
from rules.config import ConfigError
from rules.scarpon.book import Rulebook as ScarponBook
from rules.sections import Sections
from rules.trofei.book import Rulebook
from rules.trofei.calendar import ContestCalendar

_SECTIONS = "sections.csv"
_KINDS: dict[str, tuple[str, Any, str, str]] = {
    "trofei": ("trofei*.toml", Rulebook, "trofei", "year"),
    "awards": ("award-*.toml", Book, "award", "id"),
    "scarpon": ("scarpon*.toml", ScarponBook, "scarpon", "year"),
}
"""By desk: the files, their shape, and the prefix and key that make a file's name."""


class Shelf:
    """Reads the home's `rulebooks/`. A file with a mistake gives way to its version in `before`, if any."""

    def __init__(self, home: Path, before: Mapping[str, bytes], *, from_disk: bool = True) -> None:
        self._folder = home / "rulebooks"
        self.own: dict[str, bytes] = {} if from_disk else dict(before)
        self.mistakes: dict[str, str] = {}
        """By file name."""
        for path in (
            path for pattern in _patterns() if from_disk for path in sorted(self._folder.glob(pattern))
        ):
            try:
                self._take(path, books.bytes_of(path))
            except ConfigError as mistake:
                self.mistakes[path.name] = str(mistake)
                if path.name in before:
                    self._take(path, before[path.name])

    @cached_property
    def calendar(self) -> ContestCalendar:
        return ContestCalendar(self._books("trofei"))

    @cached_property
    def awards(self) -> dict[str, Book]:
        return {book.id: book for book in self._books("awards")}

    @cached_property
    def scarpon(self) -> list[ScarponBook]:
        return self._books("scarpon")

    @cached_property
    def sections(self) -> Sections:
        return sections.with_own(self._folder / _SECTIONS, self.own.get(_SECTIONS, b""))

    def _take(self, path: Path, data: bytes) -> None:
        if path.name == _SECTIONS:
            sections.with_own(path, data)
        else:
            books.named(path, data, *_KINDS[desk_of(path.name)][1:])
        self.own[path.name] = data

    def _books(self, desk: str) -> list[Any]:
        pattern, *naming = _KINDS[desk]
        found = {path.name: (path, books.bytes_of(path)) for path in books.PACKAGED.glob(pattern)}
        found |= {
            name: (self._folder / name, data) for name, data in self.own.items() if Path(name).match(pattern)
        }
        return [books.named(*found[name], *cast(tuple[Any, str, str], naming)) for name in sorted(found)]


def desk_of(name: str) -> str:
    """Gives the desk whose managers look after a file."""
    return next((desk for desk, (pattern, *_) in _KINDS.items() if Path(name).match(pattern)), "trofei")


def _patterns() -> list[str]:
    return [*(pattern for pattern, *_ in _KINDS.values()), _SECTIONS]
