"""Finds the rulebooks: the packaged ones, and the installation's own in `rulebooks/` in its home."""

from collections.abc import Hashable
from functools import lru_cache
from pathlib import Path
from typing import TypeVar, cast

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
    return Editions([_named(path, Rulebook, "trofei", "year") for path in files(home, "trofei*.toml")])


def current(path: Path, shape: type[T], prefix: str, key: str) -> T:
    """A rulebook named `PREFIX-KEY.toml`, read again only if a manager has edited it. Raises ConfigError."""
    stat = path.stat()
    return cast(T, _kept(path, cast(Hashable, shape), prefix, key, (stat.st_mtime_ns, stat.st_size)))


@lru_cache(maxsize=128)
def _kept(path: Path, shape: type[T], prefix: str, key: str, _version: tuple[int, int]) -> T:
    return _named(path, shape, prefix, key)


def _named(path: Path, shape: type[T], prefix: str, key: str) -> T:
    book = load(path, shape)
    value = getattr(book, key)
    if path.stem != f"{prefix}-{value}":
        raise config.ConfigError(
            f"{path}: `{key}` is {value!r}, so the file must be named {prefix}-{value}.toml. "
            f"Change the {key} or the name."
        )
    return book
