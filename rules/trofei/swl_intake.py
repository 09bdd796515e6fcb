"""Judges a listener's log: accepted, late, or rejected (§5, §11)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log, Qso
from rules.trofei import swl
from rules.trofei.book import Category
from rules.trofei.calendar import Contest, ContestCalendar
from rules.trofei.intake import Judgement, Status, contest_of
from rules.trofei.points import Scored
from rules.trofei.swl import Hearing, HearingVerdict

# What the reader found that leaves no hearing whole.
_FATAL = frozenset({"table-missing-column", "table-no-header", "table-month-first", "swl-no-year"})


@dataclass(frozen=True)
class SwlJudgement(Judgement):
    @property
    def station(self) -> str:
        return self.log.call


def judge(log: Log, editions: ContestCalendar, arrived: datetime, *, in_time: bool = False) -> SwlJudgement:
    """§5, §11: checks and scores a listener's log, and finds it accepted, late, or rejected.

    `in_time` sets the deadline aside. The score counts only the hearings whose locator is in the sheet.
    """
    contest = contest_of(log, editions)
    hearings = swl.score(log, contest, swl.Evidence()) if contest else []
    fatal = [problem for problem in log.problems if problem.code in _FATAL]
    errors = (*_about_listener(log, contest), *(fatal or _about_hearings(log, contest, hearings, arrived)))
    late = contest is not None and arrived > contest.deadline and not in_time
    warnings = [problem for problem in log.problems if problem.code not in _FATAL]
    if contest and not fatal and not any(error.code == "swl-dates" for error in errors):
        warnings += _warnings(log, contest, hearings)
    scoring = [
        Scored(qso, None, hearing.points)
        for qso, hearing in zip(log.qsos, hearings, strict=False)
        if hearing.verdict in swl.SCORING
    ]
    return SwlJudgement(
        log=log,
        contest=contest,
        category=Category(swl.CATEGORY, log.band, "any") if log.band else None,
        status=Status.REJECTED if errors else Status.CONTROL if late else Status.ACCEPTED,
        errors=errors,
        control=(Finding("late", values={"deadline": contest.deadline}),) if contest and late else (),
        warnings=tuple(sorted(warnings, key=lambda found: (found.values.get("sheet", ""), found.line or 0))),
        score=sum(item.points for item in scoring),
        scoring_qsos=len(scoring),
        claimed=None,
        odx=max(scoring, key=lambda item: item.points, default=None) if _by_distance(contest) else None,
    )


def _by_distance(contest: Contest | None) -> bool:
    return contest is None or contest.book.swl.scoring == "distance"


def _about_listener(log: Log, contest: Contest | None) -> Iterator[Finding]:
    if not log.call:
        yield Finding("swl-listener")
    if not log.locator and _by_distance(contest):
        yield Finding("swl-locator")


def _about_hearings(
    log: Log, contest: Contest | None, hearings: Sequence[Hearing], arrived: datetime
) -> Iterator[Finding]:
    times = [qso.time for qso in log.qsos if qso.time]
    if not log.qsos:
        yield Finding("swl-empty")
        return
    within = [t for t in times if contest and contest.includes_day(t.date()) and t <= arrived]
    if times and len(within) * 2 < len(times):
        yield Finding("swl-dates", values={"first": min(times).date(), "last": max(times).date()})
    elif contest and log.band and log.band not in contest.bands:
        yield Finding("swl-band", values={"band": log.band, "bands": list(contest.bands)})
    elif all(hearing.verdict == HearingVerdict.INCOMPLETE for hearing in hearings):
        yield Finding("swl-nothing-whole")


def _warnings(log: Log, contest: Contest, hearings: Sequence[Hearing]) -> Iterator[Finding]:
    """§5: yields the warnings on hearings that do not score, or that have no locator yet.

    The reader has already told of the cells that are empty or unreadable.
    """
    for qso, hearing in zip(log.qsos, hearings, strict=True):
        if hearing.verdict in (
            HearingVerdict.OUT_OF_PERIOD,
            HearingVerdict.BAD_MODE,
            HearingVerdict.DUPE,
            HearingVerdict.TOO_OFTEN,
        ):
            yield _about(qso, f"swl-{hearing.verdict}", contest)
        elif qso.call and call.base(qso.call) == call.base(hearing.correspondent):
            yield _about(qso, "swl-same-call", contest)
    unlocated = [hearing.call for hearing in hearings if hearing.verdict == HearingVerdict.NO_LOCATOR]
    if unlocated:
        calls = list(dict.fromkeys(unlocated))
        yield Finding(
            "swl-no-locator", values={"count": len(unlocated), "calls": calls[:10], "more": calls[10:] != []}
        )


def _about(qso: Qso, code: str, contest: Contest) -> Finding:
    values = {
        "sheet": swl.sheet(qso),
        "call": qso.call,
        "correspondent": swl.correspondent(qso),
        "mode": qso.mode,
        "most": contest.book.swl.hearings_per_station,
    }
    return Finding(code, qso.line, values, qso.text)
