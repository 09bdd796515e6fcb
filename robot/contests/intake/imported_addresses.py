"""Keeps on file the address of each imported log: its RHBBS, as amended."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from robot.contests.intake import entries, logs
from robot.contests.intake.decided import HeaderChanged, OnReceipt
from robot.core import admission
from robot.core.context import Robot
from robot.core.holding import Filed
from rules import addresses
from rules.radio import call
from rules.trofei.calendar import Contest
from rules.trofei.entries import Origin, Submission
from storage import decisions, holds, submissions
from storage.decisions import Decision, of_kind
from storage.holds import Owner


def address_of(robot: Robot, submission: Submission) -> str:
    """Gives a log's own address: its sender, or the RHBBS of an imported one. It may have none."""
    if submission.origin != Origin.IMPORT:
        return submission.sender
    address = _rhbbs(robot, submission)
    is_nobodys = address == addresses.ERASED or address in robot.settings.managers_of(entries.DESK)
    return "" if is_nobodys else address


def decided(robot: Robot, contest: Contest, decision: Decision) -> None:
    """Lets the addresses follow a decision on a log, or its undoing."""
    about = next(filter(None, map(decision.read, OnReceipt.__subclasses__())), None)
    if about and (log := submissions.find(robot.db, about.receipt)):
        renamed = (each for each in _amendments(robot, contest) if each.receipt == log.id)
        for station in {log.station, *map(_station, _values(renamed, "pcall"))}:
            refile(robot, contest, station)


def refile_amended(robot: Robot, contest: Contest) -> None:
    """Brings in line every station whose RHBBS a manager has amended, whenever that was."""
    amended = {each.receipt for each in _amendments(robot, contest) if _values([each], "rhbbs")}
    for station in {e.station for e in entries.of_contest(robot, contest) if e.submission.id in amended}:
        refile(robot, contest, station)


def refile(robot: Robot, contest: Contest, station: str) -> None:
    """Files the addresses of a station's imported logs in force, and drops those that imports no longer name.

    What the station's own mail put on file stays. Addresses that a manager has set prevail.
    """
    amendments = _amendments(robot, contest)
    renamed = [each.receipt for each in amendments if station in map(_station, _values([each], "pcall"))]
    stored = submissions.of_station(robot.db, contest.id, station, renamed)
    imported = [log for log in stored if log.origin == Origin.IMPORT and not log.inert]
    standing = decisions.standing(robot.db, entries.DESK, contest.id)
    if not imported or any(each.target == station and each.read(Filed) for each in standing):
        return
    in_force = {entry.submission.id for entry in entries.of_station(robot, contest, station)}
    best = [entry.submission for entry in entries.imported(robot, contest, station)]
    wanted = {log.band or "": address_of(robot, log) for log in best if log.id in in_force}
    kept = {address_of(robot, log) for log in best if log.id not in in_force}
    for log in stored:
        if log.origin == Origin.MAIL and log.counts:
            kept |= {log.sender, _rhbbs(robot, log)}
    owner = Owner(entries.DESK, contest.id, station)
    for address in _ever_named(robot, imported, amendments) - kept:
        holds.take_off_file(robot.db, owner, address)
    is_shared = len(set(wanted.values()) - {""}) == 1 and not admission.addresses(robot, owner)
    since = min(contest.deadline, *(log.arrived for log in imported))
    for band, address in wanted.items():
        part = owner if is_shared else replace(owner, part=band)
        if address and address not in admission.addresses(robot, part):
            holds.put_on_file(robot.db, part, address, since)


def _ever_named(
    robot: Robot, imported: Sequence[Submission], amendments: Sequence[HeaderChanged]
) -> set[str]:
    receipts = {log.id for log in imported}
    written = _values((each for each in amendments if each.receipt in receipts), "rhbbs")
    return {_rhbbs(robot, log) for log in imported} | {addresses.parse(text) or "" for text in written}


def _amendments(robot: Robot, contest: Contest) -> list[HeaderChanged]:
    """Lists the manager's changes of headers, undone ones included."""
    return of_kind(decisions.history(robot.db, contest.id), HeaderChanged)


def _values(amendments: Iterable[HeaderChanged], key: str) -> list[str]:
    return [value for each in amendments for name, value in each.changes.items() if name.lower() == key]


def _station(written: str) -> str:
    return call.base(call.normalise(written))


def _rhbbs(robot: Robot, submission: Submission) -> str:
    return addresses.parse(logs.load(robot, submission).field("RHBBS")) or ""
