import os
import sys
from pathlib import Path

import click

from robot.basics import plain
from robot.cli.app import App
from robot.wording.refusal import Refused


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
            reason = error.strerror if isinstance(error, OSError) and error.filename == name else error
            problems.append(plain.line(f"{'The mail' if name == '-' else name} was not stored: {reason}"))
        else:
            rows += [{"file": name, "mail": number, "desk": desk} for desk, number in stored.items()]
    if app.json or (files and rows):
        app.show(rows)
    if problems:
        raise NotStored("\n".join(problems))


def _store(app: App, name: str, to: str | None, sender: str | None) -> dict[str, int]:
    from robot.settings.mail import DESKS
    from robot.transport import intake

    if name == "-":
        raw, noted_sender = intake.read_piped(sys.stdin.buffer)
    else:
        with Path(name).open("rb") as file:
            raw, noted_sender = intake.read_piped(file)
    if not raw.strip():
        raise Refused("it is empty.")
    arrived = app.clock.now()  # opening the database may have to wait, and a deadline does not
    robot = app.robot
    if to is None:
        desks = intake.desks_in_headers(robot.settings, raw)
    elif desk := intake.desk_of(robot.settings, to):
        desks = [desk]
    else:
        ours = ", ".join(robot.settings.address_of(desk) for desk in DESKS)
        raise Refused(f"{to} is none of the robot's addresses ({ours}). Check [addresses] in robot.toml.")
    envelope_sender = noted_sender if sender is None else sender.strip("<>")
    return intake.store(robot.db, raw, desks, way="pipe", sender=envelope_sender, arrived=arrived)
