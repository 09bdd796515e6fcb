"""`ari-robot members`"""

from collections import Counter
from pathlib import Path

import click
from msgspec.structs import asdict

from robot.basics import limits
from robot.cli.app import App, why_option
from robot.contests.publication import follow_up, roll
from robot.core import decisions
from robot.readers.table.cells import parse_member
from robot.wording.refusal import Refused
from rules.radio import call as calls
from rules.trofei.calendar import YEARS
from storage import members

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
    if file.stat().st_size > limits.UNPACKED_BYTES:
        raise Refused(f"{file} is larger than {limits.UNPACKED_BYTES >> 20} MB, which no roll is.")
    reading = roll.read(app.robot, file.read_bytes(), year)
    for problem in reading.problems[:_PROBLEMS_SHOWN]:
        app.say(problem)
    if reading.problems and not skip_bad_rows:
        raise Refused(
            f"Nothing was imported. Rows that cannot be used: {len(reading.problems)}. "
            "Correct them, or give --skip-bad-rows."
        )
    if not reading.members:
        raise Refused("Nothing was imported: no row has a member's call.")
    counts = Counter(year for _, year in {(member.call, member.year) for member in reading.members})
    with app.robot.db.transaction():
        before = members.years(app.robot.db)
        (members.add if add else members.replace_years)(app.robot.db, reading.members)
        for each in counts:
            follow_up.roll_changed(app.robot, each)
    after = members.years(app.robot.db)
    app.show(
        [
            {"year": y, "read": counts[y], "before": before.get(y, 0), "members": after[y]}
            for y in sorted(counts)
        ]
    )
    if reading.problems or reading.without_call:
        app.say(f"Rows left out: {len(reading.problems)} bad, {reading.without_call} without a call.")


@command.command("list")
@click.argument("year", type=_YEAR, required=False, metavar="[YEAR]")
@click.pass_obj
def list_(app: App, year: int | None) -> None:
    """List a year's members, or how many each loaded year has."""
    if year is None:
        rows = [{"year": each, "members": count} for each, count in members.years(app.robot.db).items()]
    else:
        rows = [asdict(member) for member in members.of_year(app.robot.db, year)]
    app.show(rows, empty="No roll is loaded, so all count as members. `ari-robot members import` loads one.")


@command.command()
@click.argument("call")
@click.pass_obj
def show(app: App, call: str) -> None:
    """Show a call's section, year by year."""
    station = _station(call)
    rows = [asdict(member) for member in members.history(app.robot.db, station)]
    loaded = members.is_loaded(app.robot.db)
    app.show(rows, empty=f"{station} is in no year's roll." if loaded else "No roll is loaded.")


@command.command()
@click.argument("year", type=_YEAR, metavar="YEAR")
@click.pass_obj
def clear(app: App, year: int) -> None:
    """Forget a year's roll, so that all count as members again."""
    with app.robot.db.transaction():
        if not members.clear(app.robot.db, year):
            raise Refused(f"No roll is loaded for {year}.")
        follow_up.roll_changed(app.robot, year)
    app.say(f"The roll of {year} is forgotten.")


@command.command()
@click.argument("call")
@click.argument("year", type=_YEAR, metavar="YEAR")
@click.argument("state", type=click.Choice(["pending", "valid", "rejected"]))
@click.option("--section", default="", help="The section applied to: its four digits, ASC or town.")
@why_option
@click.pass_obj
def application(app: App, call: str, year: int, state: str, section: str, why: str) -> None:
    """Record where CALL's application for membership stands (§1).

    A pending or valid one counts as membership. A rejected one annuls the station's results of that year;
    its logs still confirm others' QSOs.
    """
    station = _station(call)
    try:
        code = roll.SectionNames(app.robot).code(section)
    except ValueError as error:
        raise Refused(f"{error}.") from None
    earlier = members.applications(app.robot.db, year=year, call=station)
    data = {"state": state, "section": code or (earlier[0].section if earlier else "")}
    decision = decisions.record(
        app.robot, "trofei", str(year), members.APPLICATION, station, who=app.who, why=why, data=data
    )
    app.show([{"decision": decision.id, "call": station, "year": year, **data}])


@command.command()
@click.argument("year", type=_YEAR, required=False, metavar="[YEAR]")
@click.pass_obj
def applications(app: App, year: int | None) -> None:
    """List the applications for membership."""
    rows = [asdict(each) for each in members.applications(app.robot.db, year=year)]
    app.show(rows, empty="No application is recorded.")


def _station(text: str) -> str:
    if not (found := parse_member(text)):
        raise Refused(f"{text!r} is neither a call nor a listener's identifier.")
    return calls.base(found)
