"""`ari-robot sections`"""

from dataclasses import asdict

import click

from robot.cli.app import App
from robot.rulebooks import sections
from robot.wording.refusal import Refused


@click.group()
def command() -> None:
    """ARI's sections: list them, add one or correct one."""


@command.command("list")
@click.argument("text", default="")
@click.pass_obj
def list_(app: App, text: str) -> None:
    """List the sections, or those with TEXT in their ASC, code, name or club call."""
    areas = app.robot.calendar.book(app.robot.now().year).sections.areas
    rows = [
        {**asdict(section), "area": next((a for a in areas if section.asc[0] in areas[a]), None)}
        for section in sorted(app.robot.sections, key=lambda section: section.asc)
        if any(text.casefold() in value.casefold() for value in asdict(section).values())
    ]
    app.show(rows, empty=f"No section matches {text!r}.")


@command.command()
@click.argument("asc")
@click.argument("code")
@click.argument("name")
@click.option("--club-call", default="", help="The section's IQ call.")
@click.pass_obj
def add(app: App, asc: str, code: str, name: str, club_call: str) -> None:
    """Add a section, or correct the one with this ASC, in rulebooks/sections.csv.

    Example: ari-robot sections add L40 2099 "Valle Olona" --club-call IQ2ZZ
    """
    try:
        section = sections.checked(asc, code, name, club_call)
        path = sections.add(app.robot.home, section)
    except ValueError as error:
        raise Refused(f"Nothing was changed: {error}.") from None
    app.robot.refresh()
    app.show([asdict(section)])
    app.say(f"Saved in {path}.")
