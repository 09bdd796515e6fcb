from pathlib import Path

import click

from robot.cli.app import App
from robot.upkeep import backup
from robot.wording.phrase import Catalogue

_say = Catalogue("service/results")


@click.command("backup")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--keep",
    type=click.IntRange(0),
    default=14,
    show_default=True,
    help="Delete all but the latest N backups in the folder; 0 deletes none.",
)
@click.pass_obj
def command(app: App, folder: Path, keep: int) -> None:
    """Save the database, robot.toml, the rulebooks and the templates as one ZIP file in FOLDER.

    The robot may be running. Password and key files are not in it.
    """
    made = backup.make(app.home, app.actor, folder, keep=keep, clock=app.clock)
    app.tell(_say("saved", file=str(made.path), megabytes=f"{made.size / 1e6:,.1f}"))
    if made.trusted:
        app.tell(_say("saved-in-doubt", trusted=made.trusted, now=app.clock.now()))
    for path in made.deleted:
        app.tell(_say("deleted-older", name=path.name))
    if app.json:
        app.show([{"file": str(made.path), "size": made.size, "deleted": [*map(str, made.deleted)]}])
