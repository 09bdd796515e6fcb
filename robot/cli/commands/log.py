from collections.abc import Callable

import click

from robot.cli import deciding
from robot.cli.app import App, why_option
from robot.contests.adjudication import overrule
from robot.contests.adjudication.overrule import Manager
from rules.trofei.entries import Entry
from storage import submissions
from storage.decisions import Decision


@click.group("log")
def command() -> None:
    """Decide on a Trofei log: its category, its header, its status.

    CALL is the station, or its log's receipt number. `ari-robot decisions undo` takes a decision back.
    """


def _decide(
    app: App, contest: str, call: str, band: str | None, why: str, act: Callable[[Manager, Entry], Decision]
) -> None:
    manager = deciding.manager(app, contest, why)
    entry = overrule.find(app.robot, manager.contest, call, band)
    deciding.confirm(app, manager.contest, act(manager, entry), entry.station)


@command.command()
@deciding.names_a_log
@click.argument("code")
@why_option
@click.pass_obj
def category(app: App, contest: str, call: str, band_name: str | None, code: str, why: str) -> None:
    """Move a log to another category of its band, such as LP."""
    band_name = band_name or overrule.band_for_category(app.robot, app.contest(contest), call, code)
    _decide(app, contest, call, band_name, why, lambda manager, entry: manager.set_category(entry, code))


@command.command()
@deciding.names_a_log
@click.argument("lines", metavar="KEY=VALUE...", nargs=-1, required=True)
@why_option
@click.pass_obj
def header(
    app: App, contest: str, call: str, band_name: str | None, lines: tuple[str, ...], why: str
) -> None:
    """Change header lines, as in PWWLo=JN45OL "SAnte=Yagi 9 el". The file is kept as it was sent."""
    if wrong := [line for line in lines if "=" not in line]:
        raise click.UsageError(f"{wrong[0]!r} is not KEY=VALUE. Put quotes around a line that has spaces.")
    changes = {key.strip(): " ".join(value.split()) for key, value in (line.split("=", 1) for line in lines)}
    _decide(app, contest, call, band_name, why, lambda manager, entry: manager.amend(entry, changes))


@command.command()
@deciding.names_a_log
@why_option
@click.pass_obj
def control(app: App, contest: str, call: str, band_name: str | None, why: str) -> None:
    """Make it a control log. It is not ranked, and a QSO that it lacks is not lost."""
    _decide(app, contest, call, band_name, why, Manager.make_control)


@command.command("accept-late")
@deciding.names_a_log
@why_option
@click.pass_obj
def accept_late(app: App, contest: str, call: str, band_name: str | None, why: str) -> None:
    """Treat the station's last late log as if it had come in time."""
    manager = deciding.manager(app, contest, why)
    decision = manager.accept_late(call, band_name)
    deciding.confirm(
        app, manager.contest, decision, submissions.get(app.robot.db, decision.data["receipt"]).station
    )


@command.command()
@deciding.names_a_log
@why_option
@click.pass_obj
def admit(app: App, contest: str, call: str, band_name: str | None, why: str) -> None:
    """Trust a late log from an unknown address. It stays a control log, but can now void QSOs."""
    _decide(app, contest, call, band_name, why, Manager.admit)


@command.command()
@deciding.names_a_log
@why_option
@click.pass_obj
def withdraw(app: App, contest: str, call: str, band_name: str | None, why: str) -> None:
    """Set aside the log in force. The station's earlier log, if any, takes its place."""
    _decide(app, contest, call, band_name, why, Manager.withdraw)


@command.command()
@click.argument("contest")
@click.argument("call")
@why_option
@click.pass_obj
def disqualify(app: App, contest: str, call: str, why: str) -> None:
    """Disqualify a station on every band. Its logs still confirm others, and its report shows --why."""
    manager = deciding.manager(app, contest, why)
    decision = manager.disqualify(call)
    deciding.confirm(app, manager.contest, decision, decision.data["station"])
