"""§11.4c: results turn final when the time is up, the reports are out and no request is open."""

from robot.contests.adjudication import reports
from robot.contests.corrections.requests import CATALOGUE
from robot.contests.intake import entries
from robot.contests.prizes import asking
from robot.contests.publication import edition as parts
from robot.contests.publication import follow_up
from robot.contests.publication.time_up import is_over
from robot.core import decisions, notices
from robot.core.context import Robot
from robot.wording.refusal import Refused
from rules.findings import Finding
from storage import corrections, finals, jobs, publications, sending
from storage.decisions import standing
from storage.notices import by_key, waiting
from storage.outbox import State
from storage.publications import Edition

FINAL_JOB = "publication.final"
WITHOUT_REPORTS = "finalise"


def turn_final(robot: Robot) -> None:
    for edition in publications.not_final(robot.db):
        if not _waits_for_reports(robot, edition) and _is_due(robot, edition):
            with robot.db.transaction():
                if publications.latest(robot.db, edition.scope) == edition and _is_due(robot, edition):
                    _mark(robot, edition)


def do_without_reports(robot: Robot, scope: str, *, who: str, why: str) -> Edition:
    """Records that the latest edition need not wait for its check reports. Raises Refused."""
    edition = publications.latest(robot.db, scope)
    if edition is None or finals.is_final(robot.db, scope):
        raise Refused(f"The results of {scope} are {'already final' if edition else 'not published'}.")
    target, data = f"edition {edition.number}", {"edition": edition.number}
    decisions.record(robot, entries.DESK, scope, WITHOUT_REPORTS, target, who=who, why=why, data=data)
    notices.clear(robot, f"reports:{scope}")
    return edition


def _waits_for_reports(robot: Robot, edition: Edition) -> bool:
    """Says whether check reports are stuck with us after the last day, and keeps the notice of it true."""
    scope, key = edition.scope, f"reports:{edition.scope}"
    is_waived = any(
        (each.kind, each.data.get("edition")) == (WITHOUT_REPORTS, edition.number)
        for each in standing(robot.db, entries.DESK, scope)
    )
    matters = robot.now() > edition.open_until and not is_waived
    stuck = sending.stuck(robot.db, "check-report", reports.TOPIC, f"{scope}:") if matters else []
    queued = sum(mail.state == State.QUEUED for mail in stuck)
    values = {"scope": scope, "queued": queued, "failed": len(stuck) - queued}
    if (told := by_key(robot.db, key)) and told.finding.values != values:
        notices.clear(robot, key)
    if stuck:
        commands = [*(["outbox resend --failed"] if values["failed"] else []), f"finalise {scope}"]
        finding = Finding("reports-stuck", values=values)
        notices.ask(robot, entries.DESK, key, CATALOGUE, finding, *commands, scope=scope)
    return bool(stuck) or (matters and publications.has_part(robot.db, edition, parts.UNMAILED))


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
