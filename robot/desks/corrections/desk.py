"""Corrections, and the end of the time for them."""

from robot.desks.adjudication import reports
from robot.desks.corrections import finality, requests
from robot.desks.desk import Desk

DESK = Desk(
    address="trofei",
    replies={reports.TOPIC: requests.on_reply, requests.TOPIC: requests.on_reply},
    replies_keep_files=True,
    duties=(finality.turn_final,),
    decided=requests.decided,
    manager_commands=(
        *(f"corrections {name}" for name in ("list", "show", "answer", "close", "add")),
        "finalise",
    ),
)
