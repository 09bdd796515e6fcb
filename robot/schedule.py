"""What the robot does when it wakes. `serve` and `tick` both come here."""

import logging

from robot import handling, locks, plain, timekeeping
from robot.context import Robot
from robot.desks import notices, registry
from robot.outbound import delivery
from rules.findings import Finding
from storage import jobs
from storage.database import Trouble

log = logging.getLogger(__name__)


def run_duties(robot: Robot) -> None:
    """Lets each desk do what the calendar has made due. One that fails does not stop the others."""
    with locks.exclusive(robot.home, "duties"):
        robot.refresh()
        is_in_doubt = timekeeping.doubt(robot)
        for desk in registry.desks():
            for duty in (*desk.watches, *(() if is_in_doubt else desk.duties)):
                name = f"{duty.__module__}.{duty.__name__}"
                try:
                    duty(robot)
                except Trouble:
                    raise
                except Exception as error:
                    _report(robot, desk.address, name, error)
                else:
                    notices.clear(robot, f"work:{name}")


def run_next_job(robot: Robot, kind: str | None = None) -> bool:
    """Runs the oldest job that is due; False if there is none. One that fails is tried again later."""
    with locks.exclusive(robot.home, "jobs"):
        job = jobs.next_due(robot.db, robot.now(), kind)
        if job is None:
            return False
        robot.refresh()
        desk = next((desk for desk in registry.desks() if job.kind in desk.jobs), None)
        try:
            if desk:
                desk.jobs[job.kind](robot, job.argument)
        except Trouble:
            raise
        except Exception as error:
            jobs.postpone(robot.db, job, robot.now() + job.retry_wait, plain.line(repr(error)))
            _report(robot, desk.address if desk else None, job.name, error)
        else:
            jobs.finish(robot.db, job, robot.now())
            notices.clear(robot, f"work:{job.name}")
    return True


def catch_up(robot: Robot) -> None:
    """Handles, scores and sends all that is due. Mail comes first: it may have arrived before a deadline."""
    from robot import recovery

    recovery.catch_up(robot)
    while handling.handle_next(robot):
        pass
    delivery.send_due(robot)
    do_what_is_due(robot)
    delivery.send_due(robot)


def do_what_is_due(robot: Robot) -> None:
    """Runs the jobs and the duties, and what those in turn make due."""
    _run_jobs(robot)
    run_duties(robot)
    if _run_jobs(robot):
        run_duties(robot)
        _run_jobs(robot)


def _run_jobs(robot: Robot) -> bool:
    ran = False
    while run_next_job(robot):
        ran = True
    return ran


def _report(robot: Robot, address: str | None, name: str, error: Exception) -> None:
    log.exception("%s failed", name)
    values = {"name": name, "reason": plain.line(f"{type(error).__name__}: {error}", 300)}
    notices.ask(
        robot,
        address or "trofei",
        f"work:{name}",
        "desk/notices",
        Finding("work-failed", values=values),
        "doctor",
    )
