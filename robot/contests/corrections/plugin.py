"""Plugs the corrections, and the end of the time for them, into the robot."""

from robot.contests.adjudication import reports
from robot.contests.corrections import finality, late_reports, requests, window
from robot.core.plugin import Plugin

PLUGIN = Plugin(
    address="trofei",
    replies={reports.TOPIC: requests.on_reply, requests.TOPIC: requests.on_reply},
    replies_keep_files=True,
    duties=(late_reports.redate_reports, finality.turn_final),
    decided=requests.decided,
    operations=("robot.contests.corrections.operations", "robot.contests.corrections.finality"),
    managers_decisions=(window.WithoutReports.KIND,),
)
