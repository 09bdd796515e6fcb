"""Submitting listeners' logs, by any door: `read` the files, which is slow, then `submit` what was found."""

from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from robot.basics.file import File
from robot.contests.intake import one_mail, overtaken, quota
from robot.contests.intake.answers import Submitted
from robot.contests.intake.intake import Offer, Reading, distinct
from robot.contests.listeners import answers, intake
from robot.core.actor import Actor, Role
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.operation import operation
from robot.readers import listener, meter, swl, swl_dates, table
from robot.readers.errors import Unreadable
from robot.readers.swl_dates import YearOf
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.radio.log import Log
from rules.trofei import swl_intake
from storage.swl import HOLD_KIND

_SPREADSHEETS = (".xls", ".xlsx", ".ods", ".csv", ".numbers")
_say = Catalogue("swl/refusals")


@dataclass(frozen=True)
class Words:
    """What came with the files. It may say who listened, where and in which year."""

    subject: str = ""
    text: str = ""
    said_before: str = ""
    """The identifier and the locator of the log that these files correct."""
    thread_subject: str = ""
    """The subject of a reply, which the sender did not write and which counts for less."""
    is_other_reply: bool = False
    """It answers a mail that was not about a listener's log."""


def read(robot: Robot, arrival: Arrival, files: Sequence[File], words: Words | None = None) -> Reading:
    """Finds and judges the listeners' logs in the files, and writes nothing."""
    words = words or Words()
    year_of = swl_dates.inferred(robot.calendar, arrival.arrived, words.subject)
    with meter.running(files):
        found, unusable = _read(files, words, year_of)
    offers = [
        Offer(swl_intake.judge(log, robot.calendar, arrival.arrived), file.data, file.name, 0)
        for file, log in found
    ]
    return Reading(offers, skipped=unusable)


@operation("swl.submit", Role.ENTRANT, desk="trofei")
def submit(robot: Robot, actor: Actor, arrival: Arrival, reading: Reading, *, text: str = "") -> Submitted:
    """Stores and admits the logs that were read, and answers their sender, who wrote `text` with them."""
    if not reading.offers:
        raise Refused(_say("no-log-sent", problems=reading.skipped))
    with robot.db.transaction():
        quota.refuse_excess(robot, arrival, reading.offers)
        with overtaken.in_order_of_arrival(robot, arrival, reading.offers, answers.LISTENERS, HOLD_KIND):
            taken = one_mail.take_last(robot, arrival, reading.offers, intake.take, intake.set_aside)
            return answers.answer(robot, arrival, taken, reading.skipped, text)


def _read(
    files: Sequence[File], words: Words, year_of: YearOf
) -> tuple[list[tuple[File, Log]], list[Finding]]:
    found: list[tuple[File, Log]] = []
    unusable: list[Finding] = []
    for file in distinct(files):
        if file.in_body and found:
            break
        text = "" if file.in_body else words.text
        hints = [words.subject, text, words.said_before, words.thread_subject or words.subject, file.name]
        try:
            found += [(file, log) for log in _logs(file, hints, year_of)]
        except Unreadable as error:
            if _was_meant_as_log(file, words, hints):
                unusable.append(error.finding.in_file(file.name))
    # Two files of one mail are one listener's, and often only the first says who.
    name = listener.identifier(["\n".join(log.call for _, log in found)])
    return [(file, replace(log, call=log.call or name)) for file, log in found], unusable


def _logs(file: File, hints: list[str], year_of: YearOf) -> list[Log]:
    document = table.read(file.data)
    if document.is_scan:
        raise Unreadable(Finding("table-scan"))
    logs = [log for log in swl.of_document(document, hints, year_of) if log.qsos or not file.in_body]
    meter.count(meter.Cost.LOGS, file.data, len(logs))
    return logs


def _was_meant_as_log(file: File, words: Words, hints: list[str]) -> bool:
    """Says whether a document that does not open was meant as a log.

    It may be only a letter to the manager, or part of a reply about a prize.
    """
    if file.name.lower().endswith(_SPREADSHEETS):
        return True
    return not words.is_other_reply and not file.in_body and swl.speaks_of_listening(hints)
