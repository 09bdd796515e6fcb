import click

from robot.cli.app import App, why_option
from robot.desks import guard
from robot.errors import Refused
from rules import addresses
from rules.radio import call
from storage import holds
from storage.holds import Hold, OnFile, Owner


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
        for row in holds.in_scope(app.robot.db, scope)
    ]
    app.show(rows, empty=f"No address is on file for {scope}.")


@command.command("set")
@click.argument("scope")
@click.argument("station")
@click.argument("given", metavar="ADDRESS...", nargs=-1, required=True)
@why_option
@click.pass_obj
def set_addresses(app: App, scope: str, station: str, given: tuple[str, ...], why: str) -> None:
    """Replace a station's addresses on file. STATION is a call, a listener or a team."""
    valid = [addresses.parse(address) for address in given]
    if None in valid:
        raise Refused(f"{given[valid.index(None)]!r} is not a mail address.")
    owner = _owner(app, scope, station)
    guard.set_addresses(app.robot, owner, filter(None, valid), who=app.who, why=why)
    app.say(f"On file for {owner.station} in {scope}: {', '.join(guard.addresses(app.robot, owner))}.")


def _owner(app: App, scope: str, station: str) -> Owner:
    sign = call.base(call.normalise(station))
    known: list[OnFile | Hold] = [*holds.in_scope(app.robot.db, scope), *holds.unsettled(app.robot.db, scope)]
    for row in known:
        if row.station.casefold() in (station.casefold(), sign.casefold()):
            return Owner(row.desk, scope, row.station)
    if app.robot.editions.contest(scope) and (call.is_valid(sign) or call.is_listener(sign)):
        return Owner("trofei", scope, sign)
    raise Refused(f"{station} is not known in {scope}. `ari-robot addresses list {scope}` shows who is.")
