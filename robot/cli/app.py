"""What every command gets: the robot, who is asking, and a way to print."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
import msgspec

from robot.basics import clock, plain
from robot.basics.clock import Clock
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from rules.radio import band

if TYPE_CHECKING:
    from robot.core.actor import Actor
    from robot.core.context import Robot
    from rules.trofei.calendar import Contest

COMMON = Catalogue("common/results")
_refuse = Catalogue("common/refusals")
ID = click.IntRange(1, 2**62)
why_option = click.option("--why", default="", help="The reason, for the record of decisions.")


def _default_home() -> Path:
    data = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    return Path(os.environ.get("ARI_ROBOT_HOME") or Path(data) / "ari-robot").expanduser()


def _user() -> str:
    return next(filter(None, map(os.environ.get, ("SUDO_USER", "USER", "LOGNAME"))), f"uid {os.getuid()}")


@dataclass
class App:
    home: Path = field(default_factory=_default_home)
    json: bool = False
    who: str = field(default_factory=_user)
    """For the record of decisions."""
    desk: str | None = None
    """The desk whose manager `who` is, for a command given by mail."""
    lent: Robot | None = None
    """An open robot to use, when the command runs inside one."""
    transcript: list[str] | None = None
    """Collects the worded result, for a command given by mail."""
    _opened: Robot | None = None
    _shown: bool = False
    language: str = "en"
    only_asks: bool = False
    """The operation is only checked: see `Actor.only_asks`."""

    @property
    def actor(self) -> Actor:
        """Gives the manager who mailed the command, or else the operator."""
        from robot.core.actor import Actor, Role

        return Actor(Role.MANAGER if self.desk else Role.OPERATOR, self.who, self.desk or "", self.only_asks)

    @property
    def robot(self) -> Robot:
        """Opens the database: commands that store nothing leave it alone."""
        if self.lent:
            return self.lent
        if self._opened is None:
            from robot.core.context import Robot
            from storage.database import StorageError

            try:
                self._opened = Robot(self.home, self.clock)
            except StorageError as error:
                raise Refused(_refuse("no-database", problem=str(error))) from None
        return self._opened

    @property
    def clock(self) -> Clock:
        robot = self.lent or self._opened
        return robot.clock if robot else clock.from_environment()

    def contest(self, name: str) -> Contest:
        from robot.core.operation import contest_of

        return contest_of(self.robot, name)

    def word(self, phrase: Phrase | str) -> str:
        """Words a phrase in the reader's language, by the installation's templates."""
        from robot.wording.templates import Templates

        return phrase if isinstance(phrase, str) else Templates(self.home).word(phrase, self.language)

    def tell(self, *phrases: Phrase) -> None:
        """Says what an operation did, on one line."""
        self.say(" ".join(map(self.word, phrases)))

    def say(self, text: str = "") -> None:
        """Prints text that is already worded. Under --json they go to standard error."""
        if self.transcript is not None:
            self.transcript.append(plain.text(text))
        else:
            click.echo(plain.text(text), err=self.json)

    def show(
        self, rows: Sequence[Mapping[str, Any]], columns: Sequence[str] = (), *, empty: Phrase | str = ""
    ) -> None:
        """Prints the command's result: JSON, or a table of `columns` (all by default)."""
        if self.json:
            self._shown = True
            click.echo(msgspec.json.encode(rows))
        elif not rows:
            self.say(self.word(empty or COMMON("nothing")))
        else:
            self.table(rows, columns or list(rows[0]))

    def table(self, rows: Sequence[Mapping[str, Any]], columns: Sequence[str]) -> None:
        cells = [
            [name.replace("_", " ") for name in columns],
            *([_cell(c, row[c]) for c in columns] for row in rows),
        ]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        numeric = [any(type(row[name]) in (int, float) for row in rows) for name in columns]
        for line in cells:
            padded = (c.rjust(w) if n else c.ljust(w) for c, w, n in zip(line, widths, numeric, strict=True))
            self.say("  ".join(padded).rstrip())

    def finish(self) -> None:
        """Under --json, a command with no rows still prints an array."""
        if self.json and not self._shown:
            self.show([])

    def close(self) -> None:
        robot = self.lent or self._opened
        if robot and self.transcript is None:
            for mistake in robot.rulebook_mistakes:
                click.echo(
                    plain.text(f"Warning: the last rulebook that loaded was used. {mistake}"), err=True
                )
        if self._opened:
            self._opened.close()
            self._opened = None


def _cell(column: str, value: object) -> str:
    if value is None or value == "":
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, list | tuple):
        return plain.line(", ".join(map(str, value))) or "-"
    if column == "band" and band.is_band(str(value)):
        return band.label(str(value))
    return plain.line(str(value))
