"""All that touches the outside world. docs/architecture.md has the map."""

from robot import _moves
from rules import _forward

PLUGINS = (
    "robot.contests.intake.plugin",
    "robot.contests.listeners.plugin",
    "robot.mail.plugin",
    "robot.cli.mailed.plugin",
    "robot.awards.plugin",
    "robot.scarpon.plugin",
    "robot.mail.holds",
    "robot.contests.adjudication.plugin",
    "robot.contests.adjudication.choosing",
    "robot.contests.publication.plugin",
    "robot.contests.corrections.plugin",
    "robot.contests.prizes.plugin",
    "robot.contests.reminders.plugin",
    "robot.upkeep.plugin",
    "robot.mail.digest.plugin",
)
"""What the robot is made of, in the order in which each is offered a mail and does its duties."""

_forward.install(_moves.MODULES, _moves.NAMES, _moves.with_released_arguments)
