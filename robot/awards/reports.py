"""The desk's part of the managers' digest, and of the answer to STATUS."""

from collections import Counter

from robot.awards import activators, library
from robot.core.context import Robot
from robot.core.plugin import Part
from rules.awards.activators import log_due
from rules.awards.claims import Status
from storage import awards, awards_logs, awards_register


def digest(robot: Robot) -> list[Part]:
    """Reports on the awards for which something is open."""
    standing = [application for application in awards.everything(robot.db) if application.stands]
    received, today = awards_logs.received(robot.db), robot.now().date()
    registered = activators.registered(robot)
    parts = []
    for book in library.awards(robot).values():
        counts = Counter(str(each.status) for each in standing if each.award == book.id)
        overdue = [
            activator
            for event, activator in registered
            if event is book and activator.code not in received and log_due(event, activator) < today
        ]
        if counts[Status.ELIGIBLE] or counts[Status.PENDING]:
            parts.append(Part("awards/digest", {"title": book.title, "counts": counts, "overdue": overdue}))
    return parts


def status(robot: Robot, address: str) -> list[Part]:
    values = {
        "titles": {book.id: book.title for book in library.awards(robot).values()},
        "applications": [each for each in awards.from_sender(robot.db, address) if not each.replaced_by],
        "logs": [log for log in awards_logs.everything(robot.db) if log.sender == address],
        "requests": [request for request in awards_register.requests(robot.db) if request.sender == address],
    }
    has_sent = values["applications"] or values["logs"] or values["requests"]
    return [Part("awards/status", values)] if has_sent else []
