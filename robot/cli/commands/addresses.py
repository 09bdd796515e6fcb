import click

from robot.cli.app import COMMON, App, why_option
from robot.core import holding, remembering
from robot.wording.phrase import Catalogue

_say = Catalogue("guard/words")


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


@command.command()
@click.argument("station")
@click.pass_obj
def show(app: App, station: str) -> None:
    """Show the addresses that a station or a listener is remembered by."""
    known = remembering.show(app.robot, app.actor, station).known
    rows = [{"address": each.address, "band": each.part or None, "source": each.source} for each in known]
    app.show(rows, empty=_say("none-remembered", station=station.upper()))


@command.command()
@click.argument("station")
@click.argument("given", metavar="ADDRESS...", nargs=-1, required=True)
@why_option
@click.pass_obj
def remember(app: App, station: str, given: tuple[str, ...], why: str) -> None:
    """Remember a station by these addresses for two seasons, in place of those known so far."""
    name, addresses = remembering.remember(app.robot, app.actor, station, given, why=why)
    app.tell(_say("remembered", station=name, addresses=addresses))


@command.command()
@click.argument("station")
@why_option
@click.pass_obj
def forget(app: App, station: str, why: str) -> None:
    """Forget the addresses that a station is remembered by."""
    app.tell(_say("none-remembered", station=remembering.forget(app.robot, app.actor, station, why=why)))
