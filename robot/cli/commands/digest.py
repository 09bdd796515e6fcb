"""`ari-robot digest`"""

import click

from robot.cli.app import App
from robot.mail.digest import contents
from robot.mail.digest.contents import Reader
from robot.settings.mail import DESKS
from storage import digests


@click.command()
@click.argument("desk", type=click.Choice(DESKS), default="trofei")
@click.pass_obj
def command(app: App, desk: str) -> None:
    """Show the digest as a desk's first manager would get it now.

    It sends nothing, and what it shows is still news in the next digest.
    """
    robot = app.robot
    reader = Reader(desk, next(iter(robot.settings.managers_of(desk)), ""))
    told = digests.told(robot.db, desk, reader.address)
    gathered = contents.gather(robot, reader, told)
    due = contents.is_worth_sending(gathered, told)
    values = contents.values(robot, reader, gathered, told) | contents.surroundings(robot, desk)
    mail = robot.templates.render("digest/digest", robot.settings.managers.language, values)
    if app.json:
        app.show([{"desk": desk, "news": due, "subject": mail.subject, "text": mail.text}])
        return
    app.say(mail.subject + "\n\n" + mail.text.rpartition("\n-- \n")[0])
    if not reader.address:
        app.say(f"Nobody gets this digest: name a manager as `{desk}` under [managers] in robot.toml.")
    elif not due:
        app.say("There is no news and nothing waits, so no digest would go.")
