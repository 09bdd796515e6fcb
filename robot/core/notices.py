"""Telling the managers. Notices reach them in the digest and through `ari-robot waiting`."""

from robot.core.context import Robot
from robot.settings.mail import DESKS
from robot.wording.phrase import Phrase
from rules.findings import Finding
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
        desk=desk if desk in DESKS else "trofei",
        scope=scope,
        subject=subject,
        urgency=urgency,
        catalogue=phrase.catalogue,
        finding=phrase.finding,
        actions=actions,
        now=robot.now(),
    )


def settle(robot: Robot, key: str) -> None:
    """Marks a notice as dealt with for good: posting the same key again does nothing."""
    notices.settle(robot.db, key, robot.now())


def clear(robot: Robot, key: str) -> None:
    """Removes a notice whose trouble is over. It is news again if it comes back."""
    notices.clear(robot.db, key)


# TRANSITION: these two go to robot/_released.py once nothing here calls them.
def ask(
    robot: Robot, desk: str, key: str, catalogue: str, finding: Finding, *commands: str, scope: str = ""
) -> None:
    _untyped(robot, desk, key, catalogue, finding, commands, scope, waits=True)


def news(
    robot: Robot, desk: str, key: str, catalogue: str, finding: Finding, *commands: str, scope: str = ""
) -> None:
    _untyped(robot, desk, key, catalogue, finding, commands, scope, waits=False)


def _untyped(
    robot: Robot,
    desk: str,
    key: str,
    catalogue: str,
    finding: Finding,
    commands: tuple[str, ...],
    scope: str,
    *,
    waits: bool,
) -> None:
    from importlib import import_module

    import_module("storage._released").post(
        robot.db,
        key,
        desk=desk if desk in DESKS else "trofei",
        scope=scope,
        catalogue=catalogue,
        finding=finding,
        commands=commands,
        waits=waits,
        now=robot.now(),
    )
