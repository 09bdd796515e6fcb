"""Tells the manager what became of a prize request, and what is left to decide."""

from robot.contests.prizes import names
from robot.core import notices
from robot.core.context import Robot
from robot.core.notices import ADDRESS, Blank, Subject, Topic, Urgency, action
from robot.wording.phrase import Catalogue
from rules.trofei.prize_options import Option
from storage.notices import Action, Value
from storage.prizes import Request

CATALOGUE = "prizes/notices"
_QUESTIONS = ("unreached", "unclear", "greeting", "incomplete")
_say = Catalogue(CATALOGUE)


def key(request: Request, tag: str) -> str:
    return f"prize:{request.id}:{tag}"


def tell(robot: Robot, request: Request, tag: str, code: str, **values: object) -> None:
    """Posts news of a request, once for each tag."""
    _post(robot, request, tag, code, values, (), Urgency.NEWS)


def ask(robot: Robot, request: Request, code: str, *actions: Action, **values: object) -> None:
    """Posts one of `_QUESTIONS`, which waits until `clear` or the manager removes it."""
    _post(robot, request, code, code, values, actions, Urgency.WAITS)


def ask_for_address(robot: Robot, request: Request, address: str = "", reason: str = "") -> None:
    resend = action("prizes.resend", request.scope, request.name, to=ADDRESS)
    ask(robot, request, "unreached", resend, choosing(request), address=address, reason=reason)


def choosing(request: Request, option: Option | None = None, **details: Value) -> Action:
    """Makes the action that records a choice by hand. With no option, the manager must name one."""
    letter = option.value if option else Blank("OPTION")
    return action("prizes.choose", request.scope, request.name, letter, **details)


def clear(robot: Robot, request: Request) -> None:
    """Removes every question about a request."""
    for code in _QUESTIONS:
        notices.clear(robot, key(request, code))


def _post(
    robot: Robot,
    request: Request,
    tag: str,
    code: str,
    values: dict[str, object],
    actions: tuple[Action, ...],
    urgency: Urgency,
) -> None:
    phrase = _say(code, scope=request.scope, winner=names.winner(robot, request), **values)
    subject = Subject(Topic.PRIZE, request.id)
    notices.post(
        robot, "trofei", key(request, tag), subject, phrase, *actions, urgency=urgency, scope=request.scope
    )
