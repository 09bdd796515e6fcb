"""Telling the managers. Notices reach them in the digest and through `ari-robot waiting`."""

from robot.context import Robot
from robot.settings.mail import DESKS
from rules.findings import Finding
from storage import notices


def ask(
    robot: Robot, desk: str, key: str, catalogue: str, finding: Finding, *commands: str, scope: str = ""
) -> None:
    """Something waits for a decision. `commands` settle it; it is shown until `settle` is called.

    Build commands from ids and validated calls alone: managers paste them into a shell.
    """
    _post(robot, desk, key, catalogue, finding, commands, scope, waits=True)


def news(
    robot: Robot, desk: str, key: str, catalogue: str, finding: Finding, *commands: str, scope: str = ""
) -> None:
    """Something to tell once."""
    _post(robot, desk, key, catalogue, finding, commands, scope, waits=False)


def settle(robot: Robot, key: str) -> None:
    """It is dealt with for good: posting the same key again does nothing."""
    notices.settle(robot.db, key, robot.now())


def clear(robot: Robot, key: str) -> None:
    """The trouble is over, and is news again if it comes back."""
    notices.clear(robot.db, key)


def _post(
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
    notices.post(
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
