"""Hands the logs in a mail to `submitting.py`."""

from collections.abc import Callable
from dataclasses import replace

from robot.contests.intake import answers, reply_lines, submitting
from robot.contests.intake.answers import Submitted
from robot.contests.intake.intake import Reading
from robot.core import unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from robot.inbound.reply import assent
from rules.trofei.intake import Status
from storage import files, submissions


def take(robot: Robot, letter: Letter) -> Effect | None:
    reading = submitting.read(robot, letter.arrival, letter.files, letter.mail.subject)
    if not reading.has_logs:
        return unclaimed.pass_on(robot, letter, reading.skipped) if reading.skipped else None
    if not reading.damaged and _is_sent_back_to_be_mended(robot, letter, reading):
        return None
    return hand_in(
        robot, letter, submitting.submit, replace(reading, skipped=[*letter.unopened, *reading.skipped])
    )


def hand_in(robot: Robot, letter: Letter, submit: Callable[..., Submitted], reading: Reading) -> Effect:
    """Makes the action that submits a mail's logs, by the stations' operation or by the listeners'."""
    arrival = letter.arrival
    return lambda: conclude(
        robot, letter, submit(robot, arrival.actor, arrival, reading, text=letter.written)
    )


def conclude(robot: Robot, letter: Letter, submitted: Submitted) -> str:
    """Passes a mail that asks something on to the managers, and returns its outcome."""
    if submitted.asks_manager:
        unclaimed.ask_manager(robot, letter)
    outcomes = [
        f"{submitted.log_kind.label}{item.submission.call or '?'} {item.submission.band or '?'} "
        f"{'held' if item.held else item.submission.status} (receipt {item.submission.id})"
        for item in submitted.taken
    ]
    return ", ".join([*outcomes, *(f"unreadable: {finding.code}" for finding in submitted.damaged)])


def _is_sent_back_to_be_mended(robot: Robot, letter: Letter, reading: Reading) -> bool:
    """Says whether it is a reply with header lines or OK, and with the faulty file attached as it was."""
    if letter.topic != answers.ANSWER_TOPIC or letter.mail.machine or letter.distrusted:
        return False
    told = (submissions.get(robot.db, receipt) for receipt in letter.receipts)
    faulty = {files.get(robot.db, log.file) for log in told if log.status == Status.REJECTED}
    if not all(offer.data in faulty for offer in reading.offers):
        return False
    return bool(reply_lines.read(letter.written).changes or assent(letter.written))
