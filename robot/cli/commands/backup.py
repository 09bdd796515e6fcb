from pathlib import Path

import click

from robot.cli.app import App
from robot.upkeep import backup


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
    made = backup.make(app.home, folder, app.clock.now(), keep)
    size = made.path.stat().st_size
    app.say(f"Saved {made.path} ({size / 1e6:,.1f} MB).")
    for path in made.deleted:
        app.say(f"Deleted the older {path.name}.")
    if app.json:
        app.show([{"file": str(made.path), "size": size, "deleted": [str(path) for path in made.deleted]}])
