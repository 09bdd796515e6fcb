"""Finds the rulebooks: the packaged ones, and the installation's own in `rulebooks/` in its home."""

from pathlib import Path
from typing import TypeVar

import rules
from robot.readers.text import decode, unify
from rules import config
from rules.trofei.book import Rulebook
from rules.trofei.calendar import Editions

T = TypeVar("T")

PACKAGED = Path(rules.__file__).parent / "books"


def files(home: Path | None, pattern: str) -> list[Path]:
    """The files that match; one in the home replaces a packaged one of the same name."""
    folders = [PACKAGED] if home is None else [PACKAGED, home / "rulebooks"]
    by_name = {path.name: path for folder in folders for path in folder.glob(pattern)}
    return [by_name[name] for name in sorted(by_name)]


def load(path: Path, shape: type[T]) -> T:
    """Raises ConfigError."""
    return config.parse(text_of(path), shape, str(path))


def text_of(path: Path) -> str:
    """A TOML file as any editor saves it."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise config.ConfigError(f"cannot read {path}: {error.strerror}") from None
    return unify(decode(data))


def trofei(home: Path | None = None) -> Editions:
    books = []
    for path in files(home, "trofei*.toml"):
        book = load(path, Rulebook)
        if path.stem != f"trofei-{book.year}":
            raise config.ConfigError(
                f"{path}: `year` is {book.year}, so the file must be named trofei-{book.year}.toml. "
                "Change the year or the name."
            )
        books.append(book)
    return Editions(books)
