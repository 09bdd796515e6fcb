from pathlib import Path

import click

from robot.cli.app import App, why_option
from robot.contests.listeners import form as forms
from robot.contests.listeners import overrule
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

_say = Catalogue("swl/results")
_refuse = Catalogue("swl/refusals")
_RECEIPT = click.argument("receipt", type=click.IntRange(1, 10**9))


@click.group("swl")
def command() -> None:
    """Listeners' logs. `entries` lists them, under category SWL."""


@command.command("form")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--language",
    type=click.Choice(["it", "en"]),
    default="it",
    show_default=True,
    help="The form's language.",
)
@click.pass_obj
def form(app: App, file: Path, language: str) -> None:
    """Write the blank Excel form for listeners to FILE."""
    blank = forms.form(app.home, app.actor, language=language)
    try:
        with file.open("xb") as output:
            output.write(blank.data)
    except OSError as error:
        raise Refused(_refuse("cannot-write", file=str(file), problem=error.strerror)) from None
    app.tell(_say("wrote", file=str(file)))


@command.command("accept-late")
@_RECEIPT
@why_option
@click.pass_obj
def accept_late(app: App, receipt: int, why: str) -> None:
    """Rank a listener's late log as if it had come in time."""
    done = overrule.accept_late(app.robot, app.actor, receipt, why=why)
    app.tell(_say("in-time", receipt=receipt, call=done.submission.call, decision=done.decision.id))


@command.command("withdraw")
@_RECEIPT
@why_option
@click.pass_obj
def withdraw(app: App, receipt: int, why: str) -> None:
    """Take a listener's log out of the contest. One that it replaced is in force again."""
    done = overrule.withdraw(app.robot, app.actor, receipt, why=why)
    app.tell(_say("withdrawn", receipt=receipt, call=done.submission.call, decision=done.decision.id))
