"""The import of logs that reached a manager by another way."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from robot.basics.file import File
from robot.contests.intake import entries, intake
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import contest_of, operation
from robot.readers.errors import Unreadable
from rules.findings import Finding
from rules.trofei.calendar import Contest
from rules.trofei.entries import Submission
from rules.trofei.intake import Status
from storage import files as stored
from storage import finals, publications


@dataclass(frozen=True)
class ImportedLog:
    file: str
    submission: Submission
    in_force: bool
    replaces: Submission | None


@dataclass
class Imported:
    contest: Contest
    is_published: bool
    is_final: bool
    logs: list[ImportedLog] = field(default_factory=list)
    unused: list[tuple[str, Finding]] = field(default_factory=list)
    """The names of the files that could not be used, and why."""
    repeats: int = 0
    """How many files were in force already."""


@operation("import", Role.OPERATOR, desk="trofei")
def import_logs(
    robot: Robot, actor: Actor, contest: str, files: Iterable[File], *, check_only: bool = False
) -> Imported:
    """Imports each file that is not in force already, in a transaction of its own."""
    found = contest_of(robot, contest)
    known = {
        stored.get(robot.db, entry.submission.file)
        for entry in entries.of_contest(robot, found)
        if entry.status != Status.HELD and (check_only or not (entry.check_only or "late" in entry.reasons))
    }
    is_published = publications.latest(robot.db, found.id) is not None
    imported = Imported(found, is_published, finals.is_final(robot.db, found.id))
    for file in files:
        if file.data in known:
            imported.repeats += 1
        else:
            imported.unused += ((file.name, why) for why in _import(robot, imported, file, check_only))
    return imported


def _import(robot: Robot, imported: Imported, file: File, check_only: bool) -> list[Finding]:
    """Adds a file's usable logs to `imported`, and returns why the rest is not."""
    contest, name = imported.contest, file.name.rpartition("/")[2]
    try:
        taken = intake.import_file(robot, contest, name, file.data, check_only=check_only)
    except Unreadable as error:
        return [error.finding]
    problems = [] if taken else [Finding("no-log")]
    for item in taken:
        submission = item.submission
        if not submission.station:
            problems.append(Finding("no-call"))
        elif submission.inert:
            problems.append(
                Finding("other-contest", values={"its": submission.contest, "contest": contest.id})
            )
        else:
            imported.logs.append(ImportedLog(file.name, submission, item.in_force, item.replaces))
    return problems
