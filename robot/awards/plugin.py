"""What the awards desk does for the robot."""

from robot.awards import (
    activators,
    applications,
    diplomas,
    duties,
    forms,
    intake,
    manager,
    register,
    reports,
    review,
    sasc_requests,
    standings,
)
from robot.core.context import Robot
from robot.core.plugin import Plugin
from storage.decisions import Decision


def _decided(robot: Robot, decision: Decision) -> None:
    for decided in (manager.decided, register.decided, sasc_requests.decided, activators.decided):
        decided(robot, decision)


PLUGIN = Plugin(
    address="awards",
    takes=intake.take,
    holds_distrusted=True,
    jobs={
        review.JOB: review.run,
        diplomas.JOB: diplomas.mail,
        duties.CERTIFICATE_JOB: duties.mail_certificate,
    },
    duties=(duties.remind, duties.thank, duties.review_on_change),
    settled={manager.HOLD_KIND: applications.settled, activators.HOLD_KIND: activators.settled},
    decided=_decided,
    digest=reports.digest,
    status=reports.status,
    forms=forms.blank,
    pages=standings.pages,
    operations=(
        "robot.awards.activators",
        "robot.awards.manager",
        "robot.awards.overview",
        "robot.awards.papers",
        "robot.awards.register",
        "robot.awards.roll",
        "robot.awards.sasc_requests",
        "robot.awards.standings",
        "robot.awards.submission",
    ),
)
