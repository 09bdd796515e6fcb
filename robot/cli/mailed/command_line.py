"""A manager's line from a mail, parsed by click and handed to its operation. No shell is involved."""

import re
from collections.abc import Sequence

import click

from robot.cli.app import App
from robot.cli.root import cli
from robot.core import registry
from robot.core.context import Robot
from robot.core.operation import Permitted
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

PROGRAM = "ari-robot"
_TYPOGRAPHY = str.maketrans({"“": '"', "”": '"', "„": '"', "’": "'", "‘": "'"})
_TOKEN = re.compile(r"""(?:[^\s"«]*(?:"[^"]*"|«[^»]*»))+|'(?:[^']|'(?=\w))*'(?!\S)|\S+""")
_NOT_BY_MAIL = ("--home", "--json", "--help", "-h")
_PLACEHOLDERS = ("ADDRESS", "TEXT", "OPTION", "REASON", "CODE")
_say = Catalogue("common/refusals")


def allowed(desk: str | None) -> list[str]:
    return registry.managers_commands(desk)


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


def check(robot: Robot, desk: str, words: Sequence[str], who: str = "") -> None:
    """Raises Refused unless the line can be parsed and this manager may do it. Nothing is done."""
    who = who or next(iter(robot.settings.managers_of(desk)), "")
    context = _parsed(
        App(home=robot.home, lent=robot, who=who, desk=desk, transcript=[], only_asks=True), words
    )
    try:
        _invoke(context)
    except Permitted:
        return
    raise AssertionError(f"{context.command_path} calls no operation")


def run(robot: Robot, desk: str, who: str, words: Sequence[str]) -> str:
    """Calls the line's operation as a desk's manager, and returns the result in words. Raises Refused."""
    result: list[str] = []
    app = App(home=robot.home, lent=robot, who=who, desk=desk, transcript=result)
    try:
        _invoke(_parsed(app, words))
    except Refused as refusal:
        refusal.add_note("\n".join([*result, refusal.words(app.language, robot.home)]))
        raise
    return "\n".join(result)


def _invoke(context: click.Context) -> None:
    try:
        with context:
            context.command.invoke(context)
    except click.ClickException as error:
        raise _not_understood(error) from None


def _parsed(app: App, given: Sequence[str]) -> click.Context:
    """Lets click find the command and its arguments."""
    if banned := [name for word in given if (name := word.partition("=")[0]) in _NOT_BY_MAIL]:
        raise Refused(_say("not-by-mail", option=banned[0]))
    if blank := [word for word in given if word in _PLACEHOLDERS]:
        raise Refused(_say("blank-left", word=blank[0]))
    try:
        context = _resolved(app, list(given))
    except click.ClickException as error:
        raise _not_understood(error) from None
    for parameter in context.command.params:
        if isinstance(parameter.type, click.Path | click.File) and context.params.get(parameter.name or ""):
            raise Refused(_say("file-by-mail"))
    return context


def _resolved(app: App, words: list[str]) -> click.Context:
    command: click.Command = cli
    context = click.Context(cli, info_name=PROGRAM, obj=app)
    path: list[str] = []
    while isinstance(command, click.Group) and words:
        if words[0].startswith("-"):
            raise Refused(_say("option-too-early", option=words[0]))
        if path:
            context = click.Context(command, context, path[-1])
        name, found, words = command.resolve_command(context, words)
        assert name and found
        path.append(name)
        command = found
    if " ".join(path) not in allowed(app.desk):
        raise Refused(_say("not-at-this-address", command=" ".join([PROGRAM, *path])))
    return command.make_context(path[-1], words, context)


def _unquoted(token: str) -> str:
    if len(token) > 1 and token[0] == token[-1] == "'":
        return token[1:-1]
    return re.sub(r'"([^"]*)"|«([^»]*)»', lambda quoted: quoted[1] or quoted[2] or "", token)


def _not_understood(error: click.ClickException) -> Refused:
    """Turns click's complaint into a refusal, whose note keeps the usage on a line of its own."""
    refusal = Refused(_say("not-understood", problem=error.format_message()))
    if isinstance(error, click.UsageError) and error.ctx and error.ctx.parent:
        refusal.add_note(f"{refusal}\n{error.ctx.get_usage()}")
    return refusal


def explained(refusal: Refused) -> str:
    """Words a refusal together with whatever the command had said before it."""
    notes: list[str] = getattr(refusal, "__notes__", [])
    return notes[0] if notes else str(refusal)
