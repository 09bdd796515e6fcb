"""A command acts only when the mail that asks for its confirmation is answered: once, and in time."""

from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from typing import Any

from robot.core import post, typed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from robot.inbound.reply import assent
from storage import confirmations
from storage.confirmations import Confirmation, Item, State

COMMANDS_JOB = "commands.run"
"""Runs the commands that a manager has confirmed."""
UNANSWERED_A_DAY = 20
"""So that forged commands cannot flood a manager."""

Confirmed = Callable[[Robot, Letter, Confirmation], str]


def ask(
    robot: Robot,
    letter: Letter,
    topic: str,
    items: Sequence[Item],
    template: str,
    language: str,
    **values: Any,
) -> str:
    """Asks for a confirmation at the address in the From line, which the caller has found on file."""
    now = robot.now()
    if confirmations.count_unanswered(robot.db, letter.sender, now - timedelta(days=1)) >= UNANSWERED_A_DAY:
        return "not answered: too many confirmations are unanswered"
    expires = now + timedelta(hours=robot.settings.schedule.confirm_hours)
    asked = confirmations.add(
        robot.db, items, desk=letter.desk, address=letter.sender, kind=topic, asked=now, expires=expires
    )
    draft = post.Draft("confirm", template, language, {"asked": asked, **values}, topic, str(asked.id))
    post.answer(robot, letter.arrival, draft)
    return f"waits for confirmation {asked.id}"


def on_reply(robot: Robot, letter: Letter, confirmed: Confirmed, *, repeats: bool = False) -> Effect | None:
    """Gives the action for a reply, which needs both the question's reference and the address that was asked.

    `repeats` says that it gives the same command again, which is a yes.
    """
    agrees = True if repeats else _agrees(letter)
    asked = confirmations.get(robot.db, int(letter.about))
    if asked is None or agrees is None:
        return None

    def act() -> str:
        current = confirmations.get(robot.db, asked.id) or asked
        if problem := _problem(letter, current):
            return _nothing_done(robot, letter, {"why": problem, "asked": current})
        confirmations.set_state(robot.db, asked.id, State.CONFIRMED if agrees else State.DECLINED)
        if agrees:
            return confirmed(robot, letter, current)
        return _nothing_done(robot, letter, {"why": "declined", "asked": current})

    return act


def _agrees(letter: Letter) -> bool | None:
    """Reads a reply's yes or no.

    The subject counts when the text adds nothing, as in a mail made by a mailto link.
    """
    in_text = assent(letter.written)
    if in_text is None and typed.is_courtesy(letter.written):
        return assent(typed.subject(letter))
    return in_text


def _problem(letter: Letter, asked: Confirmation) -> str | None:
    if letter.sender != asked.address:
        return "other-address"
    if asked.state != State.OPEN:
        return "used"
    return "expired" if letter.arrived > asked.expires else None


def _nothing_done(robot: Robot, letter: Letter, values: Mapping[str, Any]) -> str:
    post.answer(robot, letter.arrival, post.Draft("status", "commands/nothing-done", letter.language, values))
    return f"confirmation {letter.about}: {values['why']}"
