import click

from robot.cli import mail_views as views
from robot.cli.app import ID, App
from robot.core import left_over
from robot.wording.phrase import Catalogue
from storage.screening import Screened

_say = Catalogue("floods/results")


@click.group("leftover")
def command() -> None:
    """Look through spam, and mail from new addresses that came past the day's total."""


@command.command("list")
@click.option("--limit", type=click.IntRange(1, 10**9), default=100, show_default=True, help="The first N.")
@click.pass_obj
def list_mail(app: App, limit: int) -> None:
    """Show the mail that is left over, the likeliest to be a person's first."""
    found = left_over.listed(app.robot, app.actor, limit=limit + 1)
    if app.json or not found:
        names = ("id", "arrived", "desk", "sender", "subject")
        rows = [
            {name: getattr(mail, name) for name in names} | {"spam": mail.screened is Screened.KEPT_SPAM}
            for mail in found[:limit]
        ]
        app.show(rows, empty=_say("none-left-over"))
        return
    for mail in found[:limit]:
        app.tell(_say("left-over-line", mail=mail))
    views.say_end_of_list(app, limit if len(found) > limit else 0, _say("how-to-take-up"))


@command.command()
@click.argument("last", metavar="LAST", type=ID)
@click.pass_obj
def clear(app: App, last: int) -> None:
    """Take a desk's left-over mail off the list, as far as mail LAST. Nothing is deleted."""
    app.tell(_say("left-over-cleared", count=left_over.clear(app.robot, app.actor, last)))
