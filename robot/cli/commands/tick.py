import logging

import click

from robot.cli.app import App
from robot.wording.refusal import Refused


@click.command()
@click.option("--quiet", is_flag=True, help="Log only what goes wrong, as suits cron.")
@click.pass_obj
def command(app: App, quiet: bool) -> None:
    """Poll the mailboxes, then handle, score and send all that is due, and exit.

    A mailbox or relay that cannot be reached is logged and does not stop the rest: `status` tells of it.
    """
    from robot.service import journal, recovery
    from robot.service.tick import catch_up
    from robot.transport import imap
    from storage.database import Trouble

    robot = app.robot
    with journal.to_stderr(robot.clock, logging.WARNING if quiet else logging.INFO):
        try:
            recovery.catch_up(robot)
            imap.poll_all(robot)
            catch_up(robot)
        except Trouble as error:
            raise Refused(
                f"The database cannot be used just now: {str(error).rstrip('.')}. No mail is lost."
            ) from None
