"""A manager's commands by mail: checked, confirmed, and then run as a job."""

import logging

from msgspec.structs import replace

from robot import plain
from robot.context import Robot
from robot.desks import notices
from robot.desks.commands import command_line, confirm, typed
from robot.desks.desk import Action
from robot.desks.letter import Letter
from robot.errors import Refused
from robot.outbound import post
from rules.findings import Finding
from storage import confirmations, jobs
from storage.confirmations import Confirmation, Item, Outcome
from storage.database import Trouble

TOPIC = "commands.manager"
JOB = "commands.run"
MOST_COMMANDS = 30
_LONGEST_COMMAND = 4000
_LONGEST_OUTPUT = 30_000
log = logging.getLogger(__name__)


def take(robot: Robot, letter: Letter) -> Action | None:
    if letter.sender not in robot.settings.managers_of(letter.desk):
        return None
    lines = _command_lines(letter)
    if not lines:
        return None
    language = robot.settings.managers.language
    items = [_checked(robot, letter.desk, line) for line in lines[:MOST_COMMANDS]]
    if len(lines) > MOST_COMMANDS:
        items = [Item((), Outcome.FAILED, f"A mail may have {MOST_COMMANDS} commands at most.")]
    if any(item.outcome == Outcome.FAILED for item in items):
        values = {"lines": _shown(items), "allowed": command_line.allowed(letter.desk)}
        draft = post.Draft("help", "commands/refused", language, values)
        return lambda: (
            "command refused" if post.answer(robot, letter, draft) else "command refused, no answer"
        )
    return lambda: confirm.ask(robot, letter, TOPIC, items, "commands/confirm", language, lines=_shown(items))


def on_reply(robot: Robot, letter: Letter) -> Action | None:
    return confirm.on_reply(robot, letter, _confirmed)


def run(robot: Robot, argument: str) -> None:
    """Each command is marked before it starts, so none runs twice, even if the robot dies in the middle."""
    asked = confirmations.get(robot.db, int(argument))
    if asked is None:
        return
    items = list(asked.items)
    for index, item in enumerate(items):
        if item.outcome == Outcome.WAITING:
            items[index] = replace(item, outcome=Outcome.STARTED)
            confirmations.set_items(robot.db, asked.id, items)
            items[index] = _run(robot, asked, item)
            confirmations.set_items(robot.db, asked.id, items)
        if items[index].outcome != Outcome.DONE:
            break
    _report(robot, asked, items)


def _command_lines(letter: Letter) -> list[str]:
    """The first typed line must be a command; then so are the later lines that look like one."""
    names = {command_line.PROGRAM, *(command.split()[0] for command in command_line.allowed(None))}

    def is_command(line: str) -> bool:
        return bool(line) and line.split(maxsplit=1)[0].lower() in names

    lines = typed.lines(letter)
    if not lines or not is_command(lines[0]):
        lines = [typed.subject(letter)]
    found: list[str] = []
    for line in lines:
        if (found and len(found[-1]) <= _LONGEST_COMMAND and command_line.is_unfinished(found[-1])) or (
            found and line.startswith("--") and line[2:3].isalpha()
        ):
            found[-1] += f" {line}"
        elif is_command(line):
            found.append(line)
    return found


def _checked(robot: Robot, desk: str, line: str) -> Item:
    if len(line) > _LONGEST_COMMAND:
        return Item((), Outcome.FAILED, f"A command may have {_LONGEST_COMMAND} characters at most.")
    words = tuple(command_line.split(line))
    try:
        if command_line.is_unfinished(line):
            raise Refused("A quotation mark is not closed.")
        command_line.check(robot, desk, words)
    except Refused as refusal:
        return Item(words, Outcome.FAILED, str(refusal))
    return Item(words)


def _confirmed(robot: Robot, _: Letter, asked: Confirmation) -> str:
    jobs.queue(robot.db, JOB, str(asked.id), robot.now())
    return f"confirmation {asked.id}: the commands will run"


def _run(robot: Robot, asked: Confirmation, item: Item) -> Item:
    try:
        if asked.address not in robot.settings.managers_of(asked.desk):
            raise Refused(f"{asked.address} is no longer a manager of this desk.")
        output = command_line.run(robot, asked.desk, asked.address, item.words)
    except Refused as refusal:
        return Item(item.words, Outcome.FAILED, str(refusal)[:_LONGEST_OUTPUT])
    except Trouble:
        raise
    except Exception as error:
        log.exception("a command by mail failed")
        return Item(item.words, Outcome.FAILED, plain.line(f"{type(error).__name__}: {error}"))
    cut = "\n…" if len(output) > _LONGEST_OUTPUT else ""
    return Item(item.words, Outcome.DONE, output[:_LONGEST_OUTPUT] + cut)


def _report(robot: Robot, asked: Confirmation, items: list[Item]) -> None:
    language = robot.settings.managers.language
    draft = post.Draft("status", "commands/done", language, {"lines": _shown(items)})
    done = [command_line.joined(item.words) for item in items if item.outcome == Outcome.DONE]
    with robot.db.transaction():
        post.send(robot, asked.desk, asked.address, f"commands:{asked.id}", draft)
        if done and len(robot.settings.managers_of(asked.desk)) > 1:
            finding = Finding(
                "ran", values={"who": asked.address, "lines": [plain.line(x, 120) for x in done]}
            )
            notices.news(robot, asked.desk, f"commands:{asked.id}", "commands/notices", finding)


def _shown(items: list[Item]) -> list[tuple[str, Item]]:
    return [(command_line.joined(item.words), item) for item in items]
