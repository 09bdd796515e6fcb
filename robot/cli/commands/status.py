from dataclasses import asdict

import click

from robot.basics import plain
from robot.cli.app import App
from robot.upkeep import status
from robot.upkeep.checks import Level

_EXIT = {Level.OK: 0, Level.WARNING: 1, Level.FAILED: 2}
_WORDS = ("OK", "WARNING", "CRITICAL")


@click.command("status")
@click.pass_obj
def command(app: App) -> None:
    """Show the queues, the last run and each mailbox's last successful poll.

    For monitoring, the exit status is 0 if all is well, 1 for a warning and 2 if the robot is not working.
    """
    gauges = status.measure(app.home, app.actor, open_robot=lambda: app.robot)
    code = max(_EXIT[gauge.level] for gauge in gauges)
    if app.json:
        app.show([asdict(gauge) for gauge in gauges])
    else:
        troubled = ", ".join(gauge.name for gauge in gauges if gauge.level != Level.OK)
        app.say(f"{_WORDS[code]}: {troubled or 'the robot is working'}")
        for gauge in gauges:
            app.say(f"{gauge.level:8} {gauge.name}: {plain.line(gauge.message, 1000)}")
    raise click.exceptions.Exit(code)
