from pathlib import Path

import click

from robot.cli.app import App, why_option
from robot.contests.listeners import entries
from robot.contests.listeners.form import blank_form
from robot.wording.refusal import Refused
from rules.trofei.entries import Submission
from storage import finals, swl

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
    try:
        with file.open("xb") as output:
            output.write(blank_form(language))
    except OSError as error:
        raise Refused(f"Cannot write {file}: {error.strerror}.") from None
    app.say(f"Wrote {file}.")


@command.command("accept-late")
@_RECEIPT
@why_option
@click.pass_obj
def accept_late(app: App, receipt: int, why: str) -> None:
    """Rank a listener's late log as if it had come in time."""
    submission = _submission(app, receipt)
    if submission.reasons != ("late",):
        problems = ", ".join(reason for reason in submission.reasons if reason != "late")
        raise Refused(
            f"Log {receipt} must be corrected first: {problems}."
            if problems
            else f"Log {receipt} is not late."
        )
    decision = entries.decide(app.robot, "accept-late", submission, who=app.who, why=why)
    app.say(f"Log {receipt} of {submission.call} counts as in time (decision {decision.id}).")


@command.command("withdraw")
@_RECEIPT
@why_option
@click.pass_obj
def withdraw(app: App, receipt: int, why: str) -> None:
    """Take a listener's log out of the contest. One that it replaced is in force again."""
    submission = _submission(app, receipt)
    decision = entries.decide(app.robot, "withdraw", submission, who=app.who, why=why)
    app.say(f"Log {receipt} of {submission.call} is withdrawn (decision {decision.id}).")


def _submission(app: App, receipt: int) -> Submission:
    submission = swl.find(app.robot.db, receipt)
    if submission is None or submission.contest is None:
        raise Refused(f"No contest has an SWL log {receipt}. `ari-robot entries CONTEST` shows the receipts.")
    if finals.is_final(app.robot.db, submission.contest):
        raise Refused(f"The results of {submission.contest} are final.")
    return submission
