from datetime import datetime

import click

from robot.cli.app import COMMON, App
from robot.upkeep import slips


@click.group("clock")
def command() -> None:
    """Deal with a clock that has jumped back, or ahead by more than 60 days."""


@command.command()
@click.argument("today", metavar="YYYY-MM-DD", type=click.DateTime(["%Y-%m-%d"]))
@click.pass_obj
def confirm(app: App, today: datetime) -> None:
    """Say that today's date is this one, so that deadlines, final results and deletion go on."""
    now = slips.confirm_the_clock(app.robot, app.actor, today.date().isoformat())
    app.tell(COMMON("clock-confirmed", now=now))
