"""Keeps the last day true in check reports that leave late (§11.4c).

A report expires `FAIR_TIME` before the last day that it names, so it cannot leave with less time than that.
"""

from datetime import datetime

from robot.contests.adjudication import reports
from robot.core.context import Robot
from robot.outbound import readback
from robot.wording.phrase import Catalogue
from rules.trofei.corrections import FAIR_TIME, last_moment, leave_by
from storage import outbox, publications, sending
from storage.outbox import Outbound

_words = Catalogue("trofei/words")


def redate_reports(robot: Robot) -> None:
    """Queues each expired report again, with the last day that holds if it leaves today."""
    for mail in sending.expired(robot.db, reports.TOPIC):
        with robot.db.transaction():
            if outbox.get(robot.db, mail.id) == mail and mail.expires:
                _redate(robot, mail, mail.expires + FAIR_TIME)


def _redate(robot: Robot, mail: Outbound, named: datetime) -> None:
    edition = publications.latest(robot.db, mail.about.partition(":")[0])
    until = last_moment(edition.open_until if edition else named, robot.now())
    if raw := outbox.raw(robot.db, mail.id):
        old, new = (
            robot.templates.word(_words("due", deadline=day), mail.language) for day in (named, until)
        )
        outbox.replace_raw(robot.db, mail.id, readback.reworded(raw, old, new, robot.now()))
    sending.renew(robot.db, mail.id, leave_by(until))
