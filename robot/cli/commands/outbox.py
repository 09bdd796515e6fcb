from pathlib import Path

import click

from robot.cli import mail_views as views
from robot.cli.app import COMMON, ID, App
from robot.upkeep import lookup, mails
from robot.wording.phrase import Catalogue
from storage.outbox import State

_say = Catalogue("upkeep/results")
_refuse = Catalogue("upkeep/refusals")


@click.group("outbox")
def command() -> None:
    """See the mail that the robot wrote, and send one again."""


@command.command("list")
@click.option("--state", type=click.Choice([str(state) for state in State]), help="Only in this state.")
@views.desk_option
@views.limit_option(50)
@click.pass_obj
def list_mail(app: App, state: str | None, desk: str | None, limit: int) -> None:
    """Show the latest outgoing mail, and whether each has left."""
    found = lookup.latest_outgoing(app.robot, app.actor, state=state, desk=desk, limit=limit)
    rows = list(map(views.outgoing_row, found))
    columns = ("id", "created", "kind", "recipient", "subject", "state", "error")
    app.show(rows if app.json else list(map(views.shortened, rows)), columns, empty=_say("none-written"))


@command.command()
@click.argument("mail_id", metavar="ID", type=ID)
@views.save_option
@click.pass_obj
def show(app: App, mail_id: int, save: Path | None) -> None:
    """Show an outgoing mail: whether it has left, its files and its text."""
    mail = lookup.open_outgoing(app.robot, app.actor, mail_id)
    saved = views.save_if_asked(app, save, f"outgoing-{mail_id}", mail)
    if app.json:
        app.show([views.outgoing_row(mail.record) | views.details(mail) | {"saved": saved}])
    else:
        views.say_outgoing(app, mail.record)
        views.say_contents(app, mail, saved)


@command.command()
@click.argument("mail_id", metavar="[ID]", type=ID, required=False)
@click.option("--failed", is_flag=True, help="Instead of one mail, queue all the failed ones again.")
@click.option("--to", metavar="ADDRESS", help="Another recipient than the first time.")
@click.pass_obj
def resend(app: App, mail_id: int | None, to: str | None, failed: bool = False) -> None:
    """Send a copy of an outgoing mail. A reply to the copy works like a reply to the original."""
    if failed == (mail_id is not None) or (failed and to):
        raise click.UsageError(app.word(_refuse("id-or-failed")))
    queued = mails.send_again(app.robot, app.actor, mail_id, failed=failed, to=to)
    app.tell(_say("queued-again", count=len(queued)) if failed else _say("copy-queued", mail=queued[0]))
    if to:
        app.tell(COMMON("addresses-unchanged"))
    if app.json:
        app.show(list(map(views.outgoing_row, queued)))
