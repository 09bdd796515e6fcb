"""Names a winner or a section, as the mails, notices and lists show them."""

from robot.core.context import Robot
from storage.prizes import Request


def section(robot: Robot, code: str) -> str:
    found = robot.sections.find(code)
    return f"{found.name.title()} ({code})" if found else code


def winner(robot: Robot, request: Request) -> str:
    return f"ARI {section(robot, request.name)}" if request.is_section else request.name
