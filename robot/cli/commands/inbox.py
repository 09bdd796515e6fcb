from pathlib import Path

import click

from robot.cli import mail_views as views
from robot.cli.app import ID, App
from robot.settings.mail import DESKS
from robot.upkeep import lookup, mails
from robot.wording.phrase import Catalogue
from storage.inbox import State

_say = Catalogue("upkeep/results")
_problem = Catalogue("inbound/findings")


@click.group("inbox")
def command() -> None:
    """See the mail that came in, and have one handled again."""


@command.command("list")
@click.option("--state", type=click.Choice([str(state) for state in State]), help="Only in this state.")
@views.desk_option
@views.limit_option(50)
@click.pass_obj
def list_mail(app: App, state: str | None, desk: str | None, limit: int) -> None:
    """Show the latest incoming mail, and what became of each."""
    records = lookup.latest_incoming(app.robot, app.actor, state=state, desk=desk, limit=limit)
    rows = list(map(views.incoming_row, records))
    columns = ("id", "arrived", "desk", "sender", "subject", "state", "outcome")
    app.show(rows if app.json else list(map(views.shortened, rows)), columns, empty=_say("none-came"))


@command.command()
@click.argument("mail_id", metavar="ID", type=ID)
@views.save_option
@click.pass_obj
def show(app: App, mail_id: int, save: Path | None) -> None:
    """Show an incoming mail: its outcome, its answers, its files and its text."""
    mail = lookup.open_incoming(app.robot, app.actor, mail_id)
    saved = views.save_if_asked(app, save, f"mail-{mail_id}", mail)
    if app.json:
        answers = list(map(views.outgoing_row, mail.answers))
        app.show(
            [views.incoming_row(mail.record) | views.details(mail) | {"answers": answers, "saved": saved}]
        )
    else:
        views.say_exchange(app, mail.record, mail.answers)
        views.say_contents(app, mail, saved, map(_problem.of, mail.unusable))


@command.command()
@click.argument("mail_id", metavar="ID", type=ID)
@click.option("--desk", type=click.Choice(DESKS), help="Give it to this desk: it went to the wrong address.")
@click.option("--again", is_flag=True, help="Even if it has had its effect: a log is then submitted twice.")
@click.pass_obj
def replay(app: App, mail_id: int, desk: str | None, again: bool) -> None:
    """Have a mail handled again, as arrived when it first did.

    It is for a mail that was set aside, held or not understood. One that failed DMARC is then trusted.
    """
    app.tell(_say("replayed", mail=mails.replay(app.robot, app.actor, mail_id, again=again, desk=desk)))
