"""Finds the logs in a mail and takes them."""

from robot.basics import limits
from robot.basics.file import File
from robot.contests.intake import answers, intake, logs, reply_lines
from robot.contests.intake.intake import Offer
from robot.core import unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.inbound.reply import assent
from robot.readers import trofei
from robot.readers.errors import Unreadable
from rules.findings import Finding
from rules.radio.log import Log
from rules.trofei.intake import Status
from storage import files, submissions

_SPREADSHEETS = (".xls", ".xlsx", ".ods")
_BEST_FIRST = (Status.ACCEPTED, Status.CONTROL, Status.REJECTED)


def take(robot: Robot, letter: Letter) -> Action | None:
    found, damaged = _read(letter)
    if not damaged and (not found or _is_sent_back_to_be_mended(robot, letter, found)):
        return None
    if len(found) > limits.LOGS_PER_MAIL:
        return unclaimed.pass_on(
            robot, letter, [Finding("too-many-logs-in-mail", values={"limit": limits.LOGS_PER_MAIL})]
        )
    offers = [
        Offer(logs.judge(robot, log, letter.arrived, sender=letter.sender), file.data, file.name, position)
        for file, position, log in found
    ]
    # Of two copies of a log the better goes first, so that the answer can say that the other changes nothing.
    offers.sort(key=lambda offer: _BEST_FIRST.index(offer.judgement.status))

    def act() -> str:
        taken = [intake.take(robot, letter, offer) for offer in offers]
        return answers.answer(robot, letter, taken, damaged, _skipped(letter, {file for file, _, _ in found}))

    return act


def _read(letter: Letter) -> tuple[list[tuple[File, int, Log]], list[Finding]]:
    found: list[tuple[File, int, Log]] = []
    damaged: list[Finding] = []
    for file in letter.distinct_files:
        try:
            read = trofei.read(file.data, [file.name, letter.mail.subject])
        except Unreadable as error:
            if not (file.in_body and found):
                damaged.append(error.finding.in_file(file.name))
            continue
        # A log that is both attached and pasted counts once, as attached.
        attached = {(log.call, log.band) for _, _, log in found} if file.in_body else set()
        found += [
            (file, position, log) for position, log in enumerate(read) if (log.call, log.band) not in attached
        ]
    return found, damaged


def _is_sent_back_to_be_mended(robot: Robot, letter: Letter, found: list[tuple[File, int, Log]]) -> bool:
    """A reply with header lines or OK, and with the faulty file attached again as it was."""
    if letter.topic != answers.ANSWER_TOPIC or letter.mail.machine or letter.distrusted:
        return False
    told = (submissions.get(robot.db, receipt) for receipt in letter.receipts)
    faulty = {files.get(robot.db, log.file) for log in told if log.status == Status.REJECTED}
    if not all(file.data in faulty for file, _, _ in found):
        return False
    return bool(reply_lines.read(letter.written).changes or assent(letter.written))


def _skipped(letter: Letter, used: set[File]) -> list[Finding]:
    """What else in the mail may have been meant as a log."""
    sheets = (
        file for file in letter.attachments if file not in used and file.name.lower().endswith(_SPREADSHEETS)
    )
    return [
        *letter.unopened,
        *(Finding("sheet-beside-log", values={"name": file.name}) for file in sheets),
    ]
