"""Reads a stored submission again, and judges it."""

from datetime import datetime

from msgspec.structs import replace

from robot.core.context import Robot
from robot.readers import edi, trofei
from rules.radio.log import Log
from rules.trofei import intake
from rules.trofei.entries import Submission
from rules.trofei.intake import Judgement
from storage import files


def load(robot: Robot, submission: Submission) -> Log:
    """Reads the log with its amendments. Line numbers are those of the file that was sent."""
    log = trofei.read(files.get(robot.db, submission.file))[submission.position]
    if log.format != "edi" and not log.call:
        log = replace(log, call=submission.call)  # it came from the subject or the file's name
    return edi.amend(log, submission.changes) if submission.changes else log


def judge(robot: Robot, log: Log, arrived: datetime, *, sender: str = "", in_time: bool = False) -> Judgement:
    return intake.judge(log, robot.calendar, robot.sections, arrived, sender=sender, in_time=in_time)


def judge_again(robot: Robot, submission: Submission) -> Judgement:
    in_time = "late" not in submission.reasons
    return judge(
        robot, load(robot, submission), submission.arrived, sender=submission.sender, in_time=in_time
    )


def verdict(judgement: Judgement) -> dict[str, object]:
    """Gives the fields of a submission that follow from its judgement."""
    return {
        "station": judgement.station,
        "call": judgement.log.call[:40],
        "band": judgement.log.band,
        "category": judgement.category.code if judgement.category else None,
        "status": judgement.status,
        "reasons": judgement.reasons,
        "qsos": len(judgement.log.qsos),
        "score": judgement.score,
        "claimed": judgement.claimed,
    }
