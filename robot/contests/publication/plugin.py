"""Publication takes no mail: it keeps the site, and sends the diplomas when results are final."""

from robot.contests.publication import diplomas, edits, follow_up, pages, publishing
from robot.core.context import Robot
from robot.core.pages import Site
from robot.core.plugin import Plugin
from robot.core.site import rebuild
from robot.publish.tree import LIVE
from storage import jobs, rulebooks, submissions

_CALENDAR = ".calendar"


def follow_the_calendar(robot: Robot) -> None:
    """Queues a rebuild of the site when a contest starts, a deadline passes, or the site was deleted."""
    mark = robot.home / LIVE / _CALENDAR
    stale = mark.read_text() != _calendar(robot) if mark.exists() else bool(submissions.contests(robot.db))
    if stale and not any(job.kind == "site" for job in jobs.waiting(robot.db)):
        jobs.queue(robot.db, "site", "", robot.now())


def _calendar(robot: Robot) -> str:
    now = robot.now()
    passed = (each for c in robot.calendar.around(now) for each in (c.start, c.deadline) if each < now)
    return f"{now.year} {max(passed, default='')}"


def _pages(robot: Robot, site: Site) -> None:
    site.file(_CALENDAR, _calendar(robot).encode())
    pages.write(robot, site)


def _rebuild_site(robot: Robot, _: str) -> None:
    follow_up.look_for_late_logs(robot)
    rebuild(robot)


def _finish(robot: Robot, scope: str) -> None:
    follow_up.turned_final(robot, scope)
    diplomas.mail(robot, scope)


PLUGIN = Plugin(
    address="trofei",
    jobs={
        "site": _rebuild_site,
        "publication.reports": publishing.mail_reports,
        follow_up.REVIEW_JOB: follow_up.review,
        rulebooks.EDITED_JOB: edits.review,
        "publication.final": _finish,
    },
    duties=(follow_the_calendar,),
    decided=follow_up.decided,
    pages=_pages,
    operations=(
        "robot.contests.publication.standings",
        "robot.contests.publication.publishing",
        "robot.contests.publication.diplomas",
        "robot.contests.publication.membership",
        "robot.contests.publication.pages",
    ),
)
