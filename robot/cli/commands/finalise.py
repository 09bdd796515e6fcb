import click

from robot.cli.app import App, why_option
from robot.contests.corrections import finality


@click.command("finalise")
@click.argument("scope", metavar="CONTEST")
@why_option
@click.pass_obj
def command(app: App, scope: str, why: str) -> None:
    """Let published results turn final although some check reports have not left.

    They still wait for the last day for corrections, and for the answer to each request.
    """
    edition = finality.do_without_reports(app.robot, scope, who=app.who, why=why)
    app.say(
        f"The results of {scope} no longer wait for the check reports. "
        f"They turn final after {edition.open_until:%Y-%m-%d}, once no request is open."
    )
