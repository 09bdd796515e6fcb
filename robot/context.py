"""One robot: its home, settings, clock, database and templates. Each thread opens its own."""

from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from robot import books, sections, settings
from robot.clock import Clock
from rules.sections import Sections
from rules.trofei.calendar import Editions
from storage.database import Database

if TYPE_CHECKING:
    from robot.outbound.templates import Templates

DATABASE_NAME = "robot.db"


class Robot:
    def __init__(self, home: Path, clock: Clock) -> None:
        """Creates the home and the database on first use. Raises ConfigError or StorageError."""
        home.mkdir(parents=True, exist_ok=True)
        self.home = home
        self.clock = clock
        self.settings = settings.load(home)
        self.db = Database(home / DATABASE_NAME)
        self._rulebook_stamps: list[tuple[str, int]] = []

    def now(self) -> datetime:
        return self.clock.now()

    @cached_property
    def templates(self) -> "Templates":
        from robot.outbound.templates import Templates

        return Templates(self.home)

    @cached_property
    def editions(self) -> Editions:
        return books.trofei(self.home)

    @cached_property
    def sections(self) -> Sections:
        return sections.load(self.home)

    def refresh(self) -> None:
        """Forgets the rulebooks if a manager has edited one, so that no restart is needed."""
        stamps = sorted((path.name, path.stat().st_mtime_ns) for path in self.home.glob("rulebooks/[!.]*"))
        if stamps != self._rulebook_stamps:
            self._rulebook_stamps = stamps
            vars(self).pop("editions", None)
            vars(self).pop("sections", None)

    def close(self) -> None:
        self.db.close()
