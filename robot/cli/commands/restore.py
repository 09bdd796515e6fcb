from pathlib import Path

import click

from robot.cli.app import App
from robot.upkeep import restore
from robot.wording.refusal import Refused
from rules.config import ConfigError


@click.command("restore")
@click.argument("source", metavar="BACKUP", type=click.Path(exists=True, path_type=Path))
@click.option("--replace", is_flag=True, help="The home is not empty: move what is there aside.")
@click.option("--send-queued", is_flag=True, help="Send the mail that was queued when the backup was made.")
@click.pass_obj
def command(app: App, source: Path, replace: bool, send_queued: bool) -> None:
    """Put a backup in the home, and rebuild the site. BACKUP is a file, or a folder: then its newest.

    The robot must be stopped. Mail that was queued in the backup may have left since, so it is held back.
    """
    from robot.core import site

    done = restore.restore(source, app.home, app.clock.now(), replace=replace, send_queued=send_queued)
    app.say(f"Restored {app.home} as it was on {done.made:%Y-%m-%d %H:%M} UTC, from {done.file}.")
    if done.aside:
        app.say(f"What was there is in {done.aside}. Delete it when you no longer need it.")
    if done.held_back:
        app.say(f"Queued mails held back: {done.held_back}. `ari-robot waiting` says how to send each.")
    try:
        site.rebuild(app.robot, afresh=True)
    except (Refused, ConfigError) as error:
        raise Refused(f"The site was not rebuilt: {error}\nMend that, then run `ari-robot site`.") from None
    app.say(
        "Once the robot runs, it reads again the mail that its mailboxes got since the backup, replies "
        "included. Later mail by SMTP or a pipe, and later commands typed here, must be given again.\n"
        "Before you start it, put back any password and key files, repeat any later `person erase`, "
        "and run `ari-robot doctor`."
    )
    if app.json:
        aside = str(done.aside) if done.aside else None
        app.show([{"file": str(done.file), "made": done.made, "held_back": done.held_back, "aside": aside}])
