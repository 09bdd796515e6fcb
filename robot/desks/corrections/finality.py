"""§11.4c: results turn final by themselves when the time is up and no request is open."""

from robot.context import Robot
from robot.desks import notices
from robot.desks.corrections.requests import CATALOGUE
from robot.desks.corrections.time_up import is_over
from robot.desks.prizes import asking
from robot.desks.publication import follow_up
from robot.desks.trofei import entries
from rules.findings import Finding
from storage import corrections, finals, jobs, publications
from storage.notices import waiting
from storage.publications import Edition

FINAL_JOB = "publication.final"


def turn_final(robot: Robot) -> None:
    for edition in publications.not_final(robot.db):
        if _is_due(robot, edition):
            with robot.db.transaction():
                if publications.latest(robot.db, edition.scope) == edition and _is_due(robot, edition):
                    _mark(robot, edition)


def _is_due(robot: Robot, edition: Edition) -> bool:
    return (
        is_over(robot, edition.open_until)
        and not corrections.unanswered(robot.db, edition.scope)
        and not _lacks_a_correction(robot, edition.scope)
    )


def _lacks_a_correction(robot: Robot, scope: str) -> bool:
    """A request was made and the rankings have changed: the manager must publish again, or say not to."""
    if not corrections.every(robot.db, scope):
        return False
    in_review = any(
        (job.kind, job.argument) == (follow_up.REVIEW_JOB, scope) for job in jobs.waiting(robot.db)
    )
    return in_review or any(notice.key == f"outdated:{scope}" for notice in waiting(robot.db))


def _mark(robot: Robot, edition: Edition) -> None:
    scope, now = edition.scope, robot.now()
    finals.mark(robot.db, scope, now)
    jobs.queue(robot.db, FINAL_JOB, scope, now)
    jobs.queue(robot.db, asking.JOB, scope, now)
    finding = Finding("final", values={"scope": scope})
    notices.news(
        robot, entries.DESK, f"final:{edition.id}", CATALOGUE, finding, f"prizes list {scope}", scope=scope
    )
