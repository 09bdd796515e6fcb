"""The manager's decisions on an outing."""

from dataclasses import dataclass

from robot.core.context import Robot
from robot.scarpon import registration, seasons
from robot.wording.refusal import Refused
from rules.scarpon.verdicts import LATE, OutingVerdict, Record
from storage import scarpon
from storage.decisions import Decision


@dataclass(frozen=True)
class Found:
    year: int
    record: Record
    verdict: OutingVerdict


def find(robot: Robot, number: int) -> Found:
    submission = scarpon.get(robot.db, number)
    if submission:
        year = scarpon.year_of(robot.db, number)
        team = seasons.team(robot, year, submission.team)
        record = seasons.record(robot, year, team) if team else None
        if record and (verdict := record.of_submission(number)):
            return Found(year, record, verdict)
        raise Refused(f"Outing {number} is held, or its team is not registered: see `ari-robot waiting`.")
    raise Refused(f"There is no outing {number}. `ari-robot scarpon outings YEAR` shows them.")


def give(robot: Robot, number: int, kind: str, *, who: str, why: str, **order: object) -> Decision:
    """`order` has the fields of an `Order`."""
    found = find(robot, number)
    data = {"team": found.record.team.id, "submission": number, **order}
    return registration.decide(robot, found.year, kind, f"outing {number}", data, who=who, why=why)


def lift(robot: Robot, number: int, rule: str | None, *, who: str, why: str) -> Decision:
    """One rule, or all that the outing breaks now. Lifting `late` also lets in the mails that came late."""
    verdict = find(robot, number).verdict
    broken = [fault.code for fault in verdict.standing_faults] + [LATE] * bool(verdict.outing.ignored)
    if not broken:
        raise Refused(f"Outing {number} breaks no rule, so there is nothing to lift.")
    if rule and rule not in broken:
        raise Refused(f"Outing {number} does not break `{rule}`, but: {', '.join(broken)}.")
    return give(robot, number, "lift", who=who, why=why, lifts=[rule] if rule else broken)
