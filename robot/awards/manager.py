"""What the manager decides on an application."""

from collections.abc import Sequence

from robot.awards import answers, cases, diplomas, review, rulings
from robot.awards.cases import Case
from robot.awards.rulings import Approved, CardsAsked, Credited, Rejected, Renamed, Struck, Waived
from robot.basics import plain
from robot.core import post
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.readers.table import cells
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.awards.claims import Status
from storage import awards, holds
from storage.awards import DESK, Application
from storage.decisions import Decision

HOLD_KIND = "application"
_say = Catalogue("awards/refusals")


def application(robot: Robot, application_id: int) -> Application:
    """Finds an application by its number, or refuses."""
    found = awards.get(robot.db, application_id)
    if found is None:
        raise Refused(_say("no-application", number=application_id))
    return found


@operation("awards.approve", Role.MANAGER, desk=DESK)
def approve(
    robot: Robot, actor: Actor, application_id: int, *, as_it_stands: bool = False, why: str = ""
) -> Case:
    """Grants an application, and has its diploma mailed."""
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        verdict = case.verdict
        if verdict.status == Status.REFUSED:
            reasons = answers.phrases(verdict.obstacles or [verdict.missing])
            raise Refused(_say("not-eligible", number=application_id, reasons=reasons))
        if verdict.status == Status.PENDING and not (as_it_stands and verdict.is_new_level):
            level = verdict.level if verdict.is_new_level else None
            raise Refused(
                _say("pending", number=application_id, codes=list(verdict.tally.waiting), level=level)
            )
        diplomas.grant(robot, actor, case, why=why)
        return cases.of(robot, case.application)


@operation("awards.refuse", Role.MANAGER, desk=DESK)
def refuse(robot: Robot, actor: Actor, application_id: int, *, why: str = "") -> None:
    """Refuses an application, and tells the applicant why."""
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        decision = rulings.record(robot, actor, case.application, Rejected(application_id), why)
        _write(robot, case.application, decision, "error-report", "awards/refused")


@operation("awards.qsl", Role.MANAGER, desk=DESK)
def ask_cards(
    robot: Robot, actor: Actor, application_id: int, codes: str | Sequence[str], *, why: str = ""
) -> None:
    """Asks the applicant for the QSL cards of some codes (ASC Award, point 11)."""
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        wanted = _listed(robot, case, codes)
        decision = rulings.record(robot, actor, case.application, CardsAsked(wanted, application_id), why)
        counted = case.verdict.tally.first_lines
        claims = [
            claim
            for claim in awards.claims_of(robot.db, application_id)
            if claim.code in wanted and counted.get(claim.code, claim.line) == claim.line
        ]
        _write(robot, case.application, decision, "qsl-request", "awards/cards", codes=wanted, claims=claims)


@operation("awards.credit", Role.MANAGER, desk=DESK)
def credit(
    robot: Robot, actor: Actor, application_id: int, codes: str | Sequence[str], *, why: str = ""
) -> Case:
    """Counts codes, whatever the robot found against their lines."""
    return _overrule(robot, actor, application_id, Credited, codes, why)


@operation("awards.strike", Role.MANAGER, desk=DESK)
def strike(
    robot: Robot, actor: Actor, application_id: int, codes: str | Sequence[str], *, why: str = ""
) -> Case:
    """Stops codes from counting."""
    return _overrule(robot, actor, application_id, Struck, codes, why)


@operation("awards.waive", Role.MANAGER, desk=DESK)
def waive(robot: Robot, actor: Actor, application_id: int, *, why: str = "") -> Case:
    """Takes an application that came after the closing date, or too soon after the last level."""
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        if not any(obstacle.code in ("closed", "too-soon") for obstacle in case.verdict.obstacles):
            raise Refused(_say("nothing-to-waive", number=application_id))
        rulings.record(robot, actor, case.application, Waived(application_id), why)
        return cases.of(robot, case.application)


@operation("awards.name", Role.MANAGER, desk=DESK)
def rename(robot: Robot, actor: Actor, application_id: int, name: str, *, why: str = "") -> None:
    """Sets the name on the diploma. One already granted is mailed again."""
    with robot.db.transaction():
        found = application(robot, application_id)
        rulings.record(robot, actor, found, Renamed(plain.line(name, 80), found.name, application_id), why)


def decided(robot: Robot, decision: Decision) -> None:
    """Brings an application in line with a decision or its undoing."""
    ruling = rulings.read(decision)
    if ruling is None:
        return
    if isinstance(ruling, Renamed):
        diplomas.rename(robot, ruling.application, ruling.before if decision.undone_at else ruling.name)
    if isinstance(ruling, Approved) and decision.undone_at:
        _withdraw(robot, decision, ruling.diploma)
    review.again(robot, ruling.application)
    review.later(robot)


def _overrule(
    robot: Robot,
    actor: Actor,
    number: int,
    shape: type[Credited | Struck],
    codes: str | Sequence[str],
    why: str,
) -> Case:
    with robot.db.transaction():
        case = _undecided(robot, number)
        rulings.record(robot, actor, case.application, shape(_listed(robot, case, codes), number), why)
        return cases.of(robot, case.application)


def _withdraw(robot: Robot, decision: Decision, diploma_id: int) -> None:
    """Withdraws a diploma if it is the station's last: later ones stand on the codes of the earlier."""
    last = awards.diplomas_held(robot.db, decision.scope, decision.target)[-1]
    if last.id != diploma_id:
        raise Refused(_say("later-diploma", call=last.call, diploma=last.number))
    awards.withdraw_diploma(robot.db, last.id)


def _undecided(robot: Robot, number: int) -> Case:
    found = application(robot, number)
    if found.replaced_by:
        raise Refused(_say("replaced", number=number, by=found.replaced_by))
    if found.held and (hold := holds.of_item(robot.db, HOLD_KIND, found.id)):
        raise Refused(_say("held", number=number, sender=found.sender, hold=hold.id))
    if not found.is_complete:
        raise Refused(_say("incomplete", number=number))
    case = cases.of(robot, found)
    if case.diploma:
        raise Refused(_say("already-granted", number=number, diploma=case.diploma.number))
    if case.refusal:
        raise Refused(_say("already-refused", number=number, decision=case.refusal.id))
    return case


def _listed(robot: Robot, case: Case, written: str | Sequence[str]) -> list[str]:
    text = written if isinstance(written, str) else " ".join(written)
    codes = sorted({cells.parse_code(word) or word for word in text.replace(",", " ").split()})
    known = {claim.code for claim in awards.claims_of(robot.db, case.application.id)}
    known |= case.verdict.tally.first_lines.keys() | case.verdict.tally.waiting.keys()
    absent = [code for code in codes or ["''"] if code not in known]
    if absent:
        raise Refused(_say("no-line", number=case.application.id, codes=absent))
    return codes


def _write(
    robot: Robot, found: Application, decision: Decision, kind: str, template: str, **values: object
) -> None:
    draft = answers.about(robot, found, kind, template, why=decision.why, **values)
    post.send(robot, DESK, found.sender, f"award-decision:{decision.id}", draft)
