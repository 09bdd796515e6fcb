"""Finds who is reminded of a log deadline, and at which address."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime

from robot.contests.intake import entries, logs
from robot.contests.listeners import entries as listeners
from robot.core import admission
from robot.core.context import Robot
from rules.radio import call
from rules.scope import Scope
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Origin, Submission
from rules.trofei.intake import Status
from storage import holds, submissions, swl

Slot = tuple[str, str | None]
"""A station and a band."""


@dataclass
class Person:
    rejected: list[Submission] = field(default_factory=list)
    sheets: list[Submission] = field(default_factory=list)
    """A listener's rejected logs."""
    silent: dict[str, list[str]] = field(default_factory=dict)
    """By station, every band of the contest that has no log: never only those on which others worked it."""


def to_remind(robot: Robot, contest: Contest, since: datetime) -> dict[str, Person]:
    """Finds whom to remind, by address: one for each station.

    Who has had an answer `since` the round began is not told again.
    """
    in_force = entries.of_contest(robot, contest)
    entered = [entry for entry in in_force if not entry.check_only]
    earlier = _earlier_entries(robot, contest)
    known = _known_addresses(robot, contest, [*earlier, *entered])
    people: dict[str, Person] = defaultdict(Person)
    for log in _rejected(submissions.of_contest(robot.db, contest.id), entered):
        if log.arrived < since and (address := known.get(log.station) if log.station else log.sender):
            people[address].rejected.append(log)
    for log in _rejected(swl.of_contest(robot.db, contest.id), listeners.of_contest(robot, contest)):
        if log.arrived < since:
            people[log.sender].sheets.append(log)

    sent: set[Slot] = {(entry.station, entry.band) for entry in entered}
    answered = {e.station for e in entered if e.submission.arrived >= since or e.band not in contest.bands}
    expected = _of_the_season(contest, earlier, entered) | _worked(robot, contest, in_force)
    for station in sorted({station for station, _ in expected - sent} - answered):
        if address := known.get(station):
            people[address].silent[station] = [band for band in contest.bands if (station, band) not in sent]
    return dict(people)


def _earlier_entries(robot: Robot, contest: Contest) -> list[Entry]:
    """Lists the entries of the earlier contests within `reminder_years`, oldest first."""
    oldest = replace(contest.scope.whole_season, season=contest.year - robot.settings.schedule.reminder_years)
    names = (name for name in submissions.contests(robot.db) if oldest <= Scope.of(name) < contest.scope)
    return [
        entry
        for earlier in filter(None, map(robot.calendar.contest, names))
        for entry in entries.of_contest(robot, earlier)
        if not entry.check_only and entry.status != Status.HELD
    ]


def _known_addresses(robot: Robot, contest: Contest, oldest_first: list[Entry]) -> dict[str, str]:
    """Finds the address that sent each station's latest log, if it is on file; else the first on file."""
    known = {}
    latest = {entry.station: entry.submission for entry in oldest_first if entry.status != Status.HELD}
    for station, log in latest.items():
        on_file = admission.addresses(robot, holds.Owner(entries.DESK, contest.id, station))
        on_file = on_file or admission.addresses(robot, entries.owner_of(log))
        if on_file:
            known[station] = log.sender if log.sender in on_file else on_file[0]
    return known


def _rejected(submitted: list[Submission], entered: list[Entry]) -> list[Submission]:
    """Lists the logs that are still rejected.

    With them, those that name no station, and so are no entry, unless their sender has written since.
    """
    last = {log.sender: log for log in submitted if log.origin == Origin.MAIL}
    nameless = (log for log in last.values() if log.status == Status.REJECTED and not log.station)
    return [*(e.submission for e in entered if e.status == Status.REJECTED and not e.held), *nameless]


def _of_the_season(contest: Contest, earlier: list[Entry], entered: list[Entry]) -> set[Slot]:
    """Expects a station on the bands that it entered this season; on any, while it has sent nothing."""
    present = {entry.station for entry in entered}
    return {
        (entry.station, entry.band)
        for entry in earlier
        if entry.submission.contest
        and Scope.of(entry.submission.contest).season == contest.year
        and (entry.band in contest.bands or entry.station not in present)
    }


def _worked(robot: Robot, contest: Contest, in_force: list[Entry]) -> set[Slot]:
    return {
        (call.base(qso.call), entry.band)
        for entry in in_force
        if entry.status != Status.HELD and entry.band in contest.bands
        for qso in logs.load(robot, entry.submission).qsos
    }
