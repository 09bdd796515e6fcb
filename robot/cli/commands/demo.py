import click

from robot.basics.file import File
from robot.cli import files
from robot.cli.app import App
from robot.demo import show
from robot.readers.errors import Unreadable
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

_refuse, _problem = Catalogue("upkeep/refusals"), Catalogue("trofei/findings")


@click.command("demo")
@click.argument("names", metavar="[FILE]...", nargs=-1)
@click.pass_obj
def command(app: App, names: tuple[str, ...]) -> None:
    """Watch the real robot at work in a scratch home.

    It plays a contest of made-up stations, an outing and an award; given files, it mails those instead.
    Nothing leaves this machine, and your own home is not touched.
    """
    played = show.play(app.home, app.actor, list(map(_file, names)), say=app.say, clock=app.clock)
    app.say(f"\nThe robot has stopped. Mails sent: {played.mails_sent}. Any mail program opens them.")
    app.say(f"  Mails:   {played.maildir}")
    for diploma in played.diplomas:
        app.say(f"  Diploma: {diploma}")
    if played.front_page:
        app.say(f"  Site:    {played.front_page.as_uri()}")


def _file(name: str) -> File:
    try:
        return File(name, files.contents(name))
    except Unreadable as error:
        raise Refused(_refuse("unreadable-file", name=name, problem=_problem.of(error.finding))) from None
