import click

from robot.cli.app import App, why_option
from robot.contests.corrections import finality
from robot.wording.phrase import Catalogue

_say = Catalogue("corrections/results")


@click.command("finalise")
@click.argument("scope", metavar="CONTEST")
@why_option
@click.pass_obj
def command(app: App, scope: str, why: str) -> None:
    """Let published results turn final although some check reports have not left.

    They still wait for the last day for corrections, and for the answer to each request.
    """
    edition = finality.finalise(app.robot, app.actor, scope, why=why)
    app.tell(_say("without-reports", scope=scope, until=edition.open_until))
