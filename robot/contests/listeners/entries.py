"""Which of a listener's logs is in force, by the rules that hold for stations.

Of the decisions that robot/desks/trofei/entries.py lists, `accept-late`, `withdraw` and `disqualify` apply.
"""

import dataclasses
from collections.abc import Sequence

from msgspec.structs import replace

from robot.contests.intake.entries import DESK
from robot.core.context import Robot
from robot.core.decisions import record
from robot.readers import swl as reader
from robot.readers import swl_dates
from rules.radio import call
from rules.radio.log import Log
from rules.trofei import swl_intake
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Submission, resolve
from rules.trofei.intake import Judgement, Status
from storage import decisions, files, swl
from storage.decisions import Decision
from storage.holds import Owner


def of_contest(robot: Robot, contest: Contest) -> list[Entry]:
    standing = decisions.standing(robot.db, DESK, contest.id)
    decided = [_revised(submission, standing) for submission in swl.of_contest(robot.db, contest.id)]
    out = {decision.data.get("station") for decision in standing if decision.kind == "disqualify"}
    return [
        dataclasses.replace(entry, status=Status.DISQUALIFIED) if entry.station in out else entry
        for entry in resolve(decided, contest, robot.now())
    ]


def of_listener(robot: Robot, contest: Contest, listener: str) -> list[Entry]:
    return [e for e in of_contest(robot, contest) if e.station == listener and e.status != Status.HELD]


def in_force(robot: Robot, contest: Contest, listener: str, band: str | None) -> Entry | None:
    return next((entry for entry in of_listener(robot, contest, listener) if entry.band == band), None)


def owner_of(submission: Submission) -> Owner:
    """An identifier that looks like a call is filed apart from that call's station."""
    name = submission.station if call.is_listener(submission.station) else f"{submission.station}/SWL"
    return Owner(DESK, submission.contest or "", name, submission.band or "")


def load(robot: Robot, submission: Submission) -> Log:
    """The log, with the identifier and the locator that came with it or by reply."""
    logs = reader.read(files.get(robot.db, submission.file), ["SWL"], _year_of(robot, submission))
    nothing = Log("", "", submission.band, "", {}, ())
    log = next((log for log in logs if log.band == submission.band), nothing)
    return replace(log, call=submission.station, locator=submission.changes["locator"])


def _year_of(robot: Robot, submission: Submission) -> swl_dates.YearOf:
    """Dates without a year stay in the contest under which the log was filed, whatever the clock says."""
    if submission.contest:
        return swl_dates.fixed(int(submission.contest[:4]))
    return swl_dates.inferred(robot.calendar, submission.arrived)


def judge_again(robot: Robot, submission: Submission) -> Judgement:
    in_time = "late" not in submission.reasons
    return swl_intake.judge(load(robot, submission), robot.calendar, submission.arrived, in_time=in_time)


def _revised(submission: Submission, standing: Sequence[Decision]) -> Submission:
    kinds = {decision.kind for decision in standing if decision.data.get("receipt") == submission.id}
    if "accept-late" in kinds and submission.reasons == ("late",):
        submission = replace(submission, status=Status.ACCEPTED, reasons=(), inert=False)
    return replace(submission, inert=True) if "withdraw" in kinds else submission


def decide(robot: Robot, kind: str, submission: Submission, *, who: str, why: str) -> Decision:
    target = f"SWL {submission.call} {submission.band}, receipt {submission.id}"
    return record(
        robot, DESK, submission.contest or "", kind, target, who=who, why=why, data={"receipt": submission.id}
    )
