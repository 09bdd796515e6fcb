"""How `inbox`, `outbox` and `find` show a mail."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import click

from robot.basics import plain
from robot.cli.app import App
from robot.outbound.compose import without_reference
from robot.settings.mail import DESKS
from robot.upkeep import mails
from robot.wording.refusal import Refused
from storage import outbox
from storage.inbox import Inbound
from storage.outbox import Outbound, State

F = TypeVar("F", bound=Callable[..., Any])

TEXT_CHARACTERS = 20_000
desk_option = click.option("--desk", type=click.Choice([*DESKS, "postmaster"]), help="Only this desk's.")
save_option = click.option(
    "--save",
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help="Also write the raw mail and each of its files into this folder.",
)


def limit_option(default: int) -> Callable[[F], F]:
    bounds = click.IntRange(1, 10**9)
    return click.option("--limit", type=bounds, default=default, show_default=True, help="The latest N.")


def incoming_row(record: Inbound) -> dict[str, Any]:
    names = ("id", "arrived", "desk", "way", "sender", "subject", "state", "outcome", "size", "replays")
    return {name: getattr(record, name) for name in names}


def outgoing_row(mail: Outbound) -> dict[str, Any]:
    names = ("id", "created", "desk", "kind", "recipient", "subject", "state", "sent", "error", "cause")
    return {name: getattr(mail, name) for name in names}


def shortened(row: Mapping[str, Any]) -> dict[str, Any]:
    """For a table that fits a terminal."""
    long = ("subject", "outcome", "error")
    return {**row, **{key: plain.line(without_reference(row[key]), 50) for key in long if key in row}}


def say_incoming(app: App, record: Inbound) -> None:
    replayed = f", replayed {record.replays}x" if record.replays else ""
    app.say(
        f"Mail {record.id} arrived {record.arrived:%Y-%m-%d %H:%M:%S} UTC "
        f"at {record.desk} by {record.way}{replayed}"
    )
    say_facts(app, {"From": record.sender, "Subject": record.subject, "Outcome": _outcome(record)})
    answers = outbox.caused_by(app.robot.db, record.id)
    for mail in answers:
        to = f" to {mail.recipient}" if mail.recipient else ""
        say_facts(app, {"Answer": f"outgoing mail {mail.id}, {mail.kind}{to}: {fate(mail)}"})
    if not answers:
        say_facts(app, {"Answer": "none"})


def say_outgoing(app: App, mail: Outbound) -> None:
    cause = f" because of mail {mail.cause}" if mail.cause else ""
    app.say(f"Outgoing mail {mail.id}, {mail.kind}, written {mail.created:%Y-%m-%d %H:%M:%S} UTC{cause}")
    say_facts(app, {"To": mail.recipient, "Subject": mail.subject, "State": fate(mail)})


def say_facts(app: App, facts: Mapping[str, str]) -> None:
    for label, value in facts.items():
        app.say(f"  {label + ':':9}{plain.line(value, 1000) or '-'}")


def say_text(app: App, text: str) -> None:
    """Set off, so that nothing in it can pass for the robot's own words."""
    app.say()
    for line in text[:TEXT_CHARACTERS].strip().splitlines():
        app.say(f"  | {line}".rstrip())
    if len(text) > TEXT_CHARACTERS:
        app.say("  The text goes on. --save FOLDER writes all of it.")


def _outcome(record: Inbound) -> str:
    if record.state == "new":
        return "it waits in the queue for `serve` or the next `tick`"
    if record.state == "handled":
        return record.outcome
    return f"{record.outcome}. `ari-robot inbox replay {record.id}` has it handled."


def fate(mail: Outbound) -> str:
    if mail.state == State.SENT:
        return f"sent {mail.sent or mail.created:%Y-%m-%d %H:%M:%S} UTC"
    if mail.state == State.QUEUED and mail.attempts:
        return f"queued, next try {mail.next_try:%Y-%m-%d %H:%M} UTC ({mail.error})"
    return f"{mail.state} ({mail.error})" if mail.error else str(mail.state)


def save(app: App, folder: Path, stem: str, raw: bytes, files: Iterable[tuple[str, bytes]]) -> list[str]:
    """A sender's file name never chooses the folder, and never the name of another file."""
    if app.transcript is not None:
        raise Refused("--save works only on the robot's own machine, not by mail.")
    named = {f"{stem}.eml": raw}
    for number, (name, data) in enumerate(files, 1):
        named[f"{stem}-{number}-{mails.safe_name(name)}"] = data
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for name, data in named.items():
        (folder / name).touch(mode=0o600)
        (folder / name).write_bytes(data)
    return [str(folder / name) for name in named]
