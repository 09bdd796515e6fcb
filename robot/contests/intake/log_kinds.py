"""Stations' and listeners' logs are stored apart, but are replaced, held and undone alike."""

from collections.abc import Callable
from dataclasses import dataclass

from robot.contests.intake import entries, logs
from robot.core.context import Robot
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Submission
from rules.trofei.intake import Judgement
from storage import submissions
from storage.database import Database
from storage.holds import Owner


@dataclass(frozen=True)
class LogKind:
    """A kind of log, with receipt numbers of its own."""

    name: str
    """The folder of its templates, and the start of its mails' topics."""
    label: str
    """What stands before a call in the manager's records."""
    get: Callable[[Database, int], Submission]
    of_contest: Callable[[Database, str], list[Submission]]
    in_force: Callable[[Robot, Contest, str, str | None], Entry | None]
    owner_of: Callable[[Submission], Owner]
    judge_again: Callable[[Robot, Submission], Judgement]

    @property
    def answer_topic(self) -> str:
        return f"{self.name}.answer"

    @property
    def replaced_topic(self) -> str:
        return f"{self.name}.replaced"


STATIONS = LogKind(
    "trofei",
    "",
    submissions.get,
    submissions.of_contest,
    entries.in_force,
    entries.owner_of,
    logs.judge_again,
)
