"""A manager's line from a mail, run through the command line's own code. No shell is involved."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import click

from robot.cli import cli
from robot.cli.app import App
from robot.context import Robot
from robot.desks import registry
from robot.errors import Refused
from robot.settings.mail import DESKS
from storage import decisions, holds, inbox, notices, outbox
from storage.database import Database

PROGRAM = "ari-robot"
_TYPOGRAPHY = str.maketrans({"“": '"', "”": '"', "„": '"', "’": "'", "‘": "'"})
_TOKEN = re.compile(r"""(?:[^\s"«]*(?:"[^"]*"|«[^»]*»))+|'(?:[^']|'(?=\w))*'(?!\S)|\S+""")
_NOT_BY_MAIL = ("--home", "--json", "--help", "-h")
_PLACEHOLDERS = ("ADDRESS", "TEXT", "OPTION", "REASON", "CODE")
_BY_NUMBER: dict[str, Callable[[Database, int], Any]] = {
    "held": holds.get,
    "decisions": decisions.get,
    "waiting": notices.get,
    "inbox": inbox.get,
    "outbox": outbox.get,
}
"""The commands that all desks share, and how to find the thing that a number names."""


def allowed(desk: str | None) -> list[str]:
    return sorted({command for each in registry.desks(desk) for command in each.manager_commands})


def is_unfinished(line: str) -> bool:
    """A quotation is open, as when a mail program has wrapped the line."""
    plain = line.translate(_TYPOGRAPHY)
    return plain.count('"') % 2 == 1 or plain.count("«") > plain.count("»")


def split(line: str) -> list[str]:
    """Quotes keep words together, an apostrophe is a letter, and a dash made long by a phone is `--`."""
    tokens = _TOKEN.findall(line.translate(_TYPOGRAPHY))
    words = [_unquoted(re.sub(r"^[—–](?=[a-z])", "--", token)) for token in tokens]
    if words and words[0].lower() == PROGRAM:
        words.pop(0)
    return [word.lower() for word in words[:1]] + words[1:]


def joined(words: Sequence[str]) -> str:
    return " ".join([PROGRAM, *(word if word and " " not in word else f'"{word}"' for word in words)])


def check(robot: Robot, desk: str, words: Sequence[str]) -> None:
    """Raises Refused unless a manager of this desk may give the command by mail. It runs nothing."""
    if banned := [name for word in words if (name := word.partition("=")[0]) in _NOT_BY_MAIL]:
        raise Refused(f"{banned[0]} cannot be given by mail.")
    if blank := [word for word in words if word in _PLACEHOLDERS]:
        raise Refused(f"Write what you mean in place of {blank[0]}.")
    try:
        path, context = _parsed(robot, desk, list(words))
    except click.ClickException as error:
        raise Refused(_explained(error)) from None
    for parameter in context.command.params:
        if isinstance(parameter.type, click.Path | click.File) and context.params.get(parameter.name or ""):
            raise Refused("A file cannot be named by mail.")
    if any(owner != desk for owner in _owners(robot, path, context)):
        raise Refused("That belongs to another desk: its managers can write to its own address.")


def run(robot: Robot, desk: str, who: str, words: Sequence[str]) -> str:
    """What the command printed. Raises Refused."""
    check(robot, desk, words)
    transcript: list[str] = []
    app = App(home=robot.home, lent=robot, who=who, desk=desk, transcript=transcript)
    try:
        status = cli.main(list(words), PROGRAM, obj=app, standalone_mode=False)
    except click.ClickException as error:
        raise Refused("\n".join([*transcript, _explained(error)])) from None
    except SystemExit as stopped:
        status = stopped.code
    if status:
        raise Refused("\n".join(transcript))
    return "\n".join(transcript)


def _unquoted(token: str) -> str:
    if len(token) > 1 and token[0] == token[-1] == "'":
        return token[1:-1]
    return re.sub(r'"([^"]*)"|«([^»]*)»', lambda quoted: quoted[1] or quoted[2] or "", token)


def _parsed(robot: Robot, desk: str, words: list[str]) -> tuple[list[str], click.Context]:
    command: click.Command = cli
    context = click.Context(cli, info_name=PROGRAM, obj=App(home=robot.home, lent=robot, transcript=[]))
    path: list[str] = []
    while isinstance(command, click.Group) and words:
        if words[0].startswith("-"):
            raise Refused(f"Write {words[0]} after the command's name.")
        if path:
            context = click.Context(command, context, path[-1])
        name, found, words = command.resolve_command(context, words)
        assert name and found
        path.append(name)
        command = found
    if not any(path[: len(each.split())] == each.split() for each in allowed(desk)):
        raise Refused(f"`{' '.join([PROGRAM, *path])}` cannot be given by mail at this address.")
    return path, command.make_context(path[-1], words, context)


def _owners(robot: Robot, path: list[str], context: click.Context) -> list[str]:
    """The desks whose things a shared command would touch."""
    if path[0] == "addresses":
        scope = context.params["scope"]
        known = [*holds.in_scope(robot.db, scope), *holds.unsettled(robot.db, scope)]
        return ["trofei"] if robot.editions.contest(scope) else [getattr(row, "desk", "") for row in known]
    arguments = [
        context.params[p.name or ""] for p in context.command.params if isinstance(p, click.Argument)
    ]
    if path[0] not in _BY_NUMBER or not arguments or arguments[0] is None:
        return []
    numbers = arguments[0] if isinstance(arguments[0], tuple) else arguments[:1]
    found = (_BY_NUMBER[path[0]](robot.db, int(number)) for number in numbers)
    return [thing.desk if thing.desk in DESKS else "trofei" for thing in found if thing]


def _explained(error: click.ClickException) -> str:
    if isinstance(error, click.UsageError) and error.ctx and error.ctx.parent:
        return f"{error.format_message()}\n{error.ctx.get_usage()}"
    return error.format_message()
