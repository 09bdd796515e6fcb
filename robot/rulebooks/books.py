"""Finds the rulebooks: the packaged ones, and the installation's own in `rulebooks/` in its home."""

from collections.abc import Hashable
from functools import lru_cache
from pathlib import Path
from typing import TypeVar, cast

import rules
from robot.readers.text import decode, unify
from rules import config
from rules.trofei.book import Rulebook
from rules.trofei.calendar import ContestCalendar

T = TypeVar("T")

PACKAGED = Path(rules.__file__).parent / "books"


def files(home: Path | None, pattern: str) -> list[Path]:
    """Lists the files that match; one in the home replaces a packaged one of the same name."""
    folders = [PACKAGED] if home is None else [PACKAGED, home / "rulebooks"]
    by_name = {path.name: path for folder in folders for path in folder.glob(pattern)}
    return [by_name[name] for name in sorted(by_name)]


def load(path: Path, shape: type[T]) -> T:
    """Reads a TOML file into `shape`. Raises ConfigError."""
    return config.parse(text_of(path), shape, str(path))


def text_of(path: Path) -> str:
    """Reads a TOML file as any editor saves it."""
    return unify(decode(bytes_of(path)))


def bytes_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise config.ConfigError(f"cannot read {path}: {error.strerror}") from None


def trofei(home: Path | None = None) -> ContestCalendar:
    return ContestCalendar(
        [current(path, Rulebook, "trofei", "year") for path in files(home, "trofei*.toml")]
    )


def current(path: Path, shape: type[T], prefix: str, key: str) -> T:
    """Loads a rulebook named `PREFIX-KEY.toml` as it is on disk. Raises ConfigError."""
    return cast(T, named(path, bytes_of(path), cast(Hashable, shape), prefix, key))


@lru_cache(maxsize=128)
def named(path: Path, data: bytes, shape: type[T], prefix: str, key: str) -> T:
    """Parses one version of a rulebook, whose `key` must fit the file's name. Raises ConfigError."""
    book = config.parse(unify(decode(data)), shape, str(path))
    value = getattr(book, key)
    if path.stem != f"{prefix}-{value}":
        raise config.ConfigError(
            f"{path}: `{key}` is {value!r}, so the file must be named {prefix}-{value}.toml. "
            f"Change the {key} or the name."
        )
    return book
