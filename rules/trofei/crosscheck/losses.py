"""What the logs cost each other, as the check reports have it. Made-up logs show in these patterns."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from msgspec import Struct

from rules.radio import call, locator
from rules.trofei.book import Rulebook
from rules.trofei.crosscheck.entry import CheckedEntry
from rules.trofei.crosscheck.report import UNPROVEN, Remark
from rules.trofei.points import QsoVerdict

_BY_ANOTHER_LOG = frozenset(
    {
        QsoVerdict.WRONG_CALL,
        QsoVerdict.WRONG_TIME,
        QsoVerdict.WRONG_LOCATOR,
        QsoVerdict.WRONG_SERIAL,
        QsoVerdict.WRONG_REPORT,
        QsoVerdict.NOT_IN_LOG,
    }
)


class Loss(Struct, frozen=True):
    """A QSO or hearing in the log of `call` that the log of `by` contradicts."""

    call: str
    band: str
    by: str
    points: int


class Toll(Struct, frozen=True):
    """The sum of one log's losses."""

    call: str
    band: str
    qsos: int
    points: int


def suffered(entry: CheckedEntry, book: Rulebook) -> list[Loss]:
    """Lists the stations that an entry has lost by another log's word, each once."""
    return _losses(entry, (each for each in entry.report.lost if each.finding.code in _BY_ANOTHER_LOG), book)


def spared(entry: CheckedEntry, book: Rulebook) -> list[Loss]:
    """Lists the QSOs that an entry keeps only while their partners' logs are unproven."""
    return _losses(entry, (each for each in entry.report.notes if each.finding.code == UNPROVEN), book)


def _losses(entry: CheckedEntry, remarks: Iterable[Remark], book: Rulebook) -> list[Loss]:
    remarks = [each for each in remarks if each.partner and each.partner != entry.call]
    if not remarks:
        return []
    rows = {(row.line, row.call): row for row in reversed(entry.report.rows)}
    scoring = {call.base(row.call): row.line for row in entry.report.scoring}
    found = {}
    for remark in remarks:
        row = rows[remark.finding.line or 0, remark.finding.values["worked"]]
        if scoring.get(station := call.base(row.call), row.line) == row.line:
            located = locator.is_valid(entry.locator) and locator.is_valid(row.locator)
            points = locator.qrb(entry.locator, row.locator, book.points.km_per_degree) if located else 0
            found[station] = Loss(entry.call, entry.band, remark.partner or "", points)
    return list(found.values())


def is_heavy(entry: CheckedEntry, lost: Iterable[Loss], book: Rulebook) -> bool:
    """Says whether these losses are most of what the entry would score without them."""
    points = sum(loss.points for loss in lost)
    return points > book.crosscheck.lost_share * (points + entry.score)


def tolls(losses: Iterable[Loss]) -> list[Toll]:
    """Adds up the losses of each log, the heaviest first."""
    points = defaultdict(list)
    for loss in losses:
        points[loss.call, loss.band].append(loss.points)
    found = (Toll(*log, len(each), sum(each)) for log, each in points.items())
    return sorted(found, key=lambda toll: (-toll.points, toll.call, toll.band))


def by_sender(sent_by: Mapping[int, frozenset[str]]) -> Iterator[Sequence[int]]:
    """Groups the numbers of the logs that share a sender, directly or through each other."""
    logs_of = defaultdict(list)
    for number, marks in sent_by.items():
        for mark in marks:
            logs_of[mark].append(number)
    left = set(sent_by)
    for first in sorted(sent_by):
        group, reached = [], [first]
        while reached:
            if (number := reached.pop()) in left:
                left.remove(number)
                group.append(number)
                reached += (other for mark in sent_by[number] for other in logs_of.pop(mark, ()))
        if group:
            yield sorted(group)
