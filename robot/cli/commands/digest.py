"""`ari-robot digest`"""

import click

from robot.cli.app import App
from robot.mail.digest.preview import preview
from robot.settings.mail import DESKS
from robot.wording.phrase import Catalogue

_say = Catalogue("upkeep/results")


@click.command()
@click.argument("desk", type=click.Choice(DESKS), default="trofei")
@click.pass_obj
def command(app: App, desk: str) -> None:
    """Show the digest as a desk's first manager would get it now.

    It sends nothing, and what it shows is still news in the next digest.
    """
    digest = preview(app.robot, app.actor, desk)
    mail = digest.mail
    if app.json:
        app.show([{"desk": desk, "news": digest.is_due, "subject": mail.subject, "text": mail.text}])
        return
    app.say(mail.subject + "\n\n" + mail.text.rpartition("\n-- \n")[0])
    if not digest.reader:
        app.tell(_say("digest-unread", desk=desk))
    elif not digest.is_due:
        app.tell(_say("digest-not-due"))
