import click

from robot.cli import mail_views as views
from robot.cli.app import App
from robot.upkeep import home, lookup
from robot.wording.phrase import Catalogue

_say = Catalogue("upkeep/results")


@click.command("find")
@click.argument("words", metavar="TEXT", nargs=-1, required=True)
@views.limit_option(20)
@click.pass_obj
def command(app: App, words: tuple[str, ...], limit: int) -> None:
    """Answer "I sent it, where is it?": find mail by an address, a call or part of a subject.

    It shows when each mail arrived, what became of it, and whether its answers left.
    The exit status is 1 if nothing is found.
    """
    home.refuse_if_unused(app.home)
    found = lookup.search(app.robot, app.actor, words, limit=limit)
    if app.json:
        rows = [
            {"direction": "in", **views.incoming_row(each.record)}
            | {"answers": list(map(views.outgoing_row, each.answers))}
            for each in found.incoming
        ]
        app.show([*rows, *({"direction": "out", **views.outgoing_row(mail)} for mail in found.outgoing)])
    else:
        for each in found.incoming:
            views.say_exchange(app, each.record, each.answers)
            app.say()
        for mail in found.outgoing:
            views.say_outgoing(app, mail)
            app.say()
    if found.older:
        app.tell(_say("older-not-shown", count=found.older))
    if not found.incoming:
        app.tell(_say("none-matches", text=found.text))
        for name, when in found.polled:
            app.tell(_say("mailbox-read", name=name, when=when))
        app.tell(_say("ask-the-sender"))
    if not found.incoming and not found.outgoing:
        raise click.exceptions.Exit(1)
