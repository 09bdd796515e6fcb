"""Judges a submitted log: accepted, a control log, or rejected (§11, §12)."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log
from rules.sections import Sections
from rules.trofei import checks, header, points
from rules.trofei.book import Category
from rules.trofei.calendar import Contest, ContestCalendar


class Status(StrEnum):
    ACCEPTED = "accepted"
    CONTROL = "control"
    REJECTED = "rejected"
    HELD = "held"
    DISQUALIFIED = "disqualified"


@dataclass(frozen=True)
class Judgement:
    log: Log
    contest: Contest | None
    category: Category | None
    status: Status
    errors: tuple[Finding, ...]
    """Why it is rejected; for a late log, why it would have been."""
    control: tuple[Finding, ...]
    """Why it is, or would be, a control log."""
    warnings: tuple[Finding, ...]
    score: int
    scoring_qsos: int
    claimed: int | None
    odx: points.Scored | None

    @property
    def station(self) -> str:
        return call.base(self.log.call) if call.is_valid(self.log.call) else ""

    @property
    def reasons(self) -> tuple[str, ...]:
        return tuple(finding.code for finding in (*self.errors, *self.control))


def contest_of(log: Log, editions: ContestCalendar) -> Contest | None:
    """Finds a log's contest: the one with most of its QSOs, else TDate's, else any that has some."""
    per_day = Counter(qso.time.date() for qso in log.qsos if qso.time)
    per_contest: Counter[str] = Counter()
    for day, count in per_day.items():
        if contest := editions.on(day):
            per_contest[contest.id] += count
    best, count = per_contest.most_common(1)[0] if per_contest else ("", 0)
    named = (editions.on(day) for day in header.days(log.field("TDate")) if day)
    if count * 2 > per_day.total():
        return editions.contest(best)
    return next(filter(None, named), None) or editions.contest(best)


def judge(
    log: Log,
    editions: ContestCalendar,
    sections: Sections,
    arrived: datetime,
    *,
    sender: str = "",
    in_time: bool = False,
) -> Judgement:
    """§11, §12: checks and scores a log, and finds it accepted, a control log, or rejected.

    `in_time` sets the deadline aside. `sender` is suggested for a missing RHBBS.
    """
    case = _case(log, editions, sections, arrived, sender)
    control = tuple(_control_reasons(case, in_time))
    codes = {finding.code for finding in control}
    rejecting, warning = checks.REJECT_AN_ENTRY, checks.WARN_AN_ENTRY
    if "not-edi" in codes:
        rejecting, warning = checks.REJECT_ANOTHER_FORMAT, ()
    elif "requested" in codes:
        rejecting, warning = checks.REJECT_A_REQUESTED_CONTROL_LOG, ()
    errors = tuple(finding for check in rejecting for finding in check(case))
    warnings = [*log.problems, *(finding for check in warning for finding in check(case))]
    scoring = [item for item in case.scored if item.fault is None]
    return Judgement(
        log=log,
        contest=case.contest,
        category=case.category,
        status=_status(log, errors, codes),
        errors=errors,
        control=control,
        warnings=tuple(sorted(_worth_telling(warnings, errors), key=lambda finding: finding.line or 0)),
        score=sum(item.points for item in scoring),
        scoring_qsos=len(scoring),
        claimed=header.claimed_score(log),
        odx=max((item for item in scoring if item.points), key=lambda item: item.points, default=None),
    )


def _case(
    log: Log, editions: ContestCalendar, sections: Sections, arrived: datetime, sender: str
) -> checks.Case:
    contest = contest_of(log, editions)
    book = contest.book if contest else editions.book(arrived.year)
    named = header.named_category(log.field("PSect"), book)
    category = named if named and named.band == log.band else None
    six_hours = bool(category and category.six_hours)
    scored = points.score_alone(log, contest, six_hours=six_hours) if contest else []
    return checks.Case(log, contest, book, category, scored, sections, arrived, sender)


def _control_reasons(case: checks.Case, in_time: bool) -> Iterator[Finding]:
    """§12: yields each reason why the log can only be a control log."""
    log = case.log
    if case.contest and case.arrived > case.contest.deadline and not in_time:
        yield Finding("late", values={"deadline": case.contest.deadline})
    if log.format != "edi":
        yield Finding("not-edi", values={"format": log.format})
    elif header.asks_for_control(log, case.book):
        yield case.about("PSect", "requested")
    lacking = sum(1 for qso in log.qsos if points.missing_fields(qso))
    if lacking > case.book.logs.incomplete_share * len(log.qsos):
        yield Finding("incomplete", values={"count": lacking, "total": len(log.qsos)})


def _status(log: Log, errors: tuple[Finding, ...], control: set[str]) -> Status:
    """§11, §12: decides between accepted, control and rejected.

    A late log can no longer be mended, so it is a control log if it can serve as one at all.
    """
    unusable = not call.is_valid(log.call) or any(e.code in ("pband", "no-qsos", "qso-dates") for e in errors)
    if errors and (unusable or "late" not in control):
        return Status.REJECTED
    return Status.CONTROL if control else Status.ACCEPTED


def _worth_telling(warnings: list[Finding], errors: tuple[Finding, ...]) -> list[Finding]:
    """Drops the warnings on single QSOs and on the score when the dates are wrong throughout.

    They would only bury that error.
    """
    if any(error.code == "qso-dates" for error in errors):
        return [w for w in warnings if w.code not in ("qso-out-of-period", "claimed-score")]
    return warnings
