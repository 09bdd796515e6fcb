"""The commands for anyone: HELP, STATUS, CONTROL, FORM, STOP and RESUME."""

import re

from robot.contests.intake import control, own_logs
from robot.core import post, registry, stop, typed, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from robot.core.typed import Command, Verb

_LINES_OF_A_FORM = 4
_MANAGERS_CONTROL = re.compile(r"(?P<program>ari-robot\s+)?log\s+control\b", re.IGNORECASE)


def take(robot: Robot, letter: Letter) -> Effect | None:
    """Obeys a command, and passes whatever else the mail says to the manager."""
    command = typed.command(letter) if letter.may_be_answered else None
    if command is None or _brings_something(letter, command) or _is_managers(robot, letter, command):
        return None
    obey = _action(robot, letter, command)

    def act() -> str:
        outcome = obey()
        if not command.says_more:
            return outcome
        unclaimed.ask_manager(robot, letter)
        return f"{outcome}; the rest passed to the manager"

    return act


def take_if_bare(robot: Robot, letter: Letter) -> Effect | None:
    """Obeys a command that is all that the mail says."""
    command = typed.command(letter)
    return take(robot, letter) if command and not command.says_more else None


def _brings_something(letter: Letter, command: Command) -> bool:
    """Says whether the mail has documents or a form besides its command.

    A filled-in form may well come under the subject "Modulo": it is for the desk.
    """
    if letter.has_documents:
        return True
    is_long = len(typed.lines(letter)) >= _LINES_OF_A_FORM
    return letter.desk != "trofei" and is_long and (command.in_subject or command.verb is Verb.FORM)


def _is_managers(robot: Robot, letter: Letter, command: Command) -> bool:
    """Says whether it is a manager's `log control CONTEST CALL`, which also reads as CONTROL.

    A manager may enter contests too: without `ari-robot`, or a contest and a call, it is about their own log.
    """
    if command.verb is not Verb.CONTROL or letter.sender not in robot.settings.managers_of(letter.desk):
        return False
    found = filter(None, map(_MANAGERS_CONTROL.match, [*typed.lines(letter)[:1], typed.subject(letter)]))
    return any(line["program"] or (command.contests and command.calls) for line in found)


def _action(robot: Robot, letter: Letter, command: Command) -> Effect:
    match command.verb:
        case Verb.STOP:
            return lambda: stop.stop(robot, letter)
        case Verb.RESUME:
            return lambda: stop.resume(robot, letter, command.language)
        case Verb.CONTROL if letter.desk == "trofei":
            return control.ask(robot, letter, command)
        case Verb.STATUS:
            draft = _status(robot, letter, command)
        case Verb.FORM:
            draft = _form(letter, command)
        case _:
            draft = _help(robot, letter, command)
    return lambda: (
        f"{command.verb.upper()}: {'answered' if post.answer(robot, letter.arrival, draft) else 'no answer'}"
    )


def _help(robot: Robot, letter: Letter, command: Command) -> post.Draft:
    is_manager = letter.sender in robot.settings.managers_of(letter.desk)
    values = {
        "passed_on": command.says_more,
        "manager_commands": registry.managers_commands(letter.desk) if is_manager else [],
        "contest": next((c for c in robot.calendar.around(robot.now()) if c.deadline >= robot.now()), None),
    }
    return post.Draft("help", "commands/help", command.language, values)


def _status(robot: Robot, letter: Letter, command: Command) -> post.Draft:
    asked = (plugin.status for plugin in registry.plugins(letter.desk) if plugin.status)
    parts = own_logs.status(robot, letter.sender) if letter.desk == "trofei" else []
    parts += [part for status in asked for part in status(robot, letter.sender)]
    values = {"parts": parts, "passed_on": command.says_more}
    return post.Draft("status", "commands/status", command.language, values)


def _form(letter: Letter, command: Command) -> post.Draft:
    asked = (plugin.forms for plugin in registry.plugins(letter.desk) if plugin.forms)
    forms = [form for forms_in in asked for form in forms_in(command.language)]
    values = {"names": [form.name for form in forms], "passed_on": command.says_more}
    return post.Draft("form", "commands/form", command.language, values, attachments=forms)
