"""Commands by mail, at every address."""

from robot.context import Robot
from robot.desks.commands import control, managers, public
from robot.desks.desk import Action, Desk
from robot.desks.letter import Letter


def _take(robot: Robot, letter: Letter) -> Action | None:
    if not letter.may_be_answered:
        return None
    return public.take(robot, letter) or managers.take(robot, letter)


DESK = Desk(
    address=None,
    takes=_take,
    replies={control.TOPIC: control.on_reply, managers.TOPIC: managers.on_reply},
    jobs={managers.JOB: managers.run},
)
