import os
import sys
from pathlib import Path

import click

from robot.basics import plain
from robot.basics.file import File
from robot.cli.app import App
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

_say = Catalogue("transport/refusals")


class NotStored(click.ClickException):
    """A mail server keeps the mail and tries again."""

    exit_code = os.EX_TEMPFAIL


@click.command()
@click.option(
    "--to", metavar="ADDRESS", help="The robot's address that it came to. By default its headers tell."
)
@click.option("--from", "sender", metavar="ADDRESS", help="The envelope sender; empty for a bounce.")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.pass_obj
def command(app: App, to: str | None, sender: str | None, files: tuple[str, ...]) -> None:
    """Store raw mails as arrived now: saved .eml files, or standard input.

    `serve` or the next `tick` answers them. The exit status is 75 if any could not be stored.
    """
    rows, problems = [], []
    for name in files or ("-",):
        try:
            stored = _store(app, name, to, sender)
        except Exception as error:
            reason = error.strerror if isinstance(error, OSError) and error.filename == name else str(error)
            cause = error.phrase if isinstance(error, Refused) else None
            phrase = _say("not-stored", name="" if name == "-" else name, cause=cause or reason)
            problems.append(plain.line(app.word(phrase)))
        else:
            rows += [{"file": name, "mail": number, "desk": desk} for desk, number in stored.items()]
    if app.json or (files and rows):
        app.show(rows)
    if problems:
        raise NotStored("\n".join(problems))


def _store(app: App, name: str, to: str | None, sender: str | None) -> dict[str, int]:
    from robot.transport import intake, pipe

    if name == "-":
        raw, noted_sender = intake.read_piped(sys.stdin.buffer)
    else:
        with Path(name).open("rb") as file:
            raw, noted_sender = intake.read_piped(file)
    received = app.clock.now()  # opening the database may have to wait, and a deadline does not
    sender = noted_sender if sender is None else sender
    return pipe.deliver(app.robot, app.actor, File("", raw), to=to, sender=sender, received=received)
