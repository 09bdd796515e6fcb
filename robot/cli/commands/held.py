import click

from robot.cli.app import COMMON, ID, App, why_option
from robot.contests.intake import import_holds
from robot.core import holding


@click.group("held")
def command() -> None:
    """Settle logs that came from an address not on file, or that an import would put in another's place."""


@command.command("list")
@click.pass_obj
def list_held(app: App) -> None:
    """Show the logs that are held."""
    held = holding.unsettled(app.robot, app.actor)
    rows = [
        {
            "id": each.hold.id,
            "scope": each.hold.scope,
            "station": each.hold.station,
            "band": each.hold.part or None,
            "sender": each.hold.sender,
            "arrived": each.hold.arrived,
            "on_file": each.on_file,
        }
        for each in held
    ]
    app.show(rows, empty=COMMON("none-held"))
    for choice in import_holds.choices(app.robot, (each.hold for each in held)):
        app.say("\n" + app.word(choice))


@command.command()
@click.argument("hold_id", metavar="ID", type=ID)
@why_option
@click.pass_obj
def release(app: App, hold_id: int, why: str) -> None:
    """Let a held log count, from the time it arrived."""
    released = holding.release(app.robot, app.actor, hold_id, why=why)
    app.tell(COMMON("released", hold=released.hold))
    if released.hold.sender and released.hold.sender not in released.on_file:
        app.tell(COMMON("addresses-unchanged"))


@command.command()
@click.argument("hold_id", metavar="ID", type=ID)
@why_option
@click.pass_obj
def refuse(app: App, hold_id: int, why: str) -> None:
    """Refuse a held log. It is kept, but never counts."""
    app.tell(COMMON("refused", hold=holding.refuse(app.robot, app.actor, hold_id, why=why)))
