"""What the manager decides on an application."""

from collections.abc import Sequence

from robot.awards import answers, cases, diplomas, review
from robot.awards.cases import Case, Kind
from robot.basics import plain
from robot.core import decisions, post
from robot.core.context import Robot
from robot.readers.table import cells
from robot.wording.refusal import Refused
from rules.awards.claims import Status
from rules.findings import Finding
from storage import awards, holds
from storage.awards import DESK, Application
from storage.decisions import Decision

HOLD_KIND = "application"


def application(robot: Robot, application_id: int) -> Application:
    found = awards.get(robot.db, application_id)
    if found is None:
        raise Refused(f"There is no application {application_id}. `ari-robot awards list` shows them.")
    return found


def approve(robot: Robot, application_id: int, *, as_it_stands: bool, who: str, why: str) -> Case:
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        verdict = case.verdict
        if verdict.status == Status.REFUSED:
            reasons = verdict.obstacles or [verdict.missing]
            raise Refused(f"Application {application_id} is not eligible. {_in_english(robot, *reasons)}")
        if verdict.status == Status.PENDING and not (as_it_stands and verdict.is_new_level):
            way = f", or grant {verdict.level} with --as-it-stands" if verdict.is_new_level else ""
            raise Refused(
                f"Application {application_id} is pending on {', '.join(verdict.tally.waiting)}. "
                f"Wait, or settle those with `awards credit` or `awards strike`{way}."
            )
        diplomas.grant(robot, case, who=who, why=why)
        return cases.of(robot, case.application)


def refuse(robot: Robot, application_id: int, *, who: str, why: str) -> None:
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        decision = _record(robot, case.application, Kind.REFUSE, who, why)
        _write(robot, case.application, decision, "error-report", "awards/refused")


def ask_cards(robot: Robot, application_id: int, codes: Sequence[str], *, who: str, why: str) -> None:
    """Point 11 of the ASC Award."""
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        wanted = _listed(robot, case, codes)
        decision = _record(robot, case.application, Kind.ASK_CARDS, who, why, codes=wanted)
        counted = case.verdict.tally.first_lines
        claims = [
            claim
            for claim in awards.claims_of(robot.db, application_id)
            if claim.code in wanted and counted.get(claim.code, claim.line) == claim.line
        ]
        _write(robot, case.application, decision, "qsl-request", "awards/cards", codes=wanted, claims=claims)


def overrule(
    robot: Robot, application_id: int, kind: Kind, codes: Sequence[str], *, who: str, why: str
) -> Case:
    """Credits codes whatever the robot found, or strikes them."""
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        _record(robot, case.application, kind, who, why, codes=_listed(robot, case, codes))
        return cases.of(robot, case.application)


def waive(robot: Robot, application_id: int, *, who: str, why: str) -> Case:
    with robot.db.transaction():
        case = _undecided(robot, application_id)
        if not any(obstacle.code in ("closed", "too-soon") for obstacle in case.verdict.obstacles):
            raise Refused(f"Application {application_id} is neither late nor early.")
        _record(robot, case.application, Kind.WAIVE, who, why)
        return cases.of(robot, case.application)


def rename(robot: Robot, application_id: int, name: str, *, who: str, why: str) -> None:
    with robot.db.transaction():
        found = application(robot, application_id)
        _record(robot, found, Kind.RENAME, who, why, name=plain.line(name, 80), before=found.name)


def decided(robot: Robot, decision: Decision) -> None:
    if decision.kind not in tuple(Kind):
        return
    application_id = decision.data["application"]
    if decision.kind == Kind.RENAME:
        diplomas.rename(robot, application_id, decision.data["before" if decision.undone_at else "name"])
    if decision.kind == Kind.APPROVE and decision.undone_at:
        _withdraw(robot, decision)
    review.again(robot, application_id)
    review.later(robot)


def _withdraw(robot: Robot, decision: Decision) -> None:
    """Later diplomas stand on the codes of the earlier ones."""
    last = awards.diplomas_held(robot.db, decision.scope, decision.target)[-1]
    if last.id != decision.data["diploma"]:
        raise Refused(
            f"{last.call} has had diploma {last.number} since. Undo the approval of that one first."
        )
    awards.withdraw_diploma(robot.db, last.id)


def _undecided(robot: Robot, application_id: int) -> Case:
    found = application(robot, application_id)
    name = f"Application {application_id}"
    if found.replaced_by:
        raise Refused(f"{name} was replaced by application {found.replaced_by}.")
    if found.held and (hold := holds.of_item(robot.db, HOLD_KIND, found.id)):
        raise Refused(f"{name} came from {found.sender}, an address not on file: see held log {hold.id}.")
    if not found.is_complete:
        raise Refused(
            f"{name} does not say the call, the award or the endorsement. Its sender has been asked."
        )
    case = cases.of(robot, found)
    if case.diploma:
        raise Refused(f"{name} was already granted: diploma {case.diploma.number}.")
    if case.refusal:
        raise Refused(f"{name} was refused. `ari-robot decisions undo {case.refusal.id}` opens it again.")
    return case


def _listed(robot: Robot, case: Case, written: Sequence[str]) -> list[str]:
    codes = sorted(
        {cells.parse_code(word) or word for text in written for word in text.replace(",", " ").split()}
    )
    known = {claim.code for claim in awards.claims_of(robot.db, case.application.id)}
    known |= case.verdict.tally.first_lines.keys() | case.verdict.tally.waiting.keys()
    absent = [code for code in codes or ["''"] if code not in known]
    if absent:
        raise Refused(f"Application {case.application.id} has no line for {', '.join(absent)}.")
    return codes


def _record(robot: Robot, found: Application, kind: Kind, who: str, why: str, **data: object) -> Decision:
    data["application"] = found.id
    return decisions.record(robot, DESK, found.award, kind, found.station, who=who, why=why, data=data)


def _write(
    robot: Robot, found: Application, decision: Decision, kind: str, template: str, **values: object
) -> None:
    draft = answers.about(robot, found, kind, template, why=decision.why, **values)
    post.send(robot, DESK, found.sender, f"award-decision:{decision.id}", draft)


def _in_english(robot: Robot, *findings: Finding | None) -> str:
    return " ".join(robot.templates.say(each, "en", answers.CATALOGUE) for each in findings if each)
