"""The listeners' checked scores, for the rankings."""

from collections.abc import Iterable

from msgspec.structs import replace

from robot.contests.listeners import entries
from robot.core import admission, languages
from robot.core.context import Robot
from rules.trofei import swl
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.model import CheckedLog
from rules.trofei.intake import Status


def standings(robot: Robot, contest: Contest, logs: Iterable[CheckedLog]) -> list[swl.Standing]:
    """Scores each accepted log in force, unranked. `logs` are the stations', cross-checked."""
    accepted = [e.submission for e in entries.of_contest(robot, contest) if e.status == Status.ACCEPTED]
    evidence = swl.Evidence(logs if accepted else ())
    found = []
    for submission in accepted:
        on_file = admission.addresses(robot, entries.owner_of(submission))
        address = submission.sender if submission.sender in on_file else next(iter(on_file), "")
        standing = swl.standing(entries.load(robot, submission), contest, evidence)
        found.append(replace(standing, address=address, language=languages.of_call(submission.station)))
    return found
