from dataclasses import asdict

import click

from robot.basics import plain
from robot.cli.app import App


@click.command("doctor")
@click.option(
    "--send", is_flag=True, help="Also send a real trial mail from each desk's address to a manager."
)
@click.pass_obj
def command(app: App, send: bool) -> None:
    """Try the settings, rulebooks, templates, database, mailboxes and relay, and say how to mend them.

    It changes nothing, and without --send it sends no mail. The exit status is 1 if anything fails;
    warnings leave it at 0.
    """
    from robot.upkeep import doctor
    from robot.upkeep.checks import Level

    found = []
    for check in doctor.examine(app.home, app.actor, send=send, clock=app.clock):
        found.append(check)
        if not app.json:
            app.say(f"{check.level:8} {plain.line(check.name)}: {plain.line(check.message, 2000)}")
    levels = [check.level for check in found]
    if app.json:
        app.show([asdict(check) for check in found])
    else:
        app.say(f"\nFailed: {levels.count(Level.FAILED)}. Warnings: {levels.count(Level.WARNING)}.")
    if Level.FAILED in levels:
        raise click.exceptions.Exit(1)
