"""Operations on one outing: showing it, and the manager's decisions."""

from dataclasses import dataclass

from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.scarpon import kinds, registration, seasons
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.radio import band
from rules.scarpon.outing import Category
from rules.scarpon.verdicts import FOURTH_ACTIVATION, LATE, OutingVerdict, Record
from storage import scarpon
from storage.decisions import Decision

MOST_KM = 20_100
_say = Catalogue("scarpon/refusals")


@dataclass(frozen=True)
class Found:
    year: int
    record: Record
    verdict: OutingVerdict


@dataclass(frozen=True)
class Ruled:
    decision: Decision
    outing: Found
    """As it stands after the decision."""


def find(robot: Robot, number: int) -> Found:
    """Finds the outing that a submission is part of. Raises Refused."""
    submission = scarpon.get(robot.db, number)
    if submission:
        year = scarpon.year_of(robot.db, number)
        team = seasons.team(robot, year, submission.team)
        record = seasons.record(robot, year, team) if team else None
        if record and (verdict := record.of_submission(number)):
            return Found(year, record, verdict)
        raise Refused(_say("outing-waits", number=number))
    raise Refused(_say("no-outing", number=number))


@operation("scarpon.show", Role.MANAGER, desk=seasons.DESK)
def show(robot: Robot, actor: Actor, number: int) -> Found:
    return find(robot, number)


@operation("scarpon.category", Role.MANAGER, desk=seasons.DESK)
def set_category(robot: Robot, actor: Actor, number: int, chosen: str, *, why: str = "") -> Ruled:
    known = [one.value for one in Category]
    if chosen.lower() not in known:
        raise Refused(_say("no-category", text=chosen, known=known))
    found = find(robot, number)
    decided = kinds.Categorised(found.record.team.id, number, Category(chosen.lower()))
    return _give(robot, actor, found.year, decided, why)


@operation("scarpon.accept", Role.MANAGER, desk=seasons.DESK)
def accept(robot: Robot, actor: Actor, number: int, *, why: str = "") -> Ruled:
    """Accepts a fourth activation of a locator, from a distinct place."""
    return lift(robot, actor, number, FOURTH_ACTIVATION, why=why)


@operation("scarpon.lift", Role.MANAGER, desk=seasons.DESK)
def lift(robot: Robot, actor: Actor, number: int, rule: str | None = None, *, why: str = "") -> Ruled:
    """Lifts one rule, or all that the outing breaks now.

    Lifting `late` also lets in the mails that came late.
    """
    found = find(robot, number)
    verdict = found.verdict
    broken = [fault.code for fault in verdict.standing_faults] + [LATE] * bool(verdict.outing.ignored)
    if not broken:
        raise Refused(_say("nothing-to-lift", number=number))
    if rule and rule not in broken:
        raise Refused(_say("not-broken", number=number, rule=rule, broken=broken))
    decided = kinds.Lifted(found.record.team.id, number, [rule] if rule else broken)
    return _give(robot, actor, found.year, decided, why)


@operation("scarpon.void", Role.MANAGER, desk=seasons.DESK)
def void(robot: Robot, actor: Actor, number: int, *, why: str = "") -> Ruled:
    """Voids an outing. It scores nothing, and is no breach."""
    found = find(robot, number)
    return _give(robot, actor, found.year, kinds.Voided(found.record.team.id, number, voids=True), why)


@operation("scarpon.qrb", Role.MANAGER, desk=seasons.DESK)
def set_distance(robot: Robot, actor: Actor, number: int, name: str, km: int, *, why: str = "") -> Ruled:
    """Sets the distance that an outing scores in TOP QRB on the band `name`."""
    known = band.parse(name, bare_metres=True)
    if known is None:
        raise Refused(_say("no-band", text=name))
    if not 0 <= km <= MOST_KM:
        raise Refused(_say("no-distance", km=km, most=MOST_KM))
    found = find(robot, number)
    return _give(robot, actor, found.year, kinds.Measured(found.record.team.id, number, {known: km}), why)


@operation("scarpon.hide", Role.MANAGER, desk=seasons.DESK)
def hide(robot: Robot, actor: Actor, number: int, *, why: str = "") -> Ruled:
    """Keeps an outing's reports and photos off the site."""
    found = find(robot, number)
    decided = kinds.Hidden(found.record.team.id, number, hides_pictures=True)
    return _give(robot, actor, found.year, decided, why)


def _give(robot: Robot, actor: Actor, year: int, decided: kinds.OnOuting, why: str) -> Ruled:
    decision = registration.decide(robot, actor, year, f"outing {decided.submission}", decided, why=why)
    return Ruled(decision, find(robot, decided.submission))
