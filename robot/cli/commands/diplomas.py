"""`ari-robot diplomas`"""

from pathlib import Path

import click

from robot.cli.app import App
from robot.contests.publication import diplomas
from robot.wording.phrase import Catalogue

_say = Catalogue("publication/results")


@click.command("diplomas")
@click.argument("contest")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.pass_obj
def command(app: App, contest: str, folder: Path) -> None:
    """Save a contest's PDF diplomas in FOLDER, to print or to pass on.

    The robot mails them by itself when the results turn final.
    """
    drawn = diplomas.of_contest(app.robot, app.actor, contest, str(folder))
    folder.mkdir(parents=True, exist_ok=True)
    rows = []
    for prize, file in drawn.files:
        Path(file.name).write_bytes(file.data)
        rows.append({"call": prize.name, "ranking": prize.ranking, "file": file.name})
    app.show(rows, empty=_say("no-diplomas"))
    if not drawn.is_final:
        app.tell(_say("diplomas-may-change"))
