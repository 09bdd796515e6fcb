import click

from robot.cli.app import COMMON, App, why_option
from robot.core import holding


@click.group("addresses")
def command() -> None:
    """See and change who may send a station's logs."""


@command.command("list")
@click.argument("scope")
@click.pass_obj
def list_addresses(app: App, scope: str) -> None:
    """Show the addresses on file. SCOPE is a contest, an award or a ScarponRadio year."""
    rows = [
        {"station": row.station, "address": row.address, "band": row.part or None, "since": row.since}
        for row in holding.on_file(app.robot, app.actor, scope)
    ]
    app.show(rows, empty=COMMON("none-on-file", scope=scope))


@command.command("set")
@click.argument("scope")
@click.argument("station")
@click.argument("given", metavar="ADDRESS...", nargs=-1, required=True)
@why_option
@click.pass_obj
def set_addresses(app: App, scope: str, station: str, given: tuple[str, ...], why: str) -> None:
    """Replace a station's addresses on file. STATION is a call, a listener or a team."""
    owner, on_file = holding.replace_addresses(app.robot, app.actor, scope, station, given, why=why)
    app.tell(COMMON("on-file", owner=owner, addresses=on_file))
