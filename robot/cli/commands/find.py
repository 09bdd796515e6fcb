import click

from robot.cli import mail_views as views
from robot.cli.app import App
from robot.core.context import DATABASE_NAME
from robot.upkeep import mails
from robot.wording.refusal import Refused
from storage import mailboxes, outbox


@click.command("find")
@click.argument("words", metavar="TEXT", nargs=-1, required=True)
@views.limit_option(20)
@click.pass_obj
def command(app: App, words: tuple[str, ...], limit: int) -> None:
    """Answer "I sent it, where is it?": find mail by an address, a call or part of a subject.

    It shows when each mail arrived, what became of it, and whether its answers left.
    The exit status is 1 if nothing is found.
    """
    text = " ".join(words).strip()
    if not text:
        raise Refused("Give an address, a call or part of a subject.")
    if not (app.home / DATABASE_NAME).exists():
        raise Refused(f"There is no robot in {app.home}. Check --home or ARI_ROBOT_HOME.")
    found = mails.find(app.robot, text)
    incoming, outgoing = found.incoming[-limit:], found.outgoing[-limit:]
    if app.json:
        rows = [
            {"direction": "in", **views.incoming_row(record)}
            | {"answers": [views.outgoing_row(mail) for mail in outbox.caused_by(app.robot.db, record.id)]}
            for record in incoming
        ]
        app.show([*rows, *({"direction": "out", **views.outgoing_row(mail)} for mail in outgoing)])
    else:
        for record in incoming:
            views.say_incoming(app, record)
            app.say()
        for mail in outgoing:
            views.say_outgoing(app, mail)
            app.say()
    if older := len(found.incoming) + len(found.outgoing) - len(incoming) - len(outgoing):
        app.say(f"{older} older are not shown: raise --limit to see them.")
    if not incoming:
        _say_where_else(app, text)
    if not incoming and not outgoing:
        raise click.exceptions.Exit(1)


def _say_where_else(app: App, text: str) -> None:
    app.say(f"No mail that matches {text!r} has reached the robot.")
    for account in app.robot.settings.imap:
        mailbox = mailboxes.get(app.robot.db, account.name)
        last = mailbox.polled if mailbox else None
        when = f"was last read {last:%Y-%m-%d %H:%M} UTC" if last else "has never been read"
        app.say(f"The mailbox {account.name} {when}. Look in its spam folder too.")
    app.say("Ask the sender which address they wrote from and to, and whether the mail came back.")
