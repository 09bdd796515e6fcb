from pathlib import Path

import click

from robot.cli import mail_views as views
from robot.cli.app import ID, App
from robot.outbound import readback
from robot.upkeep import mails
from robot.wording.refusal import Refused
from storage import mail_search, outbox


@click.group("outbox")
def command() -> None:
    """See the mail that the robot wrote, and send one again."""


@command.command("list")
@click.option(
    "--state", type=click.Choice([str(state) for state in outbox.State]), help="Only in this state."
)
@views.desk_option
@views.limit_option(50)
@click.pass_obj
def list_mail(app: App, state: str | None, desk: str | None, limit: int) -> None:
    """Show the latest outgoing mail, and whether each has left."""
    rows = [
        views.outgoing_row(mail) for mail in mail_search.newest_outbound(app.robot.db, state, desk, limit)
    ]
    columns = ("id", "created", "kind", "recipient", "subject", "state", "error")
    app.show(rows if app.json else list(map(views.shortened, rows)), columns, empty="There is no such mail.")


@command.command()
@click.argument("mail_id", metavar="ID", type=ID)
@views.save_option
@click.pass_obj
def show(app: App, mail_id: int, save: Path | None) -> None:
    """Show an outgoing mail: whether it has left, its files and its text."""
    mail = mails.outgoing(app.robot, mail_id)
    raw = outbox.raw(app.robot.db, mail_id)
    if raw is None and save:
        raise Refused(f"The text of outgoing mail {mail_id} {mails.GONE}.")
    message = readback.parse(raw or b"")
    files = [(file.name, file.data) for file in readback.attachments(message)]
    saved = views.save(app, save, f"outgoing-{mail_id}", raw, files) if save and raw else []
    if app.json:
        details = {
            "text": None if raw is None else readback.body(message),
            "files": [{"name": name, "size": len(data)} for name, data in files],
            "saved": saved,
        }
        app.show([views.outgoing_row(mail) | details])
        return
    views.say_outgoing(app, mail)
    for name, data in files:
        views.say_facts(app, {"File": f"{name}, {len(data):,} bytes"})
    if raw is None:
        app.say(f"\nIts text {mails.GONE}.")
    else:
        views.say_text(app, readback.body(message))
    for path in saved:
        app.say(f"Saved {path}")


@command.command()
@click.argument("mail_id", metavar="[ID]", type=ID, required=False)
@click.option("--failed", is_flag=True, help="Instead of one mail, queue all the failed ones again.")
@click.option("--to", metavar="ADDRESS", help="Another recipient than the first time.")
@click.pass_obj
def resend(app: App, mail_id: int | None, to: str | None, failed: bool = False) -> None:
    """Send a copy of an outgoing mail. A reply to the copy works like a reply to the original."""
    if failed == (mail_id is not None) or (failed and to):
        raise click.UsageError("Give the mail's ID, or else --failed alone.")
    if mail_id is None:
        queued = mails.resend_failed(app.robot, app.desk)
        app.say(f"Failed mails queued again: {len(queued)}.")
        if app.json:
            app.show(list(map(views.outgoing_row, queued)))
        return
    copy = mails.resend(app.robot, mail_id, to)
    app.say(f"A copy for {copy.recipient} is queued as outgoing mail {copy.id}.")
    if to:
        app.say("The addresses on file are unchanged: `ari-robot addresses set` changes them.")
    if app.json:
        app.show([views.outgoing_row(copy)])
