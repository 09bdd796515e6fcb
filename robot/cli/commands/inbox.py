from pathlib import Path

import click

from robot.cli import mail_views as views
from robot.cli.app import ID, App
from robot.inbound.mail import Mail
from robot.inbound.unpack import unpack
from robot.settings.mail import DESKS
from robot.upkeep import mails
from robot.wording.refusal import Refused
from storage import inbox, mail_search, outbox


@click.group("inbox")
def command() -> None:
    """See the mail that came in, and have one handled again."""


@command.command("list")
@click.option("--state", type=click.Choice([str(state) for state in inbox.State]), help="Only in this state.")
@views.desk_option
@views.limit_option(50)
@click.pass_obj
def list_mail(app: App, state: str | None, desk: str | None, limit: int) -> None:
    """Show the latest incoming mail, and what became of each."""
    records = mail_search.newest_inbound(app.robot.db, state, desk, limit)
    rows = [views.incoming_row(mails.described(app.robot, record)) for record in records]
    columns = ("id", "arrived", "desk", "sender", "subject", "state", "outcome")
    app.show(rows if app.json else list(map(views.shortened, rows)), columns, empty="No such mail has come.")


@command.command()
@click.argument("mail_id", metavar="ID", type=ID)
@views.save_option
@click.pass_obj
def show(app: App, mail_id: int, save: Path | None) -> None:
    """Show an incoming mail: its outcome, its answers, its files and its text."""
    record = mails.incoming(app.robot, mail_id)
    raw = inbox.raw(app.robot.db, mail_id)
    if raw is None and save:
        raise Refused(f"Mail {mail_id} {mails.GONE}.")
    mail = Mail() if raw is None else unpack(raw, record.envelope_sender)
    files = [(file.name, file.data) for file in mail.files if not file.in_body]
    saved = views.save(app, save, f"mail-{mail_id}", raw, files) if save and raw is not None else []
    if app.json:
        details = {
            "text": None if raw is None else mail.body,
            "files": [{"name": name, "size": len(data)} for name, data in files],
            "answers": [views.outgoing_row(answer) for answer in outbox.caused_by(app.robot.db, mail_id)],
            "saved": saved,
        }
        app.show([views.incoming_row(record) | details])
        return
    views.say_incoming(app, record)
    for name, data in files:
        views.say_facts(app, {"File": f"{name or '(no name)'}, {len(data):,} bytes"})
    for finding in mail.unusable:
        views.say_facts(app, {"Problem": app.robot.templates.say(finding, "en")})
    if raw is None:
        app.say(f"\nIts text {mails.GONE}.")
    else:
        views.say_text(app, mail.body)
    for path in saved:
        app.say(f"Saved {path}")


@command.command()
@click.argument("mail_id", metavar="ID", type=ID)
@click.option("--desk", type=click.Choice(DESKS), help="Give it to this desk: it went to the wrong address.")
@click.option("--again", is_flag=True, help="Even if it has had its effect: a log is then submitted twice.")
@click.pass_obj
def replay(app: App, mail_id: int, desk: str | None, again: bool) -> None:
    """Have a mail handled again, as arrived when it first did.

    It is for a mail that was set aside, held or not understood. One that failed DMARC is then trusted.
    """
    record = mails.replay(app.robot, mail_id, again=again, desk=desk)
    app.say(
        f"Mail {mail_id} is back in the queue, as arrived {record.arrived:%Y-%m-%d %H:%M:%S} UTC. "
        f"Once `serve` or `tick` has taken it, `ari-robot inbox show {mail_id}` tells the outcome."
    )
