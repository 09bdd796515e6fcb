"""Mails the managers at once of a trouble that cannot wait for the digest."""

from robot.core import post, registry
from robot.core.context import Robot
from robot.settings.mail import DESKS
from storage import notices
from storage.notices import Action, Urgency

PROGRAM = "ari-robot"


def send_alerts(robot: Robot) -> None:
    """Mails each alarm once to its desk's managers, or to all if it has none."""
    settings = robot.settings
    for notice in (each for each in notices.waiting(robot.db) if each.urgency is Urgency.ALARM):
        for desk in [notice.desk] if settings.managers_of(notice.desk) else DESKS:
            values = {"finding": notice.finding, "item": {"commands": lines(notice.actions, desk)}}
            draft = post.Draft("alert", "housekeeping/alert", settings.managers.language, values)
            for manager in settings.managers_of(desk):
                post.send(robot, desk, manager, f"alert:{notice.id}:{manager}", draft)


def lines(actions: tuple[Action, ...], desk: str | None) -> list[tuple[str, bool]]:
    """Writes actions as commands, each with whether a manager of that desk, if any, can mail it."""
    mailable = registry.managers_commands(desk) if desk else []
    return [(f"{PROGRAM} {each.line}", each.operation.replace(".", " ") in mailable) for each in actions]
