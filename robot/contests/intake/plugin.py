"""What the intake of stations' logs offers to the core."""

from robot.contests.intake import amend, answers, entries, import_holds, imported_addresses, new_logs, undo
from robot.core.context import Robot
from robot.core.plugin import Plugin
from storage import submissions
from storage.decisions import Decision


def _decided(robot: Robot, decision: Decision) -> None:
    if contest := robot.calendar.contest(decision.scope):
        imported_addresses.decided(robot, contest, decision)
        entries.changed(robot, decision.scope)


PLUGIN = Plugin(
    address="trofei",
    takes=new_logs.take,
    holds_distrusted=True,
    replies={answers.ANSWER_TOPIC: amend.on_reply, answers.REPLACED_TOPIC: undo.on_reply},
    settled={submissions.HOLD_KIND: answers.settled, submissions.IMPORT_HOLD_KIND: import_holds.settled},
    sent_for={submissions.HOLD_KIND: entries.sent_for},
    decided=_decided,
    operations=(
        "robot.contests.intake.submitting",
        "robot.contests.intake.importing",
        "robot.contests.intake.trying",
    ),
)
