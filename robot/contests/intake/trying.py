"""Trying files without submitting them. Anybody may, and nothing is stored."""

from collections.abc import Callable, Iterable
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from robot.basics import clock
from robot.basics.file import File
from robot.core.actor import Actor, Role
from robot.core.operation import operation
from robot.readers import native, trofei
from robot.readers.errors import Unreadable
from robot.rulebooks import books, sections
from rules.findings import Finding
from rules.radio.log import Log
from rules.trofei import intake
from rules.trofei.intake import Judgement

T = TypeVar("T")


@operation("check", Role.ENTRANT)
def check(
    home: Path, actor: Actor, files: Iterable[File], *, now: datetime | None = None
) -> list[list[Judgement] | Finding]:
    """Judges Trofei logs, the deadline aside. Gives for each file its judgements, or why it has no log."""
    calendar, known, at = books.trofei(home), sections.load(home), now or clock.from_environment().now()

    def judge(file: File) -> list[Judgement]:
        if logs := trofei.read(file.data, [file.name]):
            return [intake.judge(log, calendar, known, at, in_time=True) for log in logs]

        from robot.readers import swl, swl_dates
        from rules.trofei import swl_intake

        logs = swl.read(file.data, [file.name], swl_dates.inferred(calendar, at))
        return [swl_intake.judge(log, calendar, at, in_time=True) for log in logs]

    return [_tried(file, judge) for file in files]


@operation("read", Role.ENTRANT)
def read(
    home: Path, actor: Actor, files: Iterable[File], *, now: datetime | None = None
) -> list[list[Log] | Finding]:
    """Reads any log or list. Gives for each file its logs, or why it has none."""
    from robot.readers import anything, swl_dates

    year_of = swl_dates.inferred(books.trofei(home), now or clock.from_environment().now())
    return [_tried(file, lambda each: anything.read(each.data, [each.name], year_of)) for file in files]


def no_log(name: str, data: bytes) -> Finding:
    """Says why nothing was read in a file."""
    if program := native.recognise(name, data):
        return Finding("native-file", values={"name": Path(name).name, "program": program})
    return Finding("no-log")


def _tried(file: File, work: Callable[[File], list[T]]) -> list[T] | Finding:
    try:
        return work(file) or no_log(file.name, file.data)
    except Unreadable as error:
        return error.finding
