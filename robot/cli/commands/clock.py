from datetime import datetime

import click

from robot import timekeeping
from robot.cli.app import App
from robot.desks import notices


@click.group("clock")
def command() -> None:
    """Deal with a clock that has jumped back, or ahead by more than 60 days."""


@command.command()
@click.argument("today", metavar="YYYY-MM-DD", type=click.DateTime(["%Y-%m-%d"]))
@click.pass_obj
def confirm(app: App, today: datetime) -> None:
    """Say that today's date is this one, so that deadlines, final results and deletion go on."""
    timekeeping.confirm(app.robot, today.date())
    notices.clear(app.robot, timekeeping.NOTICE)
    app.say(f"The clock is confirmed: it is {app.robot.now():%Y-%m-%d %H:%M} UTC. The calendar goes on.")
