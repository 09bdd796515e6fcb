import logging

import click

from robot.cli.app import App


@click.command()
@click.option("--quiet", is_flag=True, help="Log only what goes wrong, as suits cron.")
@click.pass_obj
def command(app: App, quiet: bool) -> None:
    """Poll the mailboxes, then handle, score and send all that is due, and exit.

    A mailbox or relay that cannot be reached is logged and does not stop the rest: `status` tells of it.
    """
    from robot.service import journal, tick

    robot = app.robot
    with journal.to_stderr(robot.clock, logging.WARNING if quiet else logging.INFO):
        tick.run(robot)
