"""A contest's entries: its submissions, seen through the decisions that stand.

| Decision | `data` | Effect |
|---|---|---|
| `header` | `receipt`, `changes` | It is judged with these header values; a category is a PSect. |
| `accept-late` | `receipt` | It is judged as if it had come in time, and from an address on file. |
| `admit` | `receipt` | A late log from an unknown address counts against its partners too. |
| `withdraw` | `receipt` | It is never in force. |
| `control` | `station`, `band`, perhaps `receipt` | The entry, or only that log, is a control log. |
| `disqualify` | `station` | All the station's entries are disqualified. |
"""

import dataclasses
from collections.abc import Sequence

from msgspec.structs import replace

from robot.contests.intake import logs
from robot.core.context import Robot
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Submission, resolve
from rules.trofei.intake import Status
from storage import decisions, jobs, submissions
from storage.decisions import Decision
from storage.holds import Owner

DESK = "trofei"
SCORING_JOB = "trofei.score"


def of_contest(robot: Robot, contest: Contest) -> list[Entry]:
    standing = decisions.standing(robot.db, DESK, contest.id)
    return _entries(robot, contest, submissions.of_contest(robot.db, contest.id), standing)


def of_station(robot: Robot, contest: Contest, station: str) -> list[Entry]:
    standing = decisions.standing(robot.db, DESK, contest.id)
    renamed = [d.data["receipt"] for d in standing if d.kind == "header" and _changes_call(d)]
    found = _entries(robot, contest, submissions.of_station(robot.db, contest.id, station, renamed), standing)
    return [entry for entry in found if entry.station == station]


def in_force(robot: Robot, contest: Contest, station: str, band: str | None) -> Entry | None:
    found = (entry for entry in of_station(robot, contest, station) if entry.band == band)
    return next((entry for entry in found if entry.status != Status.HELD and not entry.check_only), None)


def withdrawn(robot: Robot, contest_id: str) -> set[int]:
    """The receipt numbers, listeners' included."""
    standing = decisions.standing(robot.db, DESK, contest_id)
    return {decision.data["receipt"] for decision in standing if decision.kind == "withdraw"}


def owner_of(submission: Submission) -> Owner:
    """For `guard.addresses`: where mail about this log goes."""
    return Owner(DESK, submission.contest or "", submission.station, submission.band or "")


def changed(robot: Robot, contest_id: str) -> None:
    """Call it whenever a contest's entries may have changed."""
    jobs.queue(robot.db, SCORING_JOB, contest_id, robot.now())
    jobs.queue_site(robot.db, robot.now())


def _changes_call(decision: Decision) -> bool:
    return any(key.lower() == "pcall" for key in decision.data["changes"])


def _entries(
    robot: Robot, contest: Contest, stored: list[Submission], standing: list[Decision]
) -> list[Entry]:
    decided = [
        _revised(robot, submission, [d for d in standing if d.data.get("receipt") == submission.id])
        for submission in stored
    ]
    return [_overruled(entry, standing) for entry in resolve(decided, contest, robot.now())]


def _revised(robot: Robot, submission: Submission, on_it: Sequence[Decision]) -> Submission:
    kinds = {decision.kind for decision in on_it}
    if kinds & {"header", "accept-late"}:
        changes = dict(submission.changes)
        for decision in on_it:
            changes |= {key.lower(): value for key, value in decision.data.get("changes", {}).items()}
        reasons = () if "accept-late" in kinds else submission.reasons
        submission = replace(submission, changes=changes, reasons=reasons)
        submission = replace(submission, **logs.verdict(logs.judge_again(robot, submission)))
    if kinds & {"accept-late", "admit"}:
        submission = replace(submission, inert=False, vouched=True)
    return replace(submission, inert=True) if "withdraw" in kinds else submission


def _overruled(entry: Entry, standing: Sequence[Decision]) -> Entry:
    own = [decision for decision in standing if decision.data.get("station") == entry.station]
    if entry.status == Status.HELD or not own:
        return entry
    if any(decision.kind == "disqualify" for decision in own):
        return dataclasses.replace(entry, status=Status.DISQUALIFIED)
    receipt = entry.submission.id
    for decision in own:
        data = decision.data
        if (
            decision.kind == "control"
            and data["band"] == entry.band
            and data.get("receipt", receipt) == receipt
        ):
            return dataclasses.replace(entry, status=Status.CONTROL, reasons=(*entry.reasons, "made-control"))
    return entry
