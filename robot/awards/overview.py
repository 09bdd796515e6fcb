"""The operations that show the applications to a manager."""

from dataclasses import dataclass

from robot.awards import answers, cases, library, manager
from robot.awards.cases import Case
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.wording.phrase import Phrase
from rules.awards.claims import Status
from storage import awards
from storage.awards import DESK, Application


@dataclass(frozen=True)
class Summary:
    application: Application
    status: str | None
    """A `Status`; or `replaced`, `held` or `incomplete` for an application that does not stand."""
    level: str | None
    count: int


@dataclass(frozen=True)
class Details:
    summary: Summary
    codes: list[str]
    problems: list[Phrase]
    files: list[str]


@operation("awards.list", Role.MANAGER, desk=DESK)
def listed(robot: Robot, actor: Actor, *, all: bool = False) -> list[Summary]:
    """Lists the applications that stand, or all. Only those whose verdict can still change are judged."""
    return [
        _summary(each, _case(robot, each) if each.stands and each.status != Status.GRANTED else None)
        for each in awards.everything(robot.db)
        if all or each.stands
    ]


@operation("awards.show", Role.MANAGER, desk=DESK)
def show(robot: Robot, actor: Actor, application_id: int) -> Details:
    """Gives an application with the codes that count, and all that stands against the others."""
    application = manager.application(robot, application_id)
    case = _case(robot, application)
    summary, names = (
        _summary(application, case),
        [each.name for each in awards.papers(robot.db, application_id)],
    )
    if case is None:
        return Details(summary, [], [], names)
    verdict, tally = case.verdict, case.verdict.tally
    findings = (*verdict.obstacles, *tally.waiting.values(), *tally.lost, verdict.missing)
    return Details(summary, sorted(tally.codes), answers.phrases(findings), names)


def _case(robot: Robot, application: Application) -> Case | None:
    """Judges an application, unless it is incomplete or its rulebook is gone."""
    can_be_judged = application.is_complete and application.award in library.awards(robot)
    return cases.of(robot, application) if can_be_judged else None


def _summary(application: Application, case: Case | None) -> Summary:
    outcome = case or application
    aside = "replaced" if application.replaced_by else "held" if application.held else "incomplete"
    return Summary(application, outcome.status if application.stands else aside, outcome.level, outcome.count)
