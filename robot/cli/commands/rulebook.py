import click

from robot.cli.app import App
from robot.contests.adjudication import rulebooks
from robot.wording.phrase import Catalogue
from rules.trofei.calendar import YEARS

_say = Catalogue("adjudication/results")


@click.command("rulebook")
@click.argument("year", type=click.IntRange(YEARS[0], YEARS[-1]))
@click.pass_obj
def command(app: App, year: int) -> None:
    """Start a year's Trofei rulebook in the home, as a copy of the one that applies to it now."""
    app.tell(_say("rulebook-written", path=rulebooks.start(app.home, app.actor, year)))
