"""Turns results final when the time is up, the reports are out and no request is open (§11.4c)."""

from robot.contests.adjudication import disputes, reports
from robot.contests.corrections import window
from robot.contests.intake import entries
from robot.contests.prizes import asking
from robot.contests.publication import edition as parts
from robot.contests.publication import follow_up
from robot.contests.publication.time_up import is_over
from robot.core import decisions, notices
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.operation import of_event, operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage import corrections, finals, jobs, publications, sending
from storage.notices import by_key, keys_under, waiting
from storage.outbox import State
from storage.publications import Edition

FINAL_JOB = "publication.final"
_say = Catalogue("corrections/notices")
_refuse = Catalogue("corrections/refusals")


def turn_final(robot: Robot) -> None:
    for edition in publications.not_final(robot.db):
        _tell_if_put_off(robot, edition)
        if not _waits_for_reports(robot, edition) and _is_due(robot, edition):
            with robot.db.transaction():
                if publications.latest(robot.db, edition.scope) == edition and _is_due(robot, edition):
                    _mark(robot, edition)


@operation("finalise", Role.MANAGER, desk=entries.DESK, about=of_event)
def finalise(robot: Robot, actor: Actor, scope: str, *, why: str = "") -> Edition:
    """Records that the latest edition need not wait for its check reports, nor for their readers."""
    edition = publications.latest(robot.db, scope)
    if edition is None:
        raise Refused(_refuse("not-published", scope=scope))
    if finals.is_final(robot.db, scope):
        raise Refused(_refuse("already-final", scope=scope))
    waiver = window.WithoutReports(edition.number)
    decisions.decide(robot, actor, entries.DESK, scope, f"edition {edition.number}", waiver, why=why)
    notices.clear(robot, f"reports:{scope}")
    return edition


def _tell_if_put_off(robot: Robot, edition: Edition) -> None:
    scope, until = edition.scope, window.open_until(robot, edition)
    key = f"put-off:{edition.id}:{until:%F}"
    if until > edition.open_until and not by_key(robot.db, key):
        phrase, subject = _say("put-off", scope=scope, day=f"{until:%F}"), Subject(Topic.EVENT, scope)
        finalise_now = action("finalise", scope)
        notices.post(
            robot, entries.DESK, key, subject, phrase, finalise_now, urgency=Urgency.NEWS, scope=scope
        )


def _waits_for_reports(robot: Robot, edition: Edition) -> bool:
    """Says whether check reports are stuck with us after the last day, and keeps the notice of it true."""
    scope, key = edition.scope, f"reports:{edition.scope}"
    matters = robot.now() > edition.open_until and not window.is_waived(robot, edition)
    stuck = sending.stuck(robot.db, "check-report", reports.TOPIC, f"{scope}:") if matters else []
    queued = sum(mail.state != State.FAILED for mail in stuck)
    values = {"scope": scope, "queued": queued, "failed": len(stuck) - queued}
    if (told := by_key(robot.db, key)) and told.finding.values != values:
        notices.clear(robot, key)
    if stuck:
        resend = [action("outbox.resend", failed=True)] if values["failed"] else []
        notices.post(
            robot,
            entries.DESK,
            key,
            Subject(Topic.EVENT, scope),
            _say("reports-stuck", **values),
            *resend,
            action("finalise", scope),
            urgency=Urgency.BLOCKS,
            scope=scope,
        )
    return bool(stuck) or (matters and publications.has_part(robot.db, edition, parts.UNMAILED))


def _is_due(robot: Robot, edition: Edition) -> bool:
    return (
        is_over(robot, window.open_until(robot, edition))
        and not corrections.unanswered(robot.db, edition.scope)
        and not keys_under(robot.db, disputes.notice_prefix(edition.scope))
        and not _lacks_a_correction(robot, edition.scope)
    )


def _lacks_a_correction(robot: Robot, scope: str) -> bool:
    """Says whether a request was made and the rankings have changed.

    The manager must then publish again, or say not to.
    """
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
    notices.post(
        robot,
        entries.DESK,
        f"final:{edition.id}",
        Subject(Topic.EVENT, scope),
        _say("final", scope=scope),
        action("prizes.list", scope),
        urgency=Urgency.NEWS,
        scope=scope,
    )
