"""Hands the listeners' logs in a mail to `submitting.py`."""

from dataclasses import replace

from robot.contests.intake.new_logs import hand_in
from robot.contests.listeners import answers, submitting
from robot.contests.listeners.submitting import Words
from robot.core import unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from storage import swl


def take(robot: Robot, letter: Letter) -> Effect | None:
    reading = submitting.read(robot, letter.arrival, letter.files, _words(robot, letter))
    unusable = reading.skipped
    if not reading.offers:
        return unclaimed.pass_on(robot, letter, unusable) if unusable and not letter.distrusted else None
    return hand_in(robot, letter, submitting.submit, replace(reading, skipped=[*unusable, *letter.unopened]))


def _words(robot: Robot, letter: Letter) -> Words:
    """Gathers a mail's words. A corrected sheet sent in reply need not repeat what the first mail said."""
    if letter.answering is None:
        return Words(letter.mail.subject, letter.mail.body)
    reply = Words(text=letter.written, thread_subject=letter.mail.subject)
    if letter.topic != answers.ANSWER_TOPIC:
        return replace(reply, is_other_reply=True)
    before = swl.last_version(robot.db, letter.receipts[0])
    return replace(reply, said_before=f"SWL: {before.station}\nLocatore: {before.changes['locator']}")
