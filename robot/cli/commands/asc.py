import click

from robot.awards import roll
from robot.cli.app import App
from robot.readers.table import cells
from robot.wording.refusal import Refused


@click.command("asc")
@click.argument("call")
@click.pass_obj
def command(app: App, call: str) -> None:
    """Show a call's ASC year by year, or NOT MEMBER.

    It comes from the member roll, and nothing else about the person is shown.
    """
    sign = cells.parse_member(call)
    if sign is None:
        raise Refused(f"{call!r} is not a call sign.")
    years = roll.look_up(app.robot, sign)
    if app.json:
        app.show([{"call": sign, "year": year, "asc": asc or None} for year, asc in (years or {}).items()])
    if years is None:
        app.say("No member roll is loaded, so the ASC cannot be told. See `ari-robot members --help`.")
    elif not years:
        app.say("NOT MEMBER")
    elif not app.json:
        app.say("\n".join(f"{year} - {asc or 'member, section unknown'}" for year, asc in years.items()))
