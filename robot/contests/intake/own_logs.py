"""The Trofei logs of an address, for STATUS and CONTROL."""

import dataclasses
from dataclasses import dataclass

from robot.contests.intake import entries
from robot.core import admission
from robot.core.context import Robot
from robot.core.plugin import Part
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Origin
from rules.trofei.intake import Status
from storage import finals, holds, publications, submissions

_CONTESTS_TOLD = 7


@dataclass(frozen=True)
class OwnLogs:
    contest: Contest
    entries: list[Entry]
    """A log that the address sent and that is held is an entry of its own."""


def of_address(robot: Robot, address: str) -> list[OwnLogs]:
    """Lists an address's logs, newest contest first.

    A stranger sees his own held log, and nothing of the one in force.
    """
    filed = {(r.scope, r.station) for r in holds.filed_under(robot.db, address) if r.desk == entries.DESK}
    sent = {(s.contest, s.station) for s in submissions.from_sender(robot.db, address) if s.contest}
    found = []
    for contest_id in sorted({scope for scope, _ in filed | sent}, reverse=True)[:_CONTESTS_TOLD]:
        if contest := robot.calendar.contest(contest_id):
            stations = sorted(station for scope, station in filed | sent if scope == contest_id)
            every = (entry for station in stations for entry in entries.of_station(robot, contest, station))
            if own := [shown for entry in every for shown in _seen_by(robot, entry, address)]:
                found.append(OwnLogs(contest, own))
    return found


def status(robot: Robot, address: str) -> list[Part]:
    return [
        Part(
            "commands/logs",
            {
                "contest": own.contest,
                "entries": own.entries,
                "edition": publications.latest(robot.db, own.contest.id),
                "final": finals.is_final(robot.db, own.contest.id),
            },
        )
        for own in of_address(robot, address)
    ]


def is_on_file(robot: Robot, entry: Entry, address: str) -> bool:
    return address in admission.addresses(robot, entries.owner_of(entry.submission))


def _seen_by(robot: Robot, entry: Entry, address: str) -> list[Entry]:
    on_file = is_on_file(robot, entry, address)
    in_force = entry.status != Status.HELD and not entry.check_only
    shown = [entry] if in_force and (on_file or entry.submission.sender == address) else []
    return shown + [
        dataclasses.replace(entry, submission=held, status=Status.HELD, category=held.category)
        for held in entry.held
        if held.origin == Origin.MAIL and (on_file or held.sender == address)
    ]
