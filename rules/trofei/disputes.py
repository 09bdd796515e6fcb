"""Which of two versions of a station's log is true: a made-up one cannot match what the partners wrote."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from rules.radio import call
from rules.radio.log import Log
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck import Entrant, crosscheck
from rules.trofei.entries import Origin, Submission, precedence
from rules.trofei.points import QsoVerdict


def rivals(versions: Iterable[Submission], in_force: Submission | None, contest: Contest) -> list[Submission]:
    """Picks from one station's versions on a band the best of each other sender.

    A late one is no rival: once the logs are public, anybody can make one that matches them.
    """
    by_sender: dict[str, list[Submission]] = defaultdict(list)
    for version in versions:
        is_other = in_force is None or version.sender != in_force.sender
        if is_other and version.origin == Origin.MAIL and version.arrived <= contest.deadline:
            by_sender[version.sender].append(version)
    return [max(own, key=precedence) for own in by_sender.values()]


def about(station: str, logs: Iterable[Log]) -> list[Log]:
    """Cuts each log down to its QSOs with a station, and leaves out those that have none."""
    cut = (replace(log, qsos=tuple(q for q in log.qsos if call.base(q.call) == station)) for log in logs)
    return [log for log in cut if log.qsos]


def confirmed(version: Log, partners: Sequence[Log], contest: Contest) -> int:
    """Counts the QSOs of a version that its partners' logs confirm."""
    own = Entrant(version)
    checked = crosscheck([own, *map(Entrant, partners)], contest)
    qsos = next(each.qsos for each in checked if each.log is version)
    return sum(qso.verdict is QsoVerdict.CONFIRMED for qso in qsos)
