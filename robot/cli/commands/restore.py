from pathlib import Path

import click

from robot.basics import plain
from robot.cli.app import App
from robot.upkeep import restore
from robot.wording.phrase import Catalogue

_say = Catalogue("service/results")


@click.command("restore")
@click.argument("source", metavar="BACKUP", type=click.Path(exists=True, path_type=Path))
@click.option("--replace", is_flag=True, help="The home is not empty: move what is there aside.")
@click.option("--send-queued", is_flag=True, help="Send the mail that was queued when the backup was made.")
@click.pass_obj
def command(app: App, source: Path, replace: bool, send_queued: bool) -> None:
    """Put a backup in the home, and rebuild the site. BACKUP is a file, or a folder: then its newest.

    The robot must be stopped. Mail that was queued in the backup may have left since, so it is held back.
    """
    done = restore.restore(
        app.home, app.actor, source, replace=replace, send_queued=send_queued, clock=app.clock
    )
    app.tell(_say("restored", home=str(app.home), made=done.made, file=str(done.file)))
    if done.aside:
        app.tell(_say("moved-aside", folder=str(done.aside)))
    if done.held_back:
        app.tell(_say("held-back", count=done.held_back))
    if done.trusted:
        app.tell(_say("restored-in-doubt", trusted=done.trusted, now=app.clock.now()))
    if done.site_problem:
        lines = (_say("site-not-rebuilt", cause=done.site_problem), _say("rebuild-site"))
        raise click.ClickException(plain.text("\n".join(map(app.word, lines))))
    app.tell(_say("will-catch-up"))
    app.tell(_say("before-starting"))
    if app.json:
        aside = str(done.aside) if done.aside else None
        app.show([{"file": str(done.file), "made": done.made, "held_back": done.held_back, "aside": aside}])
