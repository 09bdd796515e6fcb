"""How many other people get the check reports of one sender's unproven logs."""

from collections import defaultdict
from collections.abc import Container, Iterator

from robot.contests.adjudication import results
from robot.contests.intake import entries
from robot.contests.listeners import entries as listeners
from robot.core import admission, memory
from robot.core.context import Robot
from rules.addresses import mailbox
from rules.trofei.calendar import Contest
from rules.trofei.entries import Origin, Submission
from rules.trofei.intake import Status
from storage import holds
from storage.holds import Owner

Spared = Container[tuple[Owner, str]]
"""Addresses on file that do not get an owner's report."""
_Named = list[tuple[Submission, Owner, str]]


def spared(robot: Robot, contest: Contest) -> Spared:
    """Finds the addresses past their sender's cap. It may cross-check: hold no write lock meanwhile.

    No log confirms a listener's, so those all count.
    """
    stations = [
        (entry.submission, entries.owner_of(entry.submission))
        for entry in entries.of_contest(robot, contest)
        if entry.band in contest.bands and entry.status not in (Status.HELD, Status.REJECTED)
    ]
    heard = [
        (entry.submission, listeners.owner_of(entry.submission))
        for entry in listeners.of_contest(robot, contest)
        if entry.status == Status.ACCEPTED
    ]
    by_stations, by_listeners = (
        [(log, owner, to) for log, owner in logs for to in _on_its_word(robot, log, owner)]
        for logs in (stations, heard)
    )
    if not _past_the_cap(robot, by_stations + by_listeners):
        return set()
    checked = results.checked_logs(robot, contest)
    unproven = {(each.log.call, each.log.band) for each in checked if each.entrant.unproven}
    doubted = [(log, owner, to) for log, owner, to in by_stations if _is_in(log, unproven)]
    return _past_the_cap(robot, doubted + by_listeners)


def recipients(robot: Robot, owner: Owner, but: Spared) -> list[str]:
    """Lists the addresses that get an owner's check report."""
    return [address for address in admission.addresses(robot, owner) if (owner, address) not in but]


def _is_in(log: Submission, unproven: Container[tuple[str, str | None]]) -> bool:
    """Counts a late log too, which the cross-check does not try to prove until it is admitted."""
    return not log.vouched or (log.call, log.band) in unproven


def _on_its_word(robot: Robot, log: Submission, owner: Owner) -> Iterator[str]:
    """Yields a mailed log's other addresses, but for those that a manager set or that are remembered.

    Publishing makes this contest's addresses remembered, so it does not count as a source.
    """
    if log.origin != Origin.MAIL or robot.settings.is_manager(log.sender):
        return
    rows = holds.on_file(robot.db, owner)
    others = {row.address for row in rows if mailbox(row.address) != mailbox(log.sender)}
    if others := others - {row.address for row in rows if row.by_manager}:
        known = memory.of(robot, owner.station, robot.now()).known
        earlier = memory.Memory([each for each in known if each.source != owner.scope])
        yield from sorted(others.difference(earlier.addresses(owner.part)))


def _past_the_cap(robot: Robot, named: _Named) -> set[tuple[Owner, str]]:
    """Serves each sender's earliest logs. An address counts once for each station, whatever its bands."""
    reached: dict[str, set[tuple[str, str]]] = defaultdict(set)
    past = set()
    for log, owner, address in sorted(named, key=lambda each: each[0].id):
        own = reached[mailbox(log.sender)]
        if len(own) < robot.settings.mail.caused_per_day:
            own.add((owner.station, address))
        elif (owner.station, address) not in own:
            past.add((owner, address))
    return past
