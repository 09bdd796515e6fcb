"""Submitting stations' logs, by any door: `read` the files, which is slow, then `submit` what was found."""

from collections.abc import Sequence

from robot.basics.file import File
from robot.contests.intake import answers, intake, logs, one_mail, overtaken, quota
from robot.contests.intake.answers import Submitted
from robot.contests.intake.intake import Offer, Reading
from robot.contests.intake.log_kinds import STATIONS
from robot.core.actor import Actor, Role
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.operation import operation
from robot.readers import meter, trofei
from robot.readers.errors import Unreadable
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.radio.log import Log
from storage import submissions

_SPREADSHEETS = (".xls", ".xlsx", ".ods")
_say = Catalogue("trofei/refusals")


def read(robot: Robot, arrival: Arrival, files: Sequence[File], subject: str = "") -> Reading:
    """Finds and judges the logs in the files, and writes nothing. The subject may name a missing call."""
    with meter.running(files):
        found, damaged = _logs(files, subject)
    if not found and not damaged:
        return Reading([])
    offers = [
        Offer(logs.judge(robot, log, arrival.arrived, sender=arrival.sender), file.data, file.name, position)
        for file, position, log in found
    ]
    # Of two copies of a log the better goes first, so that the answer can say that the other changes nothing.
    offers.sort(key=one_mail.tier_of, reverse=True)
    used = {file for file, _, _ in found}
    others = (file.name for file in files if not file.in_body and file not in used)
    sheets = (name for name in others if name.lower().endswith(_SPREADSHEETS))
    return Reading(offers, damaged, [Finding("sheet-beside-log", values={"name": name}) for name in sheets])


@operation("logs.submit", Role.ENTRANT, desk="trofei")
def submit(robot: Robot, actor: Actor, arrival: Arrival, reading: Reading, *, text: str = "") -> Submitted:
    """Stores and admits the logs that were read, and answers their sender, who wrote `text` with them."""
    if not reading.has_logs:
        raise Refused(_say("no-log-sent", problems=reading.skipped))
    with robot.db.transaction():
        quota.refuse_excess(robot, arrival, reading.offers)
        with overtaken.in_order_of_arrival(robot, arrival, reading.offers, STATIONS, submissions.HOLD_KIND):
            taken = one_mail.take_last(robot, arrival, reading.offers, intake.take, intake.set_aside)
            return answers.answer(robot, arrival, taken, reading.damaged, reading.skipped, text)


def _logs(files: Sequence[File], subject: str) -> tuple[list[tuple[File, int, Log]], list[Finding]]:
    found: list[tuple[File, int, Log]] = []
    damaged: list[Finding] = []
    for file in intake.distinct(files):
        try:
            in_it = trofei.read(file.data, [file.name, subject])
        except Unreadable as error:
            if not (file.in_body and found):
                damaged.append(error.finding.in_file(file.name))
            continue
        meter.count(meter.Cost.LOGS, file.data, len(in_it))
        # A log that is both attached and pasted counts once, as attached.
        attached = {(log.call, log.band) for _, _, log in found} if file.in_body else set()
        found += [
            (file, position, log)
            for position, log in enumerate(in_it)
            if (log.call, log.band) not in attached
        ]
    return found, damaged
