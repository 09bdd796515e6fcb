"""Which of a listener's logs is in force, by the rules that hold for stations.

Of the decisions in robot/contests/intake/decided.py, `accept-late`, `withdraw`, `choose` and `disqualify`
apply.
"""

import dataclasses

from msgspec.structs import replace

from robot.contests.intake.decided import AcceptedLate, Disqualified
from robot.contests.intake.entries import DESK, ruled
from robot.core.context import Robot
from robot.readers import swl as reader
from robot.readers import swl_dates
from rules.radio import call
from rules.radio.log import Log
from rules.scope import Scope
from rules.trofei import swl_intake
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Submission, resolve
from rules.trofei.intake import Judgement, Status
from storage import decisions, files, swl
from storage.decisions import of_kind
from storage.holds import Owner, Sent


def versions(robot: Robot, contest: Contest) -> list[Submission]:
    """Lists every listener's submission of a contest, as the decisions have left it."""
    standing = decisions.standing(robot.db, DESK, contest.id)
    in_time = {each.receipt for each in of_kind(standing, AcceptedLate)}
    counts = ruled(standing)
    return [_revised(log, in_time, counts) for log in swl.of_contest(robot.db, contest.id)]


def sent_for(robot: Robot, owner: Owner) -> list[Sent]:
    """Lists the logs that count for a listener, replaced ones included."""
    contest = robot.calendar.contest(owner.scope)
    own = (s for s in versions(robot, contest) if owner_of(s).station == owner.station) if contest else ()
    return [Sent(s.id, s.band or "", s.sender, s.arrived) for s in own if s.counts]


def of_contest(robot: Robot, contest: Contest) -> list[Entry]:
    return _entries(robot, contest, versions(robot, contest))


def _entries(robot: Robot, contest: Contest, decided: list[Submission]) -> list[Entry]:
    standing = decisions.standing(robot.db, DESK, contest.id)
    out = {each.station for each in of_kind(standing, Disqualified)}
    return [
        dataclasses.replace(entry, status=Status.DISQUALIFIED) if entry.station in out else entry
        for entry in resolve(decided, contest, robot.now())
    ]


def of_listener(robot: Robot, contest: Contest, listener: str) -> list[Entry]:
    return [e for e in of_contest(robot, contest) if e.station == listener and e.status != Status.HELD]


def leading(robot: Robot, contest: Contest, listener: str) -> list[Entry]:
    """Is `of_listener` without reading the versions that were replaced."""
    standing = decisions.standing(robot.db, DESK, contest.id)
    in_time, counts = {each.receipt for each in of_kind(standing, AcceptedLate)}, ruled(standing)
    stored = swl.leading(robot.db, contest.id, listener, in_time | set(counts))
    found = _entries(robot, contest, [_revised(log, in_time, counts) for log in stored])
    return [entry for entry in found if entry.station == listener and entry.status != Status.HELD]


def in_force(robot: Robot, contest: Contest, listener: str, band: str | None) -> Entry | None:
    return next((entry for entry in of_listener(robot, contest, listener) if entry.band == band), None)


def owner_of(submission: Submission) -> Owner:
    """Names a log's owner. An identifier that looks like a call is filed apart from that station."""
    name = submission.station if call.is_listener(submission.station) else f"{submission.station}/SWL"
    return Owner(DESK, submission.contest or "", name, submission.band or "")


def load(robot: Robot, submission: Submission) -> Log:
    """Reads the log, with the identifier and the locator that came with it or by reply."""
    logs = reader.read(files.get(robot.db, submission.file), ["SWL"], _year_of(robot, submission))
    nothing = Log("", "", submission.band, "", {}, ())
    log = next((log for log in logs if log.band == submission.band), nothing)
    return replace(log, call=submission.station, locator=submission.changes["locator"])


def _year_of(robot: Robot, submission: Submission) -> swl_dates.YearOf:
    """Keeps dates without a year in the contest under which the log was filed, whatever the clock says."""
    if submission.contest:
        return swl_dates.fixed(Scope.of(submission.contest).season)
    return swl_dates.inferred(robot.calendar, submission.arrived)


def judge_again(robot: Robot, submission: Submission) -> Judgement:
    in_time = "late" not in submission.reasons
    return swl_intake.judge(load(robot, submission), robot.calendar, submission.arrived, in_time=in_time)


def _revised(submission: Submission, in_time: set[int], counts: dict[int, bool]) -> Submission:
    if submission.id in in_time and submission.reasons == ("late",):
        submission = replace(submission, status=Status.ACCEPTED, reasons=(), inert=False)
    return replace(submission, inert=not counts[submission.id]) if submission.id in counts else submission
