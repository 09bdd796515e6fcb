"""What the cross-check has found, for the manager to read."""

from dataclasses import dataclass

from robot.contests.adjudication import overrule, results
from robot.contests.intake import entries
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import contest_of, of_event, operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.entry import CheckedEntry

_say = Catalogue("adjudication/refusals")


@dataclass(frozen=True)
class CheckReport:
    contest: Contest
    entry: CheckedEntry


@operation("attention", Role.ORGANISER, desk=entries.DESK, about=of_event)
def attention(robot: Robot, actor: Actor, contest: str) -> list[Finding]:
    """Lists what needs the manager's eye. None of it carries a penalty."""
    return list(results.checked(robot, _closed(robot, contest)).attention)


@operation("report", Role.ORGANISER, desk=entries.DESK, about=of_event)
def report(robot: Robot, actor: Actor, contest: str, call: str, *, band: str | None = None) -> CheckReport:
    """Gives an entrant's check report as it stands."""
    found = _closed(robot, contest)
    return CheckReport(found, overrule.checked_entry(robot, found, overrule.find(robot, found, call, band)))


def _closed(robot: Robot, name: str) -> Contest:
    contest = contest_of(robot, name)
    if robot.now() <= contest.deadline:
        raise Refused(_say("not-checked-yet", contest=contest.id, deadline=contest.deadline))
    return contest
