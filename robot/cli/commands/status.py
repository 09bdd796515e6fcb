from dataclasses import asdict

import click

from robot.basics import plain
from robot.cli.app import App
from robot.core.context import DATABASE_NAME, refuse_if_lost
from robot.upkeep import status
from robot.upkeep.checks import Level
from robot.wording.refusal import Refused
from rules.config import ConfigError
from storage.database import DAMAGE_ADVICE, StorageError
from storage.upkeep import Damaged, damage

_EXIT = {Level.OK: 0, Level.WARNING: 1, Level.FAILED: 2}
_WORDS = ("OK", "WARNING", "CRITICAL")


@click.command("status")
@click.pass_obj
def command(app: App) -> None:
    """Show the queues, the last run and each mailbox's last successful poll.

    For monitoring, the exit status is 0 if all is well, 1 for a warning and 2 if the robot is not working.
    """
    try:
        refuse_if_lost(app.home)
        if not (app.home / DATABASE_NAME).exists():
            raise Refused(f"there is no robot in {app.home}. Check --home or ARI_ROBOT_HOME")
        if found := damage(app.home / DATABASE_NAME, quick=True):
            raise Refused(f"the database is damaged ({found}). {DAMAGE_ADVICE}")
        gauges = status.gauges(app.robot)
    except (Refused, ConfigError, OSError, Damaged, StorageError) as error:
        message = f"{str(error).rstrip('.')}. `ari-robot doctor` says more."
        gauges = [status.Gauge("robot", Level.FAILED, message)]
    code = max(_EXIT[gauge.level] for gauge in gauges)
    if app.json:
        app.show([asdict(gauge) for gauge in gauges])
    else:
        troubled = ", ".join(gauge.name for gauge in gauges if gauge.level != Level.OK)
        app.say(f"{_WORDS[code]}: {troubled or 'the robot is working'}")
        for gauge in gauges:
            app.say(f"{gauge.level:8} {gauge.name}: {plain.line(gauge.message, 1000)}")
    raise click.exceptions.Exit(code)
