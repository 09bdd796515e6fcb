import click

from robot.awards import roll
from robot.cli.app import App
from robot.wording.phrase import Catalogue

_say = Catalogue("awards/results")


@click.command("asc")
@click.argument("call")
@click.pass_obj
def command(app: App, call: str) -> None:
    """Show a call's ASC year by year, or NOT MEMBER.

    It comes from the member roll, and nothing else about the person is shown.
    """
    found = roll.of_call(app.robot, app.actor, call)
    years = found.years or {}
    if app.json:
        app.show([{"call": found.call, "year": year, "asc": asc or None} for year, asc in years.items()])
    if found.years is None:
        app.tell(_say("no-roll"))
    elif not years:
        app.tell(_say("not-member"))
    elif not app.json:
        for year, asc in years.items():
            app.tell(_say("asc-in-year", year=year, asc=asc))
