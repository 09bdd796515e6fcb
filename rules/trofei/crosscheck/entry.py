"""From a Trofei entry to the cross-check, and back to what the rankings need."""

from msgspec import Struct
from msgspec.structs import replace

from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log
from rules.sections import Sections
from rules.trofei import header, points
from rules.trofei.book import Category
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.model import Entrant
from rules.trofei.crosscheck.report import Report, Row
from rules.trofei.entries import Entry
from rules.trofei.intake import Status


class CheckedEntry(Struct, frozen=True):
    """Published editions store these: add fields only with a default."""

    receipt: int
    call: str
    band: str
    category: str | None
    status: Status
    locator: str
    section: str
    """The four digits of the section that its PClub names."""
    watts: float | None
    antenna: str
    """As the public may see it (§21.4)."""
    operators: tuple[str, ...]
    multi: bool
    claimed_qsos: int
    claimed_score: int
    qsos: int
    score: int
    """Of its QSOs, whatever its status."""
    report: Report

    @property
    def station(self) -> str:
        return call.base(self.call)

    def with_report(self, report: Report) -> "CheckedEntry":
        """Kept for released programs."""
        return replace(self, qsos=len(report.scoring), score=report.score, report=report)


class Adjudication(Struct, frozen=True):
    cross_checked: bool
    """False before the deadline, when each score is the log's own."""
    entries: tuple[CheckedEntry, ...]
    attention: tuple[Finding, ...] = ()
    """The list for the manager's eye."""


def entrant(log: Log, category: Category | None, *, competes: bool) -> Entrant:
    """A log that does not compete is a control log."""
    return Entrant(
        log,
        six_hours=bool(category and category.six_hours),
        partial=not competes,
        multi=_is_multi(log, category) if competes else None,
        operators=_operators(log),
    )


def _responsible(log: Log) -> list[str]:
    return [call.base(each) for each in call.find_all(log.field("RCall"))[:1]]


def _operators(log: Log) -> tuple[str, ...]:
    return tuple(dict.fromkeys([*_responsible(log), *header.operators(log)]))


def _is_multi(log: Log, category: Category | None) -> bool:
    """§4.5: a six-hour log is multi-operator if it names an operator besides RCall."""
    if category and category.operators != "any":
        return category.operators == "multi"
    return bool(set(header.operators(log)) - set(_responsible(log) or [call.base(log.call)]))


def report_alone(each: Entrant, contest: Contest) -> Report:
    """Before the deadline: what the log scores if every partner confirms it."""
    return Report(
        tuple(
            Row(
                s.qso.line,
                s.qso.time,
                s.qso.call,
                s.qso.locator,
                s.fault or points.QsoVerdict.UNCHECKED,
                s.points,
            )
            for s in points.score_alone(each.log, contest, six_hours=each.six_hours)
        )
    )


def summary(
    entry: Entry, log: Log, report: Report, contest: Contest, sections: Sections, *, antenna: str
) -> CheckedEntry:
    """A log that claims no score is taken to claim what it scores alone."""
    section = sections.find(log.field("PClub"))
    return CheckedEntry(
        receipt=entry.submission.id,
        call=entry.call,
        band=entry.band or "",
        category=entry.category,
        status=entry.status,
        locator=log.locator,
        section=section.code if section else "",
        watts=header.watts(log.field("SPowe")),
        antenna=antenna,
        operators=_operators(log),
        multi=_is_multi(log, contest.book.category(entry.category)),
        claimed_qsos=sum(not qso.dupe for qso in log.qsos),
        claimed_score=entry.submission.claimed or entry.submission.score,
        qsos=len(report.scoring),
        score=report.score,
        report=report,
    )
