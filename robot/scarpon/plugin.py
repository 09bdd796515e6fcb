"""What the ScarponRadio desk does for the robot."""

from robot.core import unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect, Plugin
from robot.readers import outing
from robot.scarpon import (
    answers,
    attention,
    forms,
    gallery,
    outings,
    pages,
    registration,
    requests,
    summaries,
)
from storage import scarpon
from storage.decisions import Decision


def _take(robot: Robot, letter: Letter) -> Effect | None:
    if letter.mail.machine and not letter.mail.machine.may_carry_a_log:
        return None
    contents = outing.read(letter.files, letter.written, letter.mail.subject)
    action = requests.take(robot, letter, contents) or outings.take(robot, letter, contents)
    if action is None and contents.lost and not letter.distrusted:
        return unclaimed.pass_on(robot, letter, contents.lost)
    return action


def _decided(robot: Robot, decision: Decision) -> None:
    registration.decided(robot, decision)
    requests.decided(robot, decision)


PLUGIN = Plugin(
    address="scarpon",
    takes=_take,
    holds_distrusted=True,
    replies={answers.TOPIC: _take, requests.TOPIC: _take},
    jobs={gallery.JOB: gallery.clean, attention.WINNERS_JOB: summaries.announce_winners},
    duties=(summaries.close_seasons,),
    settled={scarpon.HOLD_KIND: answers.settled},
    decided=_decided,
    digest=summaries.digest,
    status=summaries.status,
    forms=forms.blank,
    pages=pages.write,
    operations=(
        "robot.scarpon.orders",
        "robot.scarpon.outings",
        "robot.scarpon.requests",
        "robot.scarpon.roster",
        "robot.scarpon.summaries",
    ),
)
