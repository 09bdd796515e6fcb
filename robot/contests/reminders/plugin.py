"""Plugs the reminders of the Trofei's log deadlines into the robot."""

from robot.contests.reminders import rounds
from robot.core.plugin import Plugin

PLUGIN = Plugin(address="trofei", jobs={rounds.JOB: rounds.send}, duties=(rounds.start_rounds,))
