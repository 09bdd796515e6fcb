"""A manager's decisions on a listener's log."""

from dataclasses import dataclass

from robot.contests.intake.decided import AcceptedLate, OnReceipt, Withdrawn
from robot.contests.intake.entries import DESK
from robot.core import decisions
from robot.core.actor import Actor, Affair, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.trofei.entries import Submission
from storage import finals, swl
from storage.decisions import Decision

_say = Catalogue("swl/refusals")


@dataclass(frozen=True)
class Overruled:
    submission: Submission
    decision: Decision


def _of_receipt(robot: Robot, receipt: int) -> list[Affair]:
    submission = swl.find(robot.db, receipt)
    return [Affair(DESK, submission.contest or "")] if submission else []


@operation("swl.accept-late", Role.ORGANISER, desk=DESK, about=_of_receipt)
def accept_late(robot: Robot, actor: Actor, receipt: int, *, why: str = "") -> Overruled:
    """Ranks a late log as if it had come in time."""
    submission = _open_to_decisions(robot, receipt)
    if problems := [reason for reason in submission.reasons if reason != "late"]:
        raise Refused(_say("correct-first", receipt=receipt, problems=problems))
    if not submission.reasons:
        raise Refused(_say("not-late", receipt=receipt))
    return decide(robot, actor, submission, AcceptedLate(receipt), why=why)


@operation("swl.withdraw", Role.ORGANISER, desk=DESK, about=_of_receipt)
def withdraw(robot: Robot, actor: Actor, receipt: int, *, why: str = "") -> Overruled:
    """Takes a log out of the contest. One that it replaced is in force again."""
    return decide(robot, actor, _open_to_decisions(robot, receipt), Withdrawn(receipt), why=why)


def decide(robot: Robot, actor: Actor, submission: Submission, decided: OnReceipt, *, why: str) -> Overruled:
    """Records a decision on a log. It is for the caller to know that it may be taken."""
    scope, target = (
        submission.contest or "",
        f"SWL {submission.call} {submission.band}, receipt {submission.id}",
    )
    return Overruled(submission, decisions.decide(robot, actor, DESK, scope, target, decided, why=why))


def _open_to_decisions(robot: Robot, receipt: int) -> Submission:
    submission = swl.find(robot.db, receipt)
    if submission is None or submission.contest is None:
        raise Refused(_say("no-such-log", receipt=receipt))
    if finals.is_final(robot.db, submission.contest):
        raise Refused(_say("results-final", contest=submission.contest))
    return submission
