"""`ari-robot sections`"""

from dataclasses import asdict

import click

from robot.cli.app import App
from robot.contests.adjudication import rulebooks
from robot.wording.phrase import Catalogue

_say = Catalogue("adjudication/results")


@click.group()
def command() -> None:
    """ARI's sections: list them, add one or correct one."""


@command.command("list")
@click.argument("text", default="")
@click.pass_obj
def list_(app: App, text: str) -> None:
    """List the sections, or those with TEXT in their ASC, code, name or club call."""
    found = rulebooks.find_sections(app.robot, app.actor, text)
    rows = [{**asdict(each.section), "area": each.area} for each in found]
    app.show(rows, empty=_say("no-section-matches", text=text))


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
    saved = rulebooks.add_section(app.robot, app.actor, asc, code, name, club_call=club_call)
    app.show([asdict(saved.section)])
    app.tell(_say("section-saved", path=saved.path))
