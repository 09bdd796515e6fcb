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
from robot.upkeep.lookup import Opened
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from storage.inbox import Inbound
from storage.outbox import Outbound

F = TypeVar("F", bound=Callable[..., Any])

TEXT_CHARACTERS = 20_000
_LABEL_WIDTH = {"en": 9, "it": 10}
_say = Catalogue("upkeep/results")
_refuse = Catalogue("upkeep/refusals")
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
    """Cuts the long cells, so that a table fits a terminal."""
    long = ("subject", "outcome", "error")
    return {**row, **{key: plain.line(without_reference(row[key]), 50) for key in long if key in row}}


def details(mail: Opened) -> dict[str, Any]:
    return {"text": mail.text, "files": [{"name": file.name, "size": len(file.data)} for file in mail.files]}


def say_exchange(app: App, record: Inbound, answers: Iterable[Outbound]) -> None:
    app.tell(_say("incoming", mail=record))
    say_fact(app, "from", record.sender)
    say_fact(app, "subject", record.subject)
    say_fact(app, "outcome", _say("outcome", mail=record))
    for answer in [_say("answer", mail=mail) for mail in answers] or [_say("no-answer")]:
        say_fact(app, "answer", answer)


def say_end_of_list(app: App, cut_at: int, advice: Phrase) -> None:
    app.say()
    if cut_at:
        app.tell(Catalogue("floods/results")("list-goes-on", shown=cut_at))
    app.tell(advice)


def say_outgoing(app: App, mail: Outbound) -> None:
    app.tell(_say("outgoing", mail=mail))
    say_fact(app, "to", mail.recipient)
    say_fact(app, "subject", mail.subject)
    say_fact(app, "state", _say("fate", mail=mail))


def say_fact(app: App, name: str, value: Phrase | str) -> None:
    say_facts(app, {app.word(_say("label", name=name)): app.word(value)})


def say_facts(app: App, facts: Mapping[str, str]) -> None:
    for label, value in facts.items():
        app.say(f"  {label + ':':{_LABEL_WIDTH[app.language]}}{plain.line(value, 1000) or '-'}")


def say_contents(app: App, mail: Opened, saved: Iterable[str], problems: Iterable[Phrase] = ()) -> None:
    for file in mail.files:
        say_fact(app, "file", _say("file", name=file.name, size=len(file.data)))
    for problem in problems:
        say_fact(app, "problem", problem)
    if mail.text is None:
        app.say()
        app.tell(_say("text-gone"))
    else:
        say_text(app, mail.text)
    for path in saved:
        app.tell(_say("saved", path=path))


def say_text(app: App, text: str) -> None:
    """Prints a mail's text, set off so that nothing in it can pass for the robot's own words."""
    app.say()
    for line in text[:TEXT_CHARACTERS].strip().splitlines():
        app.say(f"  | {line}".rstrip())
    if len(text) > TEXT_CHARACTERS:
        app.say(f"  {app.word(_say('text-goes-on'))}")


def save_if_asked(app: App, folder: Path | None, stem: str, mail: Opened) -> list[str]:
    files = ((file.name, file.data) for file in mail.files)
    return save(app, folder, stem, mail.whole(), files) if folder else []


def save(app: App, folder: Path, stem: str, raw: bytes, files: Iterable[tuple[str, bytes]]) -> list[str]:
    """Writes a mail and its files, and returns their paths.

    A sender's file name never chooses the folder, and never the name of another file.
    """
    if app.transcript is not None:
        raise Refused(_refuse("save-by-mail"))
    named = {f"{stem}.eml": raw}
    for number, (name, data) in enumerate(files, 1):
        named[f"{stem}-{number}-{mails.safe_name(name)}"] = data
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for name, data in named.items():
        (folder / name).touch(mode=0o600)
        (folder / name).write_bytes(data)
    return [str(folder / name) for name in named]
