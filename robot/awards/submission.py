"""Takes an application or an activator's logs, by whichever door they come."""

from collections.abc import Sequence
from dataclasses import dataclass

from robot.awards import activators, answers, applications, contents, whose
from robot.awards.contents import Contents, Cover
from robot.basics.file import File
from robot.core.actor import Actor, Role
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.operation import operation
from robot.readers import gcr, meter
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from storage import inbox
from storage.awards import DESK

_say = Catalogue("awards/refusals")


@dataclass(frozen=True)
class Reading:
    found: Contents
    offer: applications.Offer | activators.Batch | None
    """None if there is nothing to submit."""


def read(robot: Robot, arrival: Arrival, files: Sequence[File], cover: Cover) -> Reading:
    """Tells what the files are. It is slow and writes nothing, so call it outside a transaction."""
    with meter.running(files):
        found = contents.read(files, cover.unopened)
    logs = []
    for file, log in found.logs:
        station = whose.activator(robot, arrival, cover, file, log)
        if station is None:
            found.lists.append((file, gcr.of_log(log)))
        else:
            logs.append((file, log, station))
    if found.lists:
        found.problems += [Finding("log-beside-list", values={"file": file.name}) for file, _, _ in logs]
        return Reading(found, applications.read(robot, arrival, files, cover, found))
    return Reading(found, activators.read(robot, arrival, logs, found) if logs else None)


@operation("awards.submit", Role.ENTRANT, desk=DESK)
def submit(
    robot: Robot,
    actor: Actor,
    arrival: Arrival,
    files: Sequence[File],
    *,
    cover: Cover | None = None,
    reading: Reading | None = None,
) -> applications.Receipt | activators.Receipt:
    """Stores an application or an activator's logs, and answers their sender.

    `reading` is what `read` made of the same files, if the door has called it beforehand.
    """
    reading = reading or read(robot, arrival, files, cover or Cover())
    if reading.offer is None:
        raise Refused(_say("nothing-to-submit", reasons=answers.phrases(reading.found.problems[:10])))
    with robot.db.transaction():
        receipt = (
            applications.take(robot, arrival, reading.offer)
            if isinstance(reading.offer, applications.Offer)
            else activators.take(robot, arrival, reading.offer)
        )
        if arrival.door == "upload":  # as for a mail, `activators.retry` finds it by its outcome
            inbox.finish(robot.db, arrival.id, inbox.State.HANDLED, receipt.outcome)
    return receipt
