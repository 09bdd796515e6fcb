"""Who sent each of a contest's logs, and which of them another sender's log must prove."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from msgspec import Struct

from robot.contests.intake import entries
from robot.contests.intake.decided import AcceptedLate, AdmittedLate
from robot.core.context import Robot
from rules import addresses
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Origin
from storage import holds
from storage.decisions import Decision, of_kind


class Source(Struct, frozen=True):
    """Where a log came from."""

    marks: tuple[str, ...]
    """Its station, its sender's mailbox, and every station for which that is on file."""
    needs_proof: bool


def sources(
    robot: Robot, contest: Contest, logs: Iterable[Entry], standing: Sequence[Decision]
) -> dict[int, Source]:
    """Gives each log's source, by receipt. What a manager has imported or admitted needs no proof."""
    stations_of = defaultdict(set)
    for row in holds.in_scope(robot.db, contest.id):
        if row.desk == entries.DESK:
            stations_of[addresses.mailbox(row.address)].add(row.station)
    admitted = {each.receipt for kind in (AcceptedLate, AdmittedLate) for each in of_kind(standing, kind)}
    found = {}
    for log in (entry.submission for entry in logs):
        mailbox, is_sent = addresses.mailbox(log.sender), log.origin == Origin.MAIL
        marks = {log.station, mailbox, *stations_of[mailbox]} if is_sent else {log.station}
        found[log.id] = Source(tuple(sorted(marks)), is_sent and log.id not in admitted)
    return found
