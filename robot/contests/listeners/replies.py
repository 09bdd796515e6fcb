"""A listener's replies: a missing or wrong identifier or locator, or the undoing of a replacement."""

from msgspec.structs import replace

from robot.contests.intake import undo
from robot.contests.intake.answers import objection
from robot.contests.intake.intake import Offer, Reading
from robot.contests.intake.new_logs import hand_in
from robot.contests.listeners import answers, entries, new_logs, submitting
from robot.core import admission
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from robot.inbound.reply import assent
from robot.readers import listener
from rules.trofei import swl_intake
from rules.trofei.entries import Submission, supersedes
from storage import files, swl


def on_answer(robot: Robot, letter: Letter) -> Effect | None:
    if pasted := new_logs.take(robot, letter):
        return pasted
    offers = [offer for submission in _told(robot, letter) if (offer := _amended(robot, letter, submission))]
    if offers:
        return hand_in(robot, letter, submitting.submit, Reading(offers))
    is_about_errors = letter.answering and letter.answering.kind in ("error-report", "reminder")
    if is_about_errors and assent(letter.written) is not False:
        return None  # An OK mends nothing.
    return on_replacement(robot, letter) or objection(robot, letter, answers.LISTENERS)


def on_replacement(robot: Robot, letter: Letter) -> Effect | None:
    return undo.on_reply(robot, letter, answers.LISTENERS)


def _told(robot: Robot, letter: Letter) -> list[Submission]:
    return [swl.last_version(robot.db, receipt) for receipt in letter.receipts]


def _amended(robot: Robot, letter: Letter, current: Submission) -> Offer | None:
    """Amends a log by a reply's identifier or locator, if it gives a new one.

    What the log lacks may be given bare. A change takes a label, so that a signature makes none.
    """
    had = current.station, current.changes["locator"]
    name = listener.identifier([letter.written], labelled_only=bool(had[0])) or had[0]
    name = name or listener.parse(letter.written.strip().partition("\n")[0][:40])
    square = listener.locator([letter.written], labelled_only=bool(had[1])) or had[1]
    if (name, square) == had or not _may_amend(robot, letter, current):
        return None
    log = replace(entries.load(robot, current), call=name, locator=square)
    judgement = swl_intake.judge(log, robot.calendar, letter.arrived)
    return Offer(judgement, files.get(robot.db, current.file), current.file_name, 0, amends=current.id)


def _may_amend(robot: Robot, letter: Letter, current: Submission) -> bool:
    """Says whether the sender is no stranger, and no later log has replaced this one."""
    if letter.sender != current.sender and not admission.allows(
        robot, entries.owner_of(current), letter.arrival
    ):
        return False
    contest = robot.calendar.contest(current.contest or "")
    entry = entries.in_force(robot, contest, *current.slot) if contest else None
    return not (entry and supersedes(entry.submission, current))
