import click

from robot.cli.app import COMMON, ID, App, why_option
from robot.contests.adjudication import choosing
from robot.contests.intake import import_holds
from robot.core import holding
from robot.wording.phrase import Catalogue

_say = Catalogue("guard/words")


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
@click.argument("hold_id", metavar="ID...", type=ID, nargs=-1, required=True)
@why_option
@click.pass_obj
def refuse(app: App, hold_id: tuple[int, ...], why: str) -> None:
    """Refuse held logs, all or none. They are kept, but do not count."""
    for hold in holding.refuse(app.robot, app.actor, hold_id, why=why):
        app.tell(COMMON("refused", hold=hold))


@command.command()
@click.argument("contest")
@click.pass_obj
def disputes(app: App, contest: str) -> None:
    """Show the versions of a log from different senders, and how many QSOs of each other logs confirm."""
    rows = [
        {
            "station": dispute.owner.station,
            "band": dispute.owner.part,
            "receipt": version.submission.id,
            "sender": version.submission.sender,
            "qsos": version.submission.qsos,
            "confirmed": version.confirmed,
            "in_force": version.in_force,
            "objected": version.objected,
            "needs_choice": dispute.needs_choice,
        }
        for dispute in choosing.listed(app.robot, app.actor, contest)
        for version in dispute.versions
    ]
    app.show(rows, empty=_say("no-disputes", scope=contest))


@command.command()
@click.argument("contest")
@click.argument("receipt", type=ID)
@click.option("--none", is_flag=True, help="Let no version of that log count.")
@why_option
@click.pass_obj
def choose(app: App, contest: str, receipt: int, none: bool, why: str) -> None:
    """Choose the version of a disputed log that counts. Its sender gets the check report and any prize."""
    made = choosing.choose(app.robot, app.actor, contest, receipt, none=none, why=why)
    app.tell(
        _say("chose-none", log=made.log) if none else _say("chose", log=made.log, on_file=made.on_file),
        _say("how-to-undo", number=made.decision.id),
    )
