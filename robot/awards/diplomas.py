"""Granting a diploma, and mailing it."""

import hashlib

from robot.awards import answers, library, owners, rulings
from robot.awards.cases import Case
from robot.core import languages, post
from robot.core.actor import Actor
from robot.core.context import Robot
from robot.outbound.compose import PDF, Attachment
from storage import awards, jobs
from storage.awards import DESK, Diploma

JOB = "awards.diploma"


def grant(robot: Robot, actor: Actor, case: Case, *, why: str) -> None:
    """Grants a diploma at the level that holds. Call it in a transaction."""
    application, verdict = case.application, case.verdict
    assert verdict.level
    diploma = awards.add_diploma(
        robot.db, application, verdict.level, verdict.count, verdict.tally.codes, robot.now()
    )
    rulings.record(robot, actor, application, rulings.Approved(application.id, diploma, verdict.level), why)
    jobs.queue(robot.db, JOB, str(diploma), robot.now())


def rename(robot: Robot, application_id: int, name: str) -> bool:
    """Sets the name, and says whether there is a diploma: that is made again under the same number."""
    awards.set_name(robot.db, application_id, name)
    diploma = awards.diploma_of(robot.db, application_id)
    if diploma:
        jobs.queue(robot.db, JOB, str(diploma.id), robot.now())
    return diploma is not None


def attachment(robot: Robot, diploma: Diploma, name: str) -> Attachment:
    from robot.awards import design

    pdf = design.diploma(robot, library.award(robot, diploma.award), diploma, name)
    return Attachment(f"{diploma.award}-{diploma.number}-{diploma.station.replace('/', '-')}.pdf", PDF, pdf)


def mail(robot: Robot, argument: str) -> None:
    diploma = awards.diploma(robot.db, int(argument))
    application = awards.get(robot.db, diploma.application) if diploma and not diploma.withdrawn else None
    if diploma is None or application is None:
        return
    draft = post.Draft(
        "certificate",
        "awards/diploma",
        languages.of_call(application.call),
        {"application": application, "book": library.award(robot, diploma.award), "diploma": diploma},
        answers.TOPIC,
        str(application.id),
        [attachment(robot, diploma, application.name)],
    )
    edition = hashlib.sha256(application.name.encode()).hexdigest()[:12]
    with robot.db.transaction():
        if awards.diploma_of(robot.db, application.id) == diploma:
            for address in owners.recipients(robot, application):
                post.send(robot, DESK, address, f"diploma:{diploma.id}:{edition}:{address}", draft)
