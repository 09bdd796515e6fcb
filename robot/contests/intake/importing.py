"""The import of logs that reached a manager by another way."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from robot.basics.file import File
from robot.contests.intake import entries, intake, logs
from robot.contests.intake.intake import Offer, Taken
from robot.core import admission
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import contest_of, operation
from robot.readers import trofei
from robot.readers.errors import Unreadable
from rules import addresses
from rules.findings import Finding
from rules.trofei.calendar import Contest
from rules.trofei.entries import Origin, Submission, precedence
from rules.trofei.intake import Status
from storage import files as stored
from storage import finals, holds, publications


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


def import_file(robot: Robot, contest: Contest, name: str, data: bytes, *, check_only: bool) -> list[Taken]:
    """Imports a file's logs for a manager: in time, never held and unanswered. Raises Unreadable.

    A log of another contest is returned with no effect: see `submission.inert` and `judgement.contest`.
    """
    judgements = [logs.judge(robot, log, robot.now(), in_time=True) for log in trofei.read(data, [name])]
    origin = Origin.CHECK_ONLY if check_only else Origin.IMPORT
    taken = []
    with robot.db.transaction():
        for position, judgement in enumerate(judgements):
            usable = bool(judgement.station and judgement.contest and judgement.contest.id == contest.id)
            earlier = entries.in_force(robot, contest, judgement.station, judgement.log.band)
            sent = entries.of_station(robot, contest, judgement.station)
            if usable and not check_only and all(e.status == Status.HELD or e.check_only for e in sent):
                owner = holds.Owner(entries.DESK, contest.id, judgement.station)
                named = addresses.parse(judgement.log.field("RHBBS")) or ""
                admission.open_file(robot, owner, [named], min(robot.now(), contest.deadline))
            stored = intake.store_imported(
                robot, Offer(judgement, data, name, position), origin, inert=not usable
            )
            displaces = earlier is None or precedence(stored) > precedence(earlier.submission)
            taken.append(Taken(stored, judgement, earlier, in_force=usable and displaces))
        entries.changed(robot, contest.id)
    return taken


def _import(robot: Robot, imported: Imported, file: File, check_only: bool) -> list[Finding]:
    """Adds a file's usable logs to `imported`, and returns why the rest is not."""
    contest, name = imported.contest, file.name.rpartition("/")[2]
    try:
        taken = import_file(robot, contest, name, file.data, check_only=check_only)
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
