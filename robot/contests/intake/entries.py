"""A contest's entries: its submissions, seen through the decisions that stand (see `decided.py`)."""

import dataclasses
from collections.abc import Sequence

from msgspec.structs import replace

from robot.contests.intake import logs
from robot.contests.intake.decided import (
    AcceptedLate,
    AdmittedLate,
    Chosen,
    Disqualified,
    HeaderChanged,
    MadeControl,
    OnReceipt,
    Withdrawn,
)
from robot.core.context import Robot
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Origin, Submission, resolve
from rules.trofei.intake import Status
from storage import decisions, jobs, submissions
from storage.decisions import Decision, of_kind
from storage.holds import Owner, Sent

DESK = "trofei"
SCORING_JOB = "trofei.score"
_ON_LOGS = HeaderChanged, AcceptedLate, AdmittedLate


def of_contest(robot: Robot, contest: Contest) -> list[Entry]:
    standing = decisions.standing(robot.db, DESK, contest.id)
    return _entries(robot, contest, submissions.of_contest(robot.db, contest.id), standing)


def of_station(robot: Robot, contest: Contest, station: str) -> list[Entry]:
    standing = decisions.standing(robot.db, DESK, contest.id)
    renamed = [each.receipt for each in of_kind(standing, HeaderChanged) if _changes_call(each)]
    found = _entries(robot, contest, submissions.of_station(robot.db, contest.id, station, renamed), standing)
    return [entry for entry in found if entry.station == station]


def sent_as(robot: Robot, contest: Contest, station: str) -> list[Entry]:
    """Makes entries of the logs that came with a station's call, even if an amendment has changed it."""
    standing = decisions.standing(robot.db, DESK, contest.id)
    return _entries(robot, contest, submissions.of_station(robot.db, contest.id, station), standing)


def imported(robot: Robot, contest: Contest, station: str) -> list[Entry]:
    """Gives the entries that a station would have by its imported logs alone."""
    standing = decisions.standing(robot.db, DESK, contest.id)
    renamed = [each.receipt for each in of_kind(standing, HeaderChanged) if _changes_call(each)]
    stored = submissions.of_station(robot.db, contest.id, station, renamed)
    own = [log for log in stored if log.origin == Origin.IMPORT and log.counts]
    return [entry for entry in _entries(robot, contest, own, standing) if entry.station == station]


def versions(robot: Robot, contest: Contest) -> list[Submission]:
    """Lists every submission of a contest, as the decisions have left it."""
    standing = decisions.standing(robot.db, DESK, contest.id)
    return _decided_on(robot, submissions.of_contest(robot.db, contest.id), standing)


def leading(robot: Robot, contest: Contest, station: str, band: str | None) -> tuple[Entry | None, bool]:
    """Gives the entry in force, and says whether the station has none on any band.

    It does not read the versions that were replaced, so a control log lacks a category that only they have.
    """
    standing = decisions.standing(robot.db, DESK, contest.id)
    renamed = [each.receipt for each in of_kind(standing, HeaderChanged) if _changes_call(each)]
    decided = {each.receipt for shape in _ON_LOGS for each in of_kind(standing, shape)} | set(ruled(standing))
    stored = submissions.leading(robot.db, contest.id, station, band, decided, renamed)
    found = _entries(robot, contest, stored, standing)
    own = [e for e in found if e.station == station and e.status != Status.HELD and not e.check_only]
    return next((entry for entry in own if entry.band == band), None), not own


def sent_for(robot: Robot, owner: Owner) -> list[Sent]:
    """Lists the logs that count for a station, replaced ones included."""
    standing = decisions.standing(robot.db, DESK, owner.scope)
    own = _decided_on(robot, submissions.of_station(robot.db, owner.scope, owner.station), standing)
    return [
        Sent(s.id, s.band or "", s.sender, s.arrived) for s in own if s.counts and s.station == owner.station
    ]


def in_force(robot: Robot, contest: Contest, station: str, band: str | None) -> Entry | None:
    found = (entry for entry in of_station(robot, contest, station) if entry.band == band)
    return next((entry for entry in found if entry.status != Status.HELD and not entry.check_only), None)


def withdrawn(robot: Robot, contest_id: str) -> set[int]:
    """Gives the receipt numbers of the withdrawn logs, listeners' included."""
    standing = decisions.standing(robot.db, DESK, contest_id)
    return {receipt for receipt, counts in ruled(standing).items() if not counts}


def ruled(standing: Sequence[Decision]) -> dict[int, bool]:
    """Says by receipt whether a log counts, for those withdrawn or chosen between. The last word holds."""
    counts: dict[int, bool] = {}
    for decision in standing:
        if gone := decision.read(Withdrawn):
            counts[gone.receipt] = False
        elif chosen := decision.read(Chosen):
            counts |= dict.fromkeys(chosen.over, False) | {chosen.receipt: True}
    return counts


def owner_of(submission: Submission) -> Owner:
    """Names a log's owner, whose `admission.addresses` get the mail about it."""
    return Owner(DESK, submission.contest or "", submission.station, submission.band or "")


def changed(robot: Robot, contest_id: str) -> None:
    """Queues a contest's scoring and the site. Call it whenever its entries may have changed."""
    jobs.queue(robot.db, SCORING_JOB, contest_id, robot.now())
    jobs.queue_site(robot.db, robot.now())


def _changes_call(header: HeaderChanged) -> bool:
    return any(key.lower() == "pcall" for key in header.changes)


def _entries(
    robot: Robot, contest: Contest, stored: list[Submission], standing: list[Decision]
) -> list[Entry]:
    revised = _decided_on(robot, stored, standing)
    out, controls = {each.station for each in of_kind(standing, Disqualified)}, of_kind(standing, MadeControl)
    return [_overruled(entry, out, controls) for entry in resolve(revised, contest, robot.now())]


def _decided_on(robot: Robot, stored: list[Submission], standing: list[Decision]) -> list[Submission]:
    on_logs, counts = [each for shape in _ON_LOGS for each in of_kind(standing, shape)], ruled(standing)
    revised = (_revised(robot, log, [each for each in on_logs if each.receipt == log.id]) for log in stored)
    return [replace(log, inert=not counts[log.id]) if log.id in counts else log for log in revised]


def _revised(robot: Robot, submission: Submission, on_it: Sequence[OnReceipt]) -> Submission:
    kinds = set(map(type, on_it))
    if kinds & {HeaderChanged, AcceptedLate}:
        changes = dict(submission.changes)
        for header in (each for each in on_it if isinstance(each, HeaderChanged)):
            changes |= {key.lower(): value for key, value in header.changes.items()}
        reasons = () if AcceptedLate in kinds else submission.reasons
        submission = replace(submission, changes=changes, reasons=reasons)
        submission = replace(submission, **logs.verdict(logs.judge_again(robot, submission)))
    if kinds & {AcceptedLate, AdmittedLate}:
        submission = replace(submission, inert=False, vouched=True)
    return submission


def _overruled(entry: Entry, disqualified: set[str], controls: Sequence[MadeControl]) -> Entry:
    if entry.status == Status.HELD:
        return entry
    if entry.station in disqualified:
        return dataclasses.replace(entry, status=Status.DISQUALIFIED)
    for control in controls:
        is_its_slot = (control.station, control.band) == entry.submission.slot
        if is_its_slot and control.receipt in (None, entry.submission.id):
            return dataclasses.replace(entry, status=Status.CONTROL, reasons=(*entry.reasons, "made-control"))
    return entry
