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
    _decide(app, deciding.manager(app, contest, why), call, band_name, line, worked, counts=False)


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
    _decide(app, deciding.manager(app, contest, why), call, band_name, line, worked, counts=True)


def _decide(
    app: App, manager: overrule.Manager, call: str, band: str | None, line: int, worked: str, *, counts: bool
) -> None:
    entry = overrule.find(app.robot, manager.contest, call, band)
    decision = manager.decide_qso(entry, line, counts=counts, worked=worked)
    deciding.confirm(app, manager.contest, decision, entry.station)
