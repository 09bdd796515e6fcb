"""What the manager must know about published results: who gets no prize, and when to publish again."""

from robot.core import notices
from robot.core.context import Robot
from rules.findings import Finding
from storage import finals, jobs, members, publications, submissions
from storage.decisions import Decision

CATALOGUE = "publication/notices"
REVIEW_JOB = "publication.review"
_DESK = "trofei"


def published(robot: Robot, scope: str) -> None:
    notices.clear(robot, f"rules:{scope}")
    notices.clear(robot, f"outdated:{scope}")
    jobs.queue(robot.db, REVIEW_JOB, scope, robot.now())
    if scope != scope[:4]:
        _queue_review(robot, scope[:4])


def decided(robot: Robot, decision: Decision) -> None:
    if decision.kind == members.APPLICATION:
        _ask_about_application(robot, decision.target, int(decision.scope))
        roll_changed(robot, int(decision.scope))
    else:
        _queue_review(robot, decision.scope)


def roll_changed(robot: Robot, year: int) -> None:
    jobs.queue(robot.db, "site", "", robot.now())
    for scope in (*(contest.id for contest in robot.calendar.season(year)), str(year)):
        _queue_review(robot, scope)


def look_for_late_logs(robot: Robot) -> None:
    """A log that comes after an edition can change others' scores."""
    for edition in publications.not_final(robot.db):
        if any(log.arrived > edition.published for log in submissions.of_contest(robot.db, edition.scope)):
            _queue_review(robot, edition.scope)


def review(robot: Robot, scope: str) -> None:
    """A job: compares the published rankings with those that stand, and looks for non-members."""
    from robot.contests.publication import edition, standings, winners

    latest = publications.latest(robot.db, scope)
    if latest is None:
        return
    final = finals.is_final(robot.db, scope)
    values = {"scope": scope, "number": latest.number}
    if edition.summary(robot, latest).rankings == standings.worked_out(robot, scope).rankings:
        notices.clear(robot, f"outdated:{scope}")
    elif final:
        finding, command = Finding("final-outdated", values=values), f"publish {scope} --reopen"
        notices.ask(robot, _DESK, f"outdated:{scope}", CATALOGUE, finding, command, scope=scope)
    else:
        finding = Finding("edition-outdated", values=values)
        commands = f"results {scope}", f"publish {scope}"
        notices.ask(robot, _DESK, f"outdated:{scope}", CATALOGUE, finding, *commands, scope=scope)
    if not final and (finding_about_roll := winners.about_the_roll(robot, scope)):
        key = f"roll:{scope}:{','.join(finding_about_roll.values.get('calls', ()))}"
        notices.news(robot, _DESK, key, CATALOGUE, finding_about_roll, scope=scope)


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
        finding = Finding("pending-application", values={"call": call, "year": year})
        commands = (f"members application {call} {year} {state}" for state in ("valid", "rejected"))
        notices.ask(robot, _DESK, key, CATALOGUE, finding, *commands)
    else:
        notices.clear(robot, key)
