"""Catches a winner's choice in a mail that is no reply to the request: not taken, but no silence (§19)."""

from robot.contests.prizes import answers, asking
from robot.contests.prizes.answers import Choice
from robot.contests.prizes.reading import prize_choice
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from storage import prizes
from storage.prizes import Request


def take(robot: Robot, letter: Letter) -> Effect | None:
    """Asks the winner to say it again in a reply, since a From line proves nothing."""
    if letter.topic == asking.TOPIC:
        return None
    running = [each for each in prizes.asked_at(robot.db, letter.sender) if _is_running(robot, letter, each)]
    if not running or not letter.may_be_answered:
        return None
    option = prize_choice.choice(answers.text_of(letter))
    if option is None:
        return None
    return lambda: "; ".join(
        answers.not_taken(robot, letter, request, Choice(option), "no-reference") for request in running
    )


def _is_running(robot: Robot, letter: Letter, request: Request) -> bool:
    until = asking.asked(robot, request).until
    return until is not None and letter.arrived <= until
