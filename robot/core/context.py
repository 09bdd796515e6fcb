"""One robot: its home, settings, clock, database and templates. Each thread opens its own."""

from contextlib import suppress
from copy import copy
from datetime import datetime
from functools import cached_property
from pathlib import Path

from robot import settings
from robot.basics import source
from robot.basics.clock import Clock
from robot.rulebooks.shelf import Shelf
from robot.wording.templates import Templates
from rules.sections import Sections
from rules.trofei.calendar import ContestCalendar
from storage import rulebooks, upkeep
from storage.database import Database, StorageError

DATABASE_NAME = "robot.db"
LEDGER_NAME = "ledger"
_LEFT_BY_USE = (LEDGER_NAME, "locks/handle", "locks/awake", "sent/new", "site/index.html")


class Robot:
    def __init__(self, home: Path, clock: Clock) -> None:
        """Opens a robot, creating its home and database on first use. Raises ConfigError or StorageError."""
        home.mkdir(parents=True, exist_ok=True)
        self.home = home
        self.clock = clock
        self.source_digest = source.AT_START
        self.settings = settings.load(home)
        refuse_if_lost(home)
        self.db = Database(home / DATABASE_NAME)
        with suppress(OSError):
            (home / LEDGER_NAME).open("ab").close()
        self._shelf: Shelf | None = None
        self._rulebook_stamps: list[tuple[str, int, int]] = []

    def now(self) -> datetime:
        return self.clock.now()

    @cached_property
    def templates(self) -> Templates:
        return Templates(self.home)

    @property
    def shelf(self) -> Shelf:
        if self._shelf is None:
            self._rulebook_stamps = self._stamp_rulebooks()
            before = rulebooks.loaded(self.db)
            shelf = Shelf(self.home, before)
            if shelf.own != before:
                rulebooks.keep(self.db, shelf.own, self.now())
            self._shelf = shelf
        return self._shelf

    @property
    def calendar(self) -> ContestCalendar:
        return self.shelf.calendar

    editions = calendar  # its released name

    @property
    def sections(self) -> Sections:
        return self.shelf.sections

    @property
    def rulebook_mistakes(self) -> list[str]:
        """Lists the mistakes found so far: a command that needs no rulebook has read none."""
        return list(self._shelf.mistakes.values()) if self._shelf else []

    def with_shelf(self, shelf: Shelf) -> "Robot":
        """Gives a view of this robot under other rulebooks."""
        view = copy(self)
        view._shelf = shelf
        return view

    def refresh(self) -> None:
        """Reads the rulebooks again if a manager has edited one, so that no restart is needed."""
        if self._stamp_rulebooks() != self._rulebook_stamps:
            self._shelf = None
        _ = self.shelf

    def close(self) -> None:
        self.db.close()

    def _stamp_rulebooks(self) -> list[tuple[str, int, int]]:
        found = ((path.name, path.stat()) for path in self.home.glob("rulebooks/[!.]*") if path.exists())
        return sorted((name, stat.st_ctime_ns, stat.st_size) for name, stat in found)


def refuse_if_lost(home: Path) -> None:
    """Refuses a used home whose database is gone: that is no new robot. Raises StorageError."""
    if not any((home / name).exists() for name in _LEFT_BY_USE):
        return
    path, noted = home / DATABASE_NAME, home / LEDGER_NAME
    has_had_mail = noted.exists() and noted.stat().st_size > 0
    if not path.exists() or upkeep.is_blank(path, or_unused=has_had_mail):
        raise StorageError(
            f"{path} is {'empty' if path.exists() else 'missing'}, but this home has been used. Put the file "
            "back, or run `ari-robot restore BACKUP --replace`. To start from nothing, choose a new home."
        )
