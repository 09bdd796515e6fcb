"""Reminders of the Trofei's log deadlines. STOP is one of the commands."""

from robot.desks.desk import Desk
from robot.desks.reminders import rounds

DESK = Desk(address="trofei", jobs={rounds.JOB: rounds.send}, duties=(rounds.start_rounds,))
