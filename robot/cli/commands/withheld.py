import click
from msgspec.structs import asdict

from robot.cli import mail_views as views
from robot.cli.app import ID, App
from robot.core import withheld
from robot.wording.phrase import Catalogue

_say = Catalogue("floods/results")


@click.group("withheld")
def command() -> None:
    """Settle mail to other people that was not sent, because a sender caused too much of it."""


@command.command("list")
@click.option("--limit", type=click.IntRange(1, 10**9), default=100, show_default=True, help="The first N.")
@click.pass_obj
def list_mail(app: App, limit: int) -> None:
    """Show the withheld mail, first that to people who have written to the robot."""
    found = withheld.listed(app.robot, app.actor, limit=limit + 1)
    if app.json or not found:
        app.show([asdict(mail) for mail in found[:limit]], empty=_say("none-withheld"))
        return
    for mail in found[:limit]:
        app.tell(_say("withheld-line", mail=mail))
    views.say_end_of_list(app, limit if len(found) > limit else 0, _say("how-to-send-one"))


@command.command()
@click.argument("sender", metavar="ADDRESS")
@click.pass_obj
def send(app: App, sender: str) -> None:
    """Send all the withheld mail that the sender ADDRESS caused."""
    app.tell(_say("withheld-sent", count=withheld.send(app.robot, app.actor, sender)))


@command.command()
@click.argument("last", metavar="LAST", type=ID)
@click.pass_obj
def clear(app: App, last: int) -> None:
    """Give up a desk's withheld mail, as far as outgoing mail LAST."""
    app.tell(_say("withheld-cleared", count=withheld.clear(app.robot, app.actor, last)))
