"""Finds listeners' logs in a mail and takes them."""

from msgspec.structs import replace

from robot.basics import limits
from robot.basics.file import File
from robot.contests.intake.intake import Offer
from robot.contests.listeners import answers, intake
from robot.core import unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.readers import listener, swl, swl_dates, table
from robot.readers.errors import Unreadable
from robot.readers.swl_dates import YearOf
from rules.findings import Finding
from rules.radio.log import Log
from rules.trofei import swl_intake
from storage import swl as stored

_SPREADSHEETS = (".xls", ".xlsx", ".ods", ".csv", ".numbers")


def take(robot: Robot, letter: Letter) -> Action | None:
    subject = "" if letter.answering else letter.mail.subject
    year_of = swl_dates.inferred(robot.calendar, letter.arrived, subject)
    found, unusable = _read(letter, _answered_log(robot, letter), year_of)
    if len(found) > limits.LOGS_PER_MAIL:
        found, unusable = [], [Finding("too-many-logs", values={"limit": limits.LOGS_PER_MAIL})]
    if not found:
        return unclaimed.pass_on(robot, letter, unusable) if unusable and not letter.distrusted else None
    offers = [
        Offer(swl_intake.judge(log, robot.calendar, letter.arrived), file.data, file.name, 0)
        for file, log in found
    ]
    skipped = [*unusable, *letter.unopened]
    return lambda: answers.answer(robot, letter, [intake.take(robot, letter, o) for o in offers], skipped)


def _answered_log(robot: Robot, letter: Letter) -> str:
    """A corrected sheet sent in reply need not repeat what the first mail said."""
    if letter.topic != answers.ANSWER_TOPIC:
        return ""
    before = stored.last_version(robot.db, letter.receipts[0])
    return f"SWL: {before.station}\nLocatore: {before.changes['locator']}"


def _read(letter: Letter, said_before: str, year_of: YearOf) -> tuple[list[tuple[File, Log]], list[Finding]]:
    found: list[tuple[File, Log]] = []
    unusable: list[Finding] = []
    for file in letter.distinct_files:
        if file.in_body and found:
            break
        subject = "" if letter.answering else letter.mail.subject
        text = "" if file.in_body else letter.written if letter.answering else letter.mail.body
        hints = [subject, text, said_before, letter.mail.subject, file.name]
        try:
            found += [(file, log) for log in _logs(file, hints, year_of)]
        except Unreadable as error:
            if _was_meant_as_log(letter, file, hints):
                unusable.append(error.finding.in_file(file.name))
    # Two files of one mail are one listener's, and often only the first says who.
    name = listener.identifier(["\n".join(log.call for _, log in found)])
    return [(file, replace(log, call=log.call or name)) for file, log in found], unusable


def _logs(file: File, hints: list[str], year_of: YearOf) -> list[Log]:
    document = table.read(file.data)
    if document.is_scan:
        raise Unreadable(Finding("table-scan"))
    return [log for log in swl.of_document(document, hints, year_of) if log.qsos or not file.in_body]


def _was_meant_as_log(letter: Letter, file: File, hints: list[str]) -> bool:
    """A document that does not open may be only a letter to the manager, or part of a reply about a prize."""
    if file.name.lower().endswith(_SPREADSHEETS):
        return True
    is_other_reply = letter.answering is not None and letter.topic != answers.ANSWER_TOPIC
    return not is_other_reply and not file.in_body and swl.speaks_of_listening(hints)
