"""Every reminder, of any desk, goes through here: STOP ends them for an address."""

import re
from dataclasses import replace
from urllib.parse import quote

from robot.core import post
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from storage import reminders

KIND = "reminder"
TOPIC = "reminders.reminder"
_UNSUBSCRIBE = re.compile(r"STOP ARI-[0-9A-Z]{16}")


def remind(robot: Robot, desk: str, to: str, key: str, draft: post.Draft) -> bool:
    """Sends as `post.send` does, with a List-Unsubscribe header, unless the address has said STOP.

    End the template with `{% include "reminders/stop.LANGUAGE.j2" %}`.
    """
    if reminders.is_stopped(robot.db, to):
        return False
    link = f"<mailto:{quote(robot.settings.address_of(desk), safe='@')}?subject=STOP%20{{reference}}>"
    headers = {**draft.headers, "List-Unsubscribe": link}
    return post.send(robot, desk, to, key, replace(draft, topic=draft.topic or TOPIC, headers=headers))


def unsubscribed(robot: Robot, letter: Letter) -> Effect | None:
    """Gives the action for the mail that a mail program writes from the List-Unsubscribe header.

    That mail may be marked automatic.
    """
    if letter.answering is None or not _UNSUBSCRIBE.fullmatch(letter.mail.subject.strip()):
        return None
    return None if letter.mail.bounce else lambda: stop(robot, letter)


def stop(robot: Robot, letter: Letter) -> str:
    """Stops an address's reminders.

    A reply stops the address that was reminded, even if its reader writes from another.
    """
    answering = letter.answering
    address = answering.recipient if answering and answering.kind == KIND else letter.sender
    reminders.stop(robot.db, address, robot.now())
    _confirm(robot, letter, address, letter.language, stopped=True)
    return f"reminders stopped for {address}"


def resume(robot: Robot, letter: Letter, language: str) -> str:
    answering = letter.answering
    address = answering.about if answering and answering.topic == "reminders.stopped" else letter.sender
    reminders.resume(robot.db, address)
    _confirm(robot, letter, address, language, stopped=False)
    return f"reminders resumed for {address}"


def _confirm(robot: Robot, letter: Letter, address: str, language: str, *, stopped: bool) -> None:
    values = {"address": address, "stopped": stopped}
    draft = post.Draft("status", "reminders/stopped", language, values, "reminders.stopped", address)
    post.answer(robot, letter.arrival, draft)
