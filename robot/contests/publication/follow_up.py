"""What the manager must know about published results: who gets no prize, and when to publish again."""

from robot.core import notices
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.wording.phrase import Catalogue, Phrase
from rules.scope import Scope
from storage import finals, jobs, members, publications, submissions
from storage.decisions import Decision
from storage.notices import Action

CATALOGUE = "publication/notices"
REVIEW_JOB = "publication.review"
_DESK = "trofei"
_notice = Catalogue("publication/notices")


def published(robot: Robot, scope: str) -> None:
    notices.clear(robot, f"rules:{scope}")
    notices.clear(robot, f"outdated:{scope}")
    jobs.queue(robot.db, REVIEW_JOB, scope, robot.now())
    if not (event := Scope.of(scope)).is_season:
        _queue_review(robot, str(event.whole_season))


def decided(robot: Robot, decision: Decision) -> None:
    if decision.read(members.Applied):
        year = Scope.of(decision.scope).season
        _ask_about_application(robot, decision.target, year)
        roll_changed(robot, year)
    else:
        _queue_review(robot, decision.scope)


def roll_changed(robot: Robot, year: int) -> None:
    jobs.queue(robot.db, "site", "", robot.now())
    for scope in (*(contest.id for contest in robot.calendar.season(year)), str(year)):
        _queue_review(robot, scope)


def look_for_late_logs(robot: Robot) -> None:
    """Queues a review of each edition after which a log came: it can change others' scores."""
    for edition in publications.not_final(robot.db):
        if any(log.arrived > edition.published for log in submissions.of_contest(robot.db, edition.scope)):
            _queue_review(robot, edition.scope)


def review(robot: Robot, scope: str) -> None:
    """Compares the published rankings with those that stand, and looks for non-members."""
    from robot.contests.publication import edition, standings, winners

    latest = publications.latest(robot.db, scope)
    if latest is None:
        return
    final = finals.is_final(robot.db, scope)
    key = f"outdated:{scope}"
    if edition.summary(robot, latest).rankings == standings.worked_out(robot, scope).rankings:
        notices.clear(robot, key)
    elif final:
        phrase = _notice("final-outdated", scope=scope, number=latest.number)
        tell(robot, scope, key, phrase, action("publish", scope, reopen=True))
    else:
        phrase = _notice("edition-outdated", scope=scope, number=latest.number)
        tell(robot, scope, key, phrase, action("results", scope), action("publish", scope))
    if not final and (finding := winners.about_the_roll(robot, scope)):
        key = f"roll:{scope}:{','.join(finding.values.get('calls', ()))}"
        tell(robot, scope, key, _notice.of(finding), urgency=Urgency.NEWS)


def tell(
    robot: Robot, scope: str, key: str, phrase: Phrase, *actions: Action, urgency: Urgency = Urgency.WAITS
) -> None:
    """Posts a notice about a contest or a season."""
    subject = Subject(Topic.EVENT, scope)
    notices.post(robot, _DESK, key, subject, phrase, *actions, urgency=urgency, scope=scope)


def turned_final(robot: Robot, scope: str) -> None:
    notices.clear(robot, f"outdated:{scope}")
    _queue_review(robot, scope)
    jobs.queue(robot.db, "site", "", robot.now())


def _queue_review(robot: Robot, scope: str) -> None:
    if publications.latest(robot.db, scope):
        jobs.queue(robot.db, REVIEW_JOB, scope, robot.now())


def _ask_about_application(robot: Robot, call: str, year: int) -> None:
    key = f"membership:{year}:{call}"
    if any(each.state == "pending" for each in members.applications(robot.db, year=year, call=call)):
        phrase = _notice("pending-application", call=call, year=year)
        actions = (action("members.application", call, year, state) for state in ("valid", "rejected"))
        notices.post(robot, _DESK, key, Subject(Topic.MEMBER, call), phrase, *actions)
    else:
        notices.clear(robot, key)
