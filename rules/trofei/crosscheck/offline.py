"""Logs that come from a folder, with no receipts: which contest they are of, and which are control logs."""

from collections import Counter
from collections.abc import Iterable

from rules.radio import locator
from rules.radio.log import Log
from rules.sections import Sections
from rules.trofei import checks, header
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck import entry
from rules.trofei.crosscheck.model import Entrant


def commonest(contests: Iterable[Contest | None]) -> Contest | None:
    """The contest of most logs; of two with as many, the later."""
    named = [contest for contest in contests if contest]
    logs = Counter(contest.id for contest in named)
    return max(named, key=lambda contest: (logs[contest.id], contest.id), default=None)


def entrant(log: Log, contest: Contest, sections: Sections) -> Entrant:
    """As if it had come in time: a log that would be rejected is a control log at the deadline (§12)."""
    named = header.named_category(log.field("PSect"), contest.book)
    category = named if named and named.band == log.band else None
    case = checks.Case(log, contest, contest.book, category, (), sections, contest.deadline, "")
    return entry.entrant(log, category, competes=_is_accepted(case, contest))


def _is_accepted(case: checks.Case, contest: Contest) -> bool:
    """What `intake.judge` would say, at a tenth of the cost: nothing is scored and no warning is sought."""
    qsos = case.log.qsos
    complete = sum(1 for q in qsos if q.time and q.report and q.serial and locator.is_valid(q.locator))
    if case.log.format != "edi" or len(qsos) - complete > case.book.logs.incomplete_share * len(qsos):
        return False
    times = [qso.time for qso in qsos if qso.time]
    in_period = times and contest.start <= min(times) and max(times) < contest.end
    tests = (check for check in checks.REJECT_AN_ENTRY if not (in_period and check is checks.qso_dates))
    return not any(any(check(case)) for check in tests)


def preference(each: Entrant) -> tuple[bool, bool, bool, int]:
    """Of two logs of one station on one band, the greater is used."""
    is_dated = any(qso.time for qso in each.log.qsos)
    return is_dated, not each.partial, each.log.format == "edi", len(each.log.qsos)
