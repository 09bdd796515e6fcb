"""`ari-robot members`"""

from pathlib import Path

import click
from msgspec import to_builtins

from robot.basics import limits
from robot.basics.file import File
from robot.cli.app import App, why_option
from robot.contests.publication import membership
from robot.wording.phrase import Catalogue, Phrase
from rules.trofei.calendar import YEARS

_say = Catalogue("publication/results")
_YEAR = click.IntRange(YEARS[0], YEARS[-1])
_PROBLEMS_SHOWN = 30


@click.group()
def command() -> None:
    """The member roll, and applications for membership."""


@command.command("import")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--year", type=_YEAR, metavar="YEAR", help="For the rows that state no year.")
@click.option("--add", is_flag=True, help="Add to the roll, instead of replacing the years in the file.")
@click.option("--skip-bad-rows", is_flag=True, help="Import the other rows when some cannot be used.")
@click.pass_obj
def import_(app: App, file: Path, year: int | None, add: bool, skip_bad_rows: bool) -> None:
    """Load a roll from CSV or Excel, with the columns Call, Year and Section.

    A section is its four digits, its ASC or its town. No other column is read or kept.
    """
    with file.open("rb") as opened:
        given = File(str(file), opened.read(limits.UNPACKED_BYTES + 1))
    try:
        done = membership.load(app.robot, app.actor, given, year=year, add=add, skip_bad_rows=skip_bad_rows)
    except membership.NotImported as refusal:
        _tell_problems(app, refusal.problems)
        raise
    _tell_problems(app, done.problems)
    app.show(to_builtins(done.years))
    if done.problems or done.without_call:
        app.tell(_say("rows-left-out", bad=len(done.problems), without_call=done.without_call))


@command.command("list")
@click.argument("year", type=_YEAR, required=False, metavar="[YEAR]")
@click.pass_obj
def list_(app: App, year: int | None) -> None:
    """List a year's members, or how many each loaded year has."""
    app.show(to_builtins(membership.listed(app.robot, app.actor, year)), empty=_say("all-are-members"))


@command.command()
@click.argument("call")
@click.pass_obj
def show(app: App, call: str) -> None:
    """Show a call's section, year by year."""
    found = membership.history(app.robot, app.actor, call)
    empty = _say("in-no-roll", station=found.station) if found.roll_loaded else _say("no-roll-loaded")
    app.show(to_builtins(found.years), empty=empty)


@command.command()
@click.argument("year", type=_YEAR, metavar="YEAR")
@click.pass_obj
def clear(app: App, year: int) -> None:
    """Forget a year's roll, so that all count as members again."""
    membership.clear(app.robot, app.actor, year)
    app.tell(_say("roll-forgotten", year=year))


@command.command()
@click.argument("call")
@click.argument("year", type=_YEAR, metavar="YEAR")
@click.argument("state", type=click.Choice(membership.STATES))
@click.option("--section", default="", help="The section applied to: its four digits, ASC or town.")
@why_option
@click.pass_obj
def application(app: App, call: str, year: int, state: str, section: str, why: str) -> None:
    """Record where CALL's application for membership stands (§1).

    A pending or valid one counts as membership. A rejected one annuls the station's results of that year;
    its logs still confirm others' QSOs.
    """
    done = membership.record_application(app.robot, app.actor, call, year, state, section=section, why=why)
    app.show([{"decision": done.decision.id, **to_builtins(done.application)}])


@command.command()
@click.argument("year", type=_YEAR, required=False, metavar="[YEAR]")
@click.pass_obj
def applications(app: App, year: int | None) -> None:
    """List the applications for membership."""
    app.show(to_builtins(membership.applications(app.robot, app.actor, year)), empty=_say("no-applications"))


def _tell_problems(app: App, problems: list[Phrase]) -> None:
    for problem in problems[:_PROBLEMS_SHOWN]:
        app.tell(problem)
