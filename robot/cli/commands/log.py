import click

from robot.cli import deciding
from robot.cli.app import App, why_option
from robot.contests.adjudication import overrule


@click.group("log")
def command() -> None:
    """Decide on a Trofei log: its category, its header, its status.

    CALL is the station, or its log's receipt number. `ari-robot decisions undo` takes a decision back.
    """


@command.command()
@deciding.names_a_log
@click.argument("code")
@why_option
@click.pass_obj
def category(app: App, contest: str, call: str, band_name: str | None, code: str, why: str) -> None:
    """Move a log to another category of its band, such as LP."""
    deciding.tell(
        app, overrule.set_category(app.robot, app.actor, contest, call, code, band=band_name, why=why)
    )


@command.command()
@deciding.names_a_log
@click.argument("lines", metavar="KEY=VALUE...", nargs=-1, required=True)
@why_option
@click.pass_obj
def header(
    app: App, contest: str, call: str, band_name: str | None, lines: tuple[str, ...], why: str
) -> None:
    """Change header lines, as in PWWLo=JN45OL "SAnte=Yagi 9 el". The file is kept as it was sent."""
    try:
        deciding.tell(
            app, overrule.amend(app.robot, app.actor, contest, call, lines, band=band_name, why=why)
        )
    except overrule.NotAHeaderLine as refusal:
        raise click.UsageError(refusal.words(app.language, app.home)) from None


@command.command()
@deciding.names_a_log
@why_option
@click.pass_obj
def control(app: App, contest: str, call: str, band_name: str | None, why: str) -> None:
    """Make it a control log. It is not ranked, and a QSO that it lacks is not lost."""
    deciding.tell(app, overrule.make_control(app.robot, app.actor, contest, call, band=band_name, why=why))


@command.command("accept-late")
@deciding.names_a_log
@why_option
@click.pass_obj
def accept_late(app: App, contest: str, call: str, band_name: str | None, why: str) -> None:
    """Treat the station's last late log as if it had come in time."""
    deciding.tell(app, overrule.accept_late(app.robot, app.actor, contest, call, band=band_name, why=why))


@command.command()
@deciding.names_a_log
@why_option
@click.pass_obj
def admit(app: App, contest: str, call: str, band_name: str | None, why: str) -> None:
    """Let an unproven log, or a late one from an unknown address, void QSOs. Its status stays as it is."""
    deciding.tell(app, overrule.admit(app.robot, app.actor, contest, call, band=band_name, why=why))


@command.command()
@deciding.names_a_log
@why_option
@click.pass_obj
def withdraw(app: App, contest: str, call: str, band_name: str | None, why: str) -> None:
    """Set aside the log in force. The station's earlier log, if any, takes its place."""
    deciding.tell(app, overrule.withdraw(app.robot, app.actor, contest, call, band=band_name, why=why))


@command.command()
@click.argument("contest")
@click.argument("call")
@why_option
@click.pass_obj
def disqualify(app: App, contest: str, call: str, why: str) -> None:
    """Disqualify a station on every band. Its logs still confirm others, and its report shows --why."""
    deciding.tell(app, overrule.disqualify(app.robot, app.actor, contest, call, why=why))
