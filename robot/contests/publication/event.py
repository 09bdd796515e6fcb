"""Names a contest or a season in a mail."""

from robot.core.context import Robot


def event(robot: Robot, scope: str) -> dict[str, str]:
    """Gives the values for the macro `event` of publication/names."""
    contest = robot.calendar.contest(scope)
    return {"scope": scope, "event_name": contest.name if contest else ""}
