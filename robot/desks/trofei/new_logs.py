"""Finds the logs in a mail and takes them."""

from robot import limits
from robot.context import Robot
from robot.desks import unclaimed
from robot.desks.desk import Action
from robot.desks.letter import Letter
from robot.desks.trofei import answers, intake, logs
from robot.desks.trofei.intake import Offer
from robot.inbound.mail import File
from robot.readers import trofei
from robot.readers.errors import Unreadable
from rules.findings import Finding
from rules.radio.log import Log

_SPREADSHEETS = (".xls", ".xlsx", ".ods")


def take(robot: Robot, letter: Letter) -> Action | None:
    found, damaged = _read(letter)
    if not found and not damaged:
        return None
    if len(found) > limits.LOGS_PER_MAIL:
        return unclaimed.pass_on(
            robot, letter, [Finding("too-many-logs-in-mail", values={"limit": limits.LOGS_PER_MAIL})]
        )
    offers = [
        Offer(logs.judge(robot, log, letter.arrived, sender=letter.sender), file.data, file.name, position)
        for file, position, log in found
    ]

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


def _skipped(letter: Letter, used: set[File]) -> list[Finding]:
    """What else in the mail may have been meant as a log."""
    sheets = (
        file for file in letter.attachments if file not in used and file.name.lower().endswith(_SPREADSHEETS)
    )
    return [
        *letter.unopened,
        *(Finding("sheet-beside-log", values={"name": file.name}) for file in sheets),
    ]
