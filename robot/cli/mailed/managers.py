"""A manager's commands by mail: checked, confirmed, and then run as a job."""

import logging

from msgspec.structs import replace

from robot.basics import plain
from robot.cli.mailed import command_line
from robot.core import confirm, notices, post, typed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency
from robot.core.plugin import Effect
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage import confirmations, jobs
from storage.confirmations import Confirmation, Item, Outcome
from storage.database import Trouble

TOPIC = "commands.manager"
JOB = confirm.COMMANDS_JOB
_say = Catalogue("common/refusals")
_notice = Catalogue("commands/notices")
MOST_COMMANDS = 30
_LONGEST_COMMAND = 4000
_LONGEST_OUTPUT = 30_000
log = logging.getLogger(__name__)


def take(robot: Robot, letter: Letter) -> Effect | None:
    if not letter.may_be_answered or letter.sender not in robot.settings.managers_of(letter.desk):
        return None
    lines = _command_lines(letter)
    if not lines:
        return None
    language = robot.settings.managers.language
    items = [_checked(robot, letter, line) for line in lines[:MOST_COMMANDS]]
    if len(lines) > MOST_COMMANDS:
        items = [Item((), Outcome.FAILED, str(Refused(_say("too-many-commands", most=MOST_COMMANDS))))]
    if any(item.outcome == Outcome.FAILED for item in items):
        values = {"lines": _shown(items), "allowed": command_line.allowed(letter.desk)}
        draft = post.Draft("help", "commands/refused", language, values)
        return lambda: (
            "command refused" if post.answer(robot, letter.arrival, draft) else "command refused, no answer"
        )
    return lambda: confirm.ask(robot, letter, TOPIC, items, "commands/confirm", language, lines=_shown(items))


def on_reply(robot: Robot, letter: Letter) -> Effect | None:
    return confirm.on_reply(robot, letter, _confirmed)


def run(robot: Robot, argument: str) -> None:
    """Runs the confirmed commands in order until one fails, and reports to the manager.

    Each command is marked before it starts, so none runs twice, even if the robot dies in the middle.
    """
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
    """Picks the commands out of a mail's text, or else its subject.

    The first typed line must be a command; then so are the later lines that look like one.
    """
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


def _checked(robot: Robot, letter: Letter, line: str) -> Item:
    if len(line) > _LONGEST_COMMAND:
        return Item((), Outcome.FAILED, str(Refused(_say("command-too-long", most=_LONGEST_COMMAND))))
    words = tuple(command_line.split(line))
    try:
        if command_line.is_unfinished(line):
            raise Refused(_say("open-quote"))
        command_line.check(robot, letter.desk, words, letter.sender)
    except Refused as refusal:
        return Item(words, Outcome.FAILED, command_line.explained(refusal))
    return Item(words)


def _confirmed(robot: Robot, _: Letter, asked: Confirmation) -> str:
    jobs.queue(robot.db, JOB, str(asked.id), robot.now())
    return f"confirmation {asked.id}: the commands will run"


def _run(robot: Robot, asked: Confirmation, item: Item) -> Item:
    try:
        output = command_line.run(robot, asked.desk, asked.address, item.words)
    except Refused as refusal:
        return Item(item.words, Outcome.FAILED, command_line.explained(refusal)[:_LONGEST_OUTPUT])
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
            phrase = _notice("ran", who=asked.address, lines=[plain.line(x, 120) for x in done])
            subject = Subject(Topic.CONFIRMATION, asked.id)
            notices.post(robot, asked.desk, f"commands:{asked.id}", subject, phrase, urgency=Urgency.NEWS)


def _shown(items: list[Item]) -> list[tuple[str, Item]]:
    return [(command_line.joined(item.words), item) for item in items]
