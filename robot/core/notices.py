"""Telling the managers. Notices reach them in the digest and through `ari-robot waiting`."""

from robot.core.context import Robot
from robot.settings.mail import DESKS
from robot.wording.phrase import Phrase
from storage import notices
from storage.notices import Action, Blank, Subject, Topic, Urgency, Value

__all__ = ["ADDRESS", "Blank", "Subject", "Topic", "Urgency", "action", "clear", "post", "settle"]

ADDRESS = Blank("ADDRESS")


def action(operation: str, *arguments: Value, **options: Value) -> Action:
    """Names an operation and its arguments: only ids and validated calls, as people paste them in a shell."""
    return Action(operation, arguments, options)


def post(
    robot: Robot,
    desk: str,
    key: str,
    subject: Subject,
    phrase: Phrase,
    *actions: Action,
    urgency: Urgency = Urgency.WAITS,
    scope: str = "",
) -> None:
    """Tells a desk's managers, unless a notice with this key is there. The phrase's values must suit JSON."""
    notices.add(
        robot.db,
        key,
        desk=desk_told(desk),
        scope=scope,
        subject=subject,
        urgency=urgency,
        catalogue=phrase.catalogue,
        finding=phrase.finding,
        actions=actions,
        now=robot.now(),
    )


def keep_current(
    robot: Robot, desk: str, key: str, subject: Subject, phrase: Phrase, *actions: Action
) -> None:
    """Posts something that waits, or gives the notice with this key new values under its old number."""
    if notices.by_key(robot.db, key):
        notices.reword(robot.db, key, phrase.finding, actions)
    else:
        post(robot, desk, key, subject, phrase, *actions)


def desk_told(desk: str) -> str:
    """Names the desk whose managers hear of a desk's mail: that to postmaster is the Trofei's."""
    return desk if desk in DESKS else "trofei"


def settle(robot: Robot, key: str) -> None:
    """Marks a notice as dealt with for good: posting the same key again does nothing."""
    notices.settle(robot.db, key, robot.now())


def clear(robot: Robot, key: str) -> None:
    """Removes a notice whose trouble is over. It is news again if it comes back."""
    notices.clear(robot.db, key)
