"""Offers what a manager can do about requests for corrections: list, show, answer, close and add."""

from dataclasses import dataclass

from robot.contests.corrections import requests
from robot.contests.intake.entries import DESK
from robot.contests.publication import standings
from robot.core.actor import Actor, Affair, Role
from robot.core.context import Robot
from robot.core.operation import of_event, of_record, operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules import addresses
from rules.radio import call
from storage import corrections, finals, publications
from storage.corrections import Correction

_say = Catalogue("corrections/refusals")
_of_request = of_record(corrections.get, DESK)


@dataclass(frozen=True)
class Closed:
    """A request that has just been closed, and how its results then stand."""

    request: Correction
    is_final: bool
    still_open: int


@operation("corrections.list", Role.ORGANISER, desk=DESK, about=of_event)
def listed(robot: Robot, actor: Actor, scope: str | None = None) -> list[Correction]:
    """Lists the requests, or those on one contest or season."""
    if scope:
        standings.contests_of(robot, scope)
    found = corrections.every(robot.db, scope)
    return [each for each in found if actor.looks_after(robot.settings, Affair(DESK, each.scope))]


@operation("corrections.show", Role.ORGANISER, desk=DESK, about=_of_request)
def show(robot: Robot, actor: Actor, request_id: int) -> Correction:
    return requests.get(robot, request_id)


@operation("corrections.answer", Role.ORGANISER, desk=DESK, about=_of_request)
def answer(robot: Robot, actor: Actor, request_id: int, text: str) -> Closed:
    """Mails the text to whoever asked, and closes the request. It changes no score."""
    if text.strip() in ("", "TEXT"):
        raise Refused(_say("no-text"))
    return _closed(robot, requests.close(robot, actor, request_id, text.strip()))


@operation("corrections.close", Role.ORGANISER, desk=DESK, about=_of_request)
def close(robot: Robot, actor: Actor, request_id: int) -> Closed:
    """Closes a request without mailing anything."""
    return _closed(robot, requests.close(robot, actor, request_id, ""))


@operation("corrections.add", Role.ORGANISER, desk=DESK, about=of_event)
def add(robot: Robot, actor: Actor, scope: str, station: str, address: str, text: str) -> Correction:
    """Records a request that reached the manager in another way."""
    standings.contests_of(robot, scope)
    sign, valid = call.normalise(station), addresses.parse(address)
    if not (call.is_valid(sign) or call.is_listener(sign)):
        raise Refused(_say("no-station", text=station))
    if valid is None:
        raise Refused(_say("no-address", text=address))
    with robot.db.transaction():
        if not publications.latest(robot.db, scope):
            raise Refused(_say("nothing-to-correct", scope=scope))
        if finals.is_final(robot.db, scope):
            raise Refused(_say("must-reopen", scope=scope))
        return requests.store(robot, scope, call.base(sign), valid, robot.now(), text, ())


def _closed(robot: Robot, request: Correction) -> Closed:
    still_open = corrections.unanswered(robot.db, request.scope)
    return Closed(request, finals.is_final(robot.db, request.scope), len(still_open))
