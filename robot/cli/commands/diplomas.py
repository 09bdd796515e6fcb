"""`ari-robot diplomas`"""

from pathlib import Path

import click

from robot.cli.app import App
from robot.contests.publication import diplomas
from robot.wording.refusal import Refused
from storage import finals, publications


@click.command("diplomas")
@click.argument("contest")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.pass_obj
def command(app: App, contest: str, folder: Path) -> None:
    """Save a contest's PDF diplomas in FOLDER, to print or to pass on.

    The robot mails them by itself when the results turn final.
    """
    latest = publications.latest(app.robot.db, app.contest(contest).id)
    if latest is None:
        raise Refused(f"{contest} is not published, so nobody has earned a diploma yet.")
    folder.mkdir(parents=True, exist_ok=True)
    rows = []
    for winner, files in diplomas.made(app.robot, latest):
        for prize, file in zip(winner.prizes, files, strict=True):
            (folder / file.name).write_bytes(file.data)
            rows.append({"call": prize.name, "ranking": prize.ranking, "file": str(folder / file.name)})
    app.show(rows, empty="Nobody has earned a diploma.")
    if not finals.is_final(app.robot.db, contest):
        app.say("The results are not final yet, so these may change.")
