"""The list of a contest's entries. It stands here because it takes in the listeners' too."""

from robot.contests.intake import entries as stations
from robot.contests.listeners import entries as listeners
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import contest_of, of_event, operation
from rules.trofei.entries import Entry


@operation("entries", Role.ORGANISER, desk="trofei", about=of_event)
def entries(robot: Robot, actor: Actor, contest: str) -> list[Entry]:
    """Lists the log in force for each call and band: the stations', then the listeners'."""
    found = contest_of(robot, contest)
    return [*stations.of_contest(robot, found), *listeners.of_contest(robot, found)]
