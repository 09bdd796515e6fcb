"""Records a choice that a manager makes for a winner, as a decision that can be undone (§19)."""

from datetime import datetime

from msgspec import Struct
from msgspec.structs import asdict

from robot.contests.prizes import answers, asking, manager_notices
from robot.contests.prizes.answers import Choice
from robot.core import decisions, post
from robot.core.actor import Actor
from robot.core.context import Robot
from rules.trofei.prize_options import Option
from storage import prizes
from storage.decisions import Decided, Decision
from storage.prizes import Request, Source

CHOSEN = "prize-choice"


class _Before(Struct, frozen=True):
    option: Option | None
    delegate: str
    section: str
    source: Source | None
    chosen: datetime | None


class _Chosen(Decided, frozen=True):
    KIND = CHOSEN
    request: int
    before: _Before
    option: Option
    delegate: str
    section: str


def choose(robot: Robot, actor: Actor, request: Request, choice: Choice, *, why: str) -> Request:
    """Records the choice, and confirms it to a winner whom the request has reached."""
    with robot.db.transaction():
        request = prizes.get(robot.db, request.id)
        before = _Before(request.option, request.delegate, request.section, request.source, request.chosen)
        chosen = answers.record(robot, request, choice, Source.MANAGER)
        made = _Chosen(request.id, before, choice.option, choice.delegate, choice.section)
        target = f"{request.name}: {choice.option}"
        decision = decisions.decide(robot, actor, asking.DESK, request.scope, target, made, why=why)
        asked = asking.asked(robot, chosen)
        if asked.left:
            key = f"prize-chosen:{decision.id}"
            post.send(robot, asking.DESK, asked.address, key, answers.confirmation(robot, chosen, asked))
    return chosen


def decided(robot: Robot, decision: Decision) -> None:
    """Brings back what stood before a choice that is undone, unless the winner has chosen since."""
    if decision.undone_at and (undone := decision.read(_Chosen)):
        request = prizes.find(robot.db, undone.request)
        if request and request.source is Source.MANAGER and request.option == undone.option:
            request = prizes.change(robot.db, request.id, **asdict(undone.before))
            if request.option is None and not asking.asked(robot, request).copies:
                manager_notices.ask_for_address(robot, request)
