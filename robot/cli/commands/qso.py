import click

from robot.cli import deciding
from robot.cli.app import ID, App, why_option
from robot.contests.adjudication import overrule

_worked_option = click.option(
    "--worked", metavar="CALL", default="", help="Which QSO, if a log pasted into a mail has several on LINE."
)


@click.group("qso")
def command() -> None:
    """Void or reinstate one QSO of a Trofei log.

    LINE is its line in the file, as the check report gives it. The entrant's report shows --why.
    The partner's QSO is not changed.
    """


@command.command()
@deciding.names_a_log
@click.argument("line", type=ID)
@_worked_option
@why_option
@click.pass_obj
def void(app: App, contest: str, call: str, band_name: str | None, line: int, worked: str, why: str) -> None:
    """Make a QSO score nothing."""
    ruling = overrule.void(app.robot, app.actor, contest, call, line, band=band_name, worked=worked, why=why)
    deciding.tell(app, ruling)


@command.command()
@deciding.names_a_log
@click.argument("line", type=ID)
@_worked_option
@why_option
@click.pass_obj
def reinstate(
    app: App, contest: str, call: str, band_name: str | None, line: int, worked: str, why: str
) -> None:
    """Make a lost QSO score."""
    ruling = overrule.reinstate(
        app.robot, app.actor, contest, call, line, band=band_name, worked=worked, why=why
    )
    deciding.tell(app, ruling)
