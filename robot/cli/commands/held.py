import click

from robot.cli.app import ID, App, why_option
from robot.desks import guard
from storage import holds


@click.group("held")
def command() -> None:
    """Settle logs that came from an address not on file."""


@command.command("list")
@click.pass_obj
def list_held(app: App) -> None:
    """Show the logs that are held."""
    rows = [
        {
            "id": hold.id,
            "scope": hold.scope,
            "station": hold.station,
            "band": hold.part or None,
            "sender": hold.sender,
            "arrived": hold.arrived,
            "on_file": guard.addresses(app.robot, hold.owner),
        }
        for hold in holds.unsettled(app.robot.db)
        if app.desk in (None, hold.desk)
    ]
    app.show(rows, empty="No log is held.")


@command.command()
@click.argument("hold_id", metavar="ID", type=ID)
@why_option
@click.pass_obj
def release(app: App, hold_id: int, why: str) -> None:
    """Let a held log count, from the time it arrived."""
    hold = guard.settle(app.robot, hold_id, release=True, who=app.who, why=why)
    app.say(f"Released the log of {hold.station} from {hold.sender}. Its sender will get a receipt.")
    if hold.sender not in guard.addresses(app.robot, hold.owner):
        app.say("The addresses on file are unchanged: `ari-robot addresses set` changes them.")


@command.command()
@click.argument("hold_id", metavar="ID", type=ID)
@why_option
@click.pass_obj
def refuse(app: App, hold_id: int, why: str) -> None:
    """Refuse a held log. It is kept, but never counts."""
    hold = guard.settle(app.robot, hold_id, release=False, who=app.who, why=why)
    app.say(f"Refused the log of {hold.station} from {hold.sender}.")
