"""When a deadline passes, the manager finds the contest already checked."""

from functools import partial

from robot.contests.adjudication import disputes, results, suspicions
from robot.contests.intake import entries
from robot.core import notices
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.plugin import Plugin
from robot.wording.phrase import Catalogue
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.entry import Adjudication
from rules.trofei.intake import Status
from storage import jobs, submissions
from storage.results import mark_announced, was_announced

ATTENTION = "adjudication/attention"
_notice = Catalogue("adjudication/attention")


def check_at_the_deadline(robot: Robot) -> None:
    queued = {job.argument for job in jobs.waiting(robot.db) if job.kind == entries.SCORING_JOB}
    for contest in map(robot.calendar.contest, submissions.contests(robot.db)):
        due = contest and robot.now() > contest.deadline and contest.id not in queued
        if contest and due and not was_announced(robot.db, contest.id, contest.deadline):
            entries.changed(robot, contest.id)


def score(robot: Robot, contest_id: str) -> None:
    """Cross-checks a contest, and tells the manager.

    Before the deadline there is nothing to do: each log's own score is stored with it.
    """
    contest = robot.calendar.contest(contest_id)
    if contest and robot.now() > contest.deadline:
        result = results.checked(robot, contest)
        suspected = suspicions.find(robot, contest, result)
        disputes.tell_the_manager(robot, contest)
        with robot.db.transaction():
            _tell_the_manager(robot, contest, result)
            _ask_about_unadmitted_logs(robot, contest)
            suspicions.tell(robot, contest, suspected)
            mark_announced(robot.db, contest.id, robot.now())


def _tell_the_manager(robot: Robot, contest: Contest, result: Adjudication) -> None:
    subject = Subject(Topic.EVENT, contest.id)
    news = partial(notices.post, robot, entries.DESK, urgency=Urgency.NEWS, scope=contest.id)
    if result.entries:
        phrase = _notice("checked", contest=contest.id, logs=len(result.entries), items=len(result.attention))
        actions = (action(name, contest.id) for name in ("attention", "results", "publish"))
        news(f"checked:{contest.id}", subject, phrase, *actions)
    for finding in result.attention:
        if finding.code.startswith(("faulty-", "wrong-band", "other-period")):
            key = f"{finding.code}:{contest.id}:{finding.values['call']}:{finding.values['band']}"
            news(key, subject, _notice.of(finding), action("attention", contest.id))


def _ask_about_unadmitted_logs(robot: Robot, contest: Contest) -> None:
    waiting = {
        entry.submission.id
        for entry in entries.of_contest(robot, contest)
        if not entry.submission.vouched and entry.status not in (Status.HELD, Status.REJECTED)
    }
    for late in submissions.of_contest(robot.db, contest.id):
        key = f"unadmitted:{late.id}"
        if late.id in waiting:
            phrase = _notice("unadmitted", call=late.call, band=late.band, sender=late.sender)
            names = "log.admit", "log.accept-late", "log.withdraw"
            actions = (action(name, contest.id, str(late.id)) for name in names)
            subject = Subject(Topic.RECEIPT, late.id)
            notices.post(robot, entries.DESK, key, subject, phrase, *actions, scope=contest.id)
        elif not late.vouched:
            notices.clear(robot, key)


PLUGIN = Plugin(
    address="trofei",
    jobs={entries.SCORING_JOB: score},
    duties=(check_at_the_deadline,),
    operations=(
        "robot.contests.adjudication.review",
        "robot.contests.adjudication.overrule",
        "robot.contests.adjudication.loose_logs",
        "robot.contests.adjudication.rulebooks",
    ),
)
