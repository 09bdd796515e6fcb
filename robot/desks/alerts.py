"""A trouble that cannot wait for the digest: a notice, and a mail to the managers at once."""

from hashlib import sha256

import msgspec

from robot.context import Robot
from robot.desks import notices
from robot.outbound import post
from robot.settings.mail import DESKS
from rules.findings import Finding
from storage.notices import by_key

CATALOGUE = "housekeeping/notices"


def sound(robot: Robot, desk: str, key: str, finding: Finding, *commands: str) -> None:
    """Tells a desk's managers, or all if it has none. The same finding is told once while it lasts."""
    from robot.desks.commands import command_line

    told = by_key(robot.db, key)
    if told and msgspec.to_builtins(finding) == msgspec.to_builtins(told.finding):
        return
    settings, stamp = robot.settings, sha256(msgspec.json.encode([finding, robot.now()])).hexdigest()[:16]
    mailed = tuple(command_line.allowed(desk))
    lines = [(f"{command_line.PROGRAM} {line}", line.startswith(mailed)) for line in commands]
    values = {"finding": finding, "item": {"commands": lines}}
    draft = post.Draft("alert", "housekeeping/alert", settings.managers.language, values)
    with robot.db.transaction():
        notices.clear(robot, key)
        notices.ask(robot, desk, key, CATALOGUE, finding, *commands)
        for each in [desk] if settings.managers_of(desk) else DESKS:
            for manager in settings.managers_of(each):
                post.send(robot, each, manager, f"alert:{key}:{stamp}:{manager}", draft)
