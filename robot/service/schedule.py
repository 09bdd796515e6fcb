"""What the robot does when it wakes. `serve` and `tick` both come here."""

import logging

from robot.basics import locks, plain
from robot.core import notices, registry, timekeeping
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, action
from robot.wording.phrase import Catalogue
from storage import jobs
from storage.database import Trouble

_say = Catalogue("desk/notices")
log = logging.getLogger(__name__)


def run_duties(robot: Robot, *, with_watches: bool = True) -> None:
    """Lets each plugin do what the calendar has made due. One that fails does not stop the others."""
    with locks.exclusive(robot.home, "duties"):
        robot.refresh()
        is_in_doubt = timekeeping.doubt(robot)
        for plugin in registry.plugins():
            for duty in (*(plugin.watches if with_watches else ()), *(() if is_in_doubt else plugin.duties)):
                name = duty.__name__.lstrip("_")
                try:
                    duty(robot)
                except Trouble:
                    raise
                except Exception as error:
                    _report(robot, plugin.address, name, error)
                else:
                    notices.clear(robot, f"work:{name}")


def run_next_job(robot: Robot, kind: str | None = None) -> bool:
    """Runs the oldest job that is due; False if there is none. One that fails is tried again later."""
    with locks.exclusive(robot.home, "jobs"):
        job = jobs.next_due(robot.db, robot.now(), kind)
        if job is None:
            return False
        robot.refresh()
        plugin = next((plugin for plugin in registry.plugins() if job.kind in plugin.jobs), None)
        try:
            if plugin:
                plugin.jobs[job.kind](robot, job.argument)
        except Trouble:
            raise
        except Exception as error:
            jobs.postpone(robot.db, job, robot.now() + job.retry_wait, plain.line(repr(error)))
            _report(robot, plugin.address if plugin else None, job.name, error)
        else:
            jobs.finish(robot.db, job, robot.now())
            notices.clear(robot, f"work:{job.name}")
    return True


def do_what_is_due(robot: Robot, *, with_watches: bool = True) -> None:
    """Runs the jobs and the duties, and what those in turn make due. Watches tell of the present alone."""
    _run_jobs(robot)
    run_duties(robot, with_watches=with_watches)
    if _run_jobs(robot):
        run_duties(robot, with_watches=with_watches)
        _run_jobs(robot)


def _run_jobs(robot: Robot) -> bool:
    ran = False
    while run_next_job(robot):
        ran = True
    return ran


def _report(robot: Robot, address: str | None, name: str, error: Exception) -> None:
    log.exception("%s failed", name)
    phrase = _say("work-failed", name=name, reason=plain.line(f"{type(error).__name__}: {error}", 300))
    notices.post(
        robot, address or "trofei", f"work:{name}", Subject(Topic.ROBOT, "work"), phrase, action("doctor")
    )
