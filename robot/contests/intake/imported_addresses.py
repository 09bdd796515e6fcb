"""Keeps on file the address of each imported log: its RHBBS, as amended."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from msgspec.structs import replace

from robot.contests.intake import entries, logs
from robot.contests.intake.decided import HeaderChanged, OnReceipt
from robot.core import admission, newcomers
from robot.core.context import Robot
from robot.core.holding import Filed
from robot.core.memory import Memory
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
    Where an import names none of the remembered addresses, they go on file too, and it has its band alone.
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
    _file(robot, owner, wanted, min(contest.deadline, *(log.arrived for log in imported)))


def passed_over(robot: Robot, imported: Submission) -> list[str]:
    """Lists the addresses remembered for a log's station and band, if it names another."""
    owner, address = entries.owner_of(imported), address_of(robot, imported)
    known = newcomers.known_at(robot, owner, robot.now()).addresses(owner.part)
    return known if address and address not in known else []


def take_over(robot: Robot, contest: Contest, released: Submission) -> None:
    """Gives a released import the place on file of the senders whom it displaces, unless they are remembered.

    They keep the other bands that they sent. Call `refile` afterwards.
    """
    owner, entry = entries.owner_of(released), entries.in_force(robot, contest, *released.slot)
    if entry is None or entry.submission.id != released.id or _is_set_by_manager(robot, owner):
        return
    address, known = address_of(robot, entry.submission), newcomers.known_at(robot, owner, robot.now())
    own, sent = known.addresses(owner.part), entries.sent_for(robot, owner)
    displaced = {each.sender for each in sent if each.part == owner.part} - {"", address, *own}
    if not (address or own) or displaced.isdisjoint(admission.addresses(robot, owner)):
        return
    holds.clear_part(robot.db, owner)
    if not displaced.isdisjoint(admission.addresses(robot, owner)):
        first, since = known.addresses("") or [address], min(contest.deadline, released.arrived)
        elsewhere = (each for each in sent if each.part != owner.part)
        newcomers.take_over(robot, owner, [address] if address in first else first, since, known, elsewhere)


def give_back(robot: Robot, contest: Contest, held: Submission) -> None:
    """Puts back on file the sender whose log counts again, now that an import's release is undone."""
    owner, entry = entries.owner_of(held), entries.in_force(robot, contest, *held.slot)
    if entry is None or _is_set_by_manager(robot, owner):
        return
    log, sent = entry.submission, entries.sent_for(robot, owner)
    if not log.sender or log.hold or log.sender in admission.addresses(robot, owner):
        return
    first = submissions.get(robot.db, min((each.item for each in sent), default=log.id))
    others = {each.sender for each in sent} - {log.sender}
    if first.sender == log.sender and others.isdisjoint(admission.addresses(robot, replace(owner, part=""))):
        opened = log.sender, _rhbbs(robot, first)
        newcomers.take_over(robot, owner, opened, first.arrived, Memory(), sent)
    else:
        holds.put_on_file(robot.db, owner, log.sender, log.arrived)


def _is_set_by_manager(robot: Robot, owner: Owner) -> bool:
    return any(row.by_manager for row in holds.on_file(robot.db, owner))


def _file(robot: Robot, owner: Owner, wanted: Mapping[str, str], since: datetime) -> None:
    """Puts on file each band's imported address, after the remembered ones if it is not among them."""
    known, named = newcomers.known_at(robot, owner, robot.now()), set(wanted.values()) - {""}
    new = [band for band, address in wanted.items() if address not in known.addresses(band)]
    if not admission.addresses(robot, owner):
        whole = known.addresses("")
        is_shared = len(named) == 1 and (named <= set(whole) or not (whole or any(map(known.addresses, new))))
        for address in named if is_shared else whole if new else ():
            holds.put_on_file(robot.db, owner, address, since)
    for band, own in wanted.items():
        part = replace(owner, part=band)
        for address in (*(known.addresses(band) if band in new else ()), own):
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
