"""§5: what a listener's hearings score.

A listener's log is a `Log` of one band. Each hearing is a `Qso` whose call is the station heard, whose report
and serial are those that it gave, and whose `extra` has its CORRESPONDENT.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from rules.radio import call, locator
from rules.radio.log import Log, Qso
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.model import CheckedLog, Field
from rules.trofei.points import allowed_modes, in_time_order

CATEGORY = "SWL"


class HearingVerdict(StrEnum):
    """The first that applies is the hearing's."""

    INCOMPLETE = "incomplete"
    OUT_OF_PERIOD = "out-of-period"
    BAD_MODE = "bad-mode"
    DUPE = "dupe"
    """The station has already scored with this correspondent."""
    TOO_OFTEN = "too-often"
    NOT_IN_LOG = "not-in-log"
    WRONG_TIME = "wrong-time"
    WRONG_LOCATOR = "wrong-locator"
    WRONG_SERIAL = "wrong-serial"
    WRONG_REPORT = "wrong-report"
    NO_LOCATOR = "no-locator"
    CONFIRMED = "confirmed"
    UNCHECKED = "unchecked"


SCORING = frozenset({HearingVerdict.CONFIRMED, HearingVerdict.UNCHECKED})
CONTRADICTED = frozenset(
    {
        HearingVerdict.NOT_IN_LOG,
        HearingVerdict.WRONG_TIME,
        HearingVerdict.WRONG_LOCATOR,
        HearingVerdict.WRONG_SERIAL,
        HearingVerdict.WRONG_REPORT,
    }
)
"""The verdicts that come from the log of the station heard."""


class Exchange(Struct, frozen=True):
    """What the station heard gave its correspondent, by one account."""

    time: datetime | None
    correspondent: str
    mode: str
    report: str
    serial: str
    locator: str


class Hearing(Struct, frozen=True):
    """ContestCalendar store it as JSON: add fields only with a default."""

    line: int
    time: datetime | None
    call: str
    correspondent: str
    locator: str
    """From its row, else the station's own log, else other logs, else another row of the sheet."""
    verdict: HearingVerdict
    points: int
    sheet: str = ""
    """Only in a log that is on several sheets."""
    written: Exchange | None = None
    """For a lost hearing, the listener's row."""
    logged: Exchange | None = None
    """For a lost hearing, the station's QSO with the correspondent, or else another at that time."""


class Standing(Struct, frozen=True):
    """A listener's result on a band. What is claimed is the score before the logs contradict anything."""

    listener: str
    band: str
    locator: str
    claimed_qsos: int
    claimed_score: int
    qsos: int
    score: int
    odx_call: str
    odx_locator: str
    odx_km: int
    hearings: tuple[Hearing, ...]
    address: str = ""
    language: str = ""


class Evidence:
    """What the stations' logs say."""

    def __init__(self, logs: Iterable[CheckedLog] = ()) -> None:
        self._logs: dict[str, dict[str | None, CheckedLog]] = defaultdict(dict)
        self._received: dict[tuple[str, bool], Counter[str]] = defaultdict(Counter)
        for checked in logs:
            self._logs[call.base(checked.log.call)][checked.log.band] = checked
            for station, square in {(call.base(qso.call), qso.locator) for qso in checked.log.qsos}:
                self._received[station, checked.entrant.trusted][square] += 1

    def log_of(self, station: str, band: str | None) -> CheckedLog | None:
        return self._logs.get(station, {}).get(band)

    def locator_of(self, station: str, band: str | None, *, on_the_sheet: str = "") -> str:
        """Finds a station's locator in the logs or on the listener's sheet, or returns the empty string.

        A log that is not vouched for may supply a locator, but not change one.
        """
        known = self._locator(station, band, trusted=True) or on_the_sheet
        return known or self._locator(station, band, trusted=False)

    def _locator(self, station: str, band: str | None, *, trusted: bool) -> str:
        """Finds a station's locator in the logs that are vouched for, or in those that are not.

        It is its own log's, on this band first; else the one that most other logs have.
        """
        own = sorted(self._logs.get(station, {}).values(), key=lambda checked: checked.log.band != band)
        stated = (
            c.log.locator for c in own if c.entrant.trusted == trusted and Field.LOCATOR not in _faults(c)
        )
        received = self._received.get((station, trusted), Counter())
        by_witnesses = sorted(received, key=lambda square: (-received[square], square))
        return next(filter(locator.is_valid, (*stated, *by_witnesses)), "")


def correspondent(qso: Qso) -> str:
    return (qso.extra or {}).get("CORRESPONDENT", "")


def sheet(qso: Qso) -> str:
    return (qso.extra or {}).get("SHEET", "")


def score(log: Log, contest: Contest, evidence: Evidence, *, compare: bool = True) -> list[Hearing]:
    """§5: gives each hearing its verdict and points, in the log's order.

    Only one that scores uses up one of the three.

    Without `compare` the logs only supply missing locators.
    """
    rules = contest.book.swl
    scored: dict[str, set[str]] = defaultdict(set)
    on_the_sheet = {call.base(qso.call): qso.locator for qso in reversed(log.qsos) if qso.locator}
    hearings: dict[int, Hearing] = {}
    for at in in_time_order(log):
        qso = log.qsos[at]
        station, other = call.base(qso.call), call.base(correspondent(qso))
        there = qso.locator or evidence.locator_of(
            station, log.band, on_the_sheet=on_the_sheet.get(station, "")
        )
        verdict = (
            _own_fault(qso, contest)
            or _repeat(other, scored[station], rules.hearings_per_station)
            or _by_its_log(qso, evidence.log_of(station, log.band) if compare else None, contest)
        )
        if verdict in SCORING and rules.scoring == "distance" and not there:
            verdict = HearingVerdict.NO_LOCATOR
        if verdict in SCORING:
            scored[station].add(other)
        points = _points(log.locator, there, contest) if verdict in SCORING else 0
        hearings[at] = Hearing(qso.line, qso.time, qso.call, correspondent(qso), there, verdict, points)
    return [hearings[at] for at in range(len(log.qsos))]


def standing(log: Log, contest: Contest, evidence: Evidence) -> Standing:
    claimed = [h for h in score(log, contest, evidence, compare=False) if h.verdict in SCORING]
    has_sheets = len(set(map(sheet, log.qsos))) > 1
    hearings = [
        _explained(replace(hearing, sheet=sheet(qso) if has_sheets else ""), qso, evidence, contest)
        for qso, hearing in zip(log.qsos, score(log, contest, evidence), strict=True)
    ]
    good = [hearing for hearing in hearings if hearing.verdict in SCORING]
    odx = max(good, key=lambda hearing: _km(log.locator, hearing.locator, contest), default=None)
    return Standing(
        listener=log.call,
        band=log.band or "",
        locator=log.locator,
        claimed_qsos=len(claimed),
        claimed_score=sum(hearing.points for hearing in claimed),
        qsos=len(good),
        score=sum(hearing.points for hearing in good),
        odx_call=odx.call if odx else "",
        odx_locator=odx.locator if odx else "",
        odx_km=_km(log.locator, odx.locator, contest) if odx else 0,
        hearings=tuple(hearings),
    )


def _explained(hearing: Hearing, qso: Qso, evidence: Evidence, contest: Contest) -> Hearing:
    """Adds both accounts to a lost hearing. A log that is not vouched for is not quoted."""
    if hearing.verdict in SCORING:
        return hearing
    written = Exchange(qso.time, correspondent(qso), qso.mode, qso.report, qso.serial, qso.locator)
    heard = evidence.log_of(call.base(qso.call), qso.band)
    if heard is None or not heard.entrant.trusted or (line := _counterpart(qso, heard, contest)) is None:
        return replace(hearing, written=written)
    logged = Exchange(line.time, line.call, line.mode, line.sent_report, line.sent_serial, heard.log.locator)
    return replace(hearing, written=written, logged=logged)


def _counterpart(qso: Qso, heard: CheckedLog, contest: Contest) -> Qso | None:
    """Finds the line of the station's log that decides the verdict.

    With none, it finds the QSO that the listener may have miscopied.
    """

    def gap(line: Qso) -> timedelta:
        return abs(qso.time - line.time.replace(second=0)) if qso.time and line.time else timedelta.max

    if lines := _lines_with(correspondent(qso), heard):
        nearest_first = sorted(lines, key=gap)
        return max(
            nearest_first, key=lambda line: list(HearingVerdict).index(_compare(qso, line, heard, contest))
        )
    if Field.CLOCK in _faults(heard):
        return None
    tolerance = timedelta(minutes=contest.book.crosscheck.time_tolerance_minutes)
    near = sorted((line for line in heard.log.qsos if gap(line) <= tolerance), key=gap)
    same_serial = (
        line for line in near if qso.serial and line.sent_serial.lstrip("0") == qso.serial.lstrip("0")
    )
    return next(same_serial, near[0] if near else None)


def _own_fault(qso: Qso, contest: Contest) -> HearingVerdict | None:
    """§5: returns the verdict that a hearing earns whatever the logs say, or None.

    §5 names what a hearing must state; §2 and §3 hold for listeners too. Nobody works themselves.
    """
    if not (qso.time and qso.band and qso.mode and qso.call and qso.report and correspondent(qso)):
        return HearingVerdict.INCOMPLETE
    if call.base(qso.call) == call.base(correspondent(qso)):
        return HearingVerdict.INCOMPLETE
    if not contest.start <= qso.time < contest.end:
        return HearingVerdict.OUT_OF_PERIOD
    return None if qso.mode in allowed_modes(contest, qso.band) else HearingVerdict.BAD_MODE


def _repeat(other: str, scored_with: set[str], most: int) -> HearingVerdict | None:
    if other in scored_with:
        return HearingVerdict.DUPE
    return HearingVerdict.TOO_OFTEN if len(scored_with) >= most else None


def _by_its_log(qso: Qso, heard: CheckedLog | None, contest: Contest) -> HearingVerdict:
    """§5: judges a hearing by the log of the station heard.

    As in §13: a log that is partial, faulty or not vouched for does not cost the listener.
    """
    if heard is None:
        return HearingVerdict.UNCHECKED
    verdicts = [_compare(qso, line, heard, contest) for line in _lines_with(correspondent(qso), heard)]
    if HearingVerdict.CONFIRMED in verdicts:
        return HearingVerdict.CONFIRMED
    if not heard.entrant.trusted or (heard.entrant.partial and not verdicts):
        return HearingVerdict.UNCHECKED
    return max(verdicts, key=list(HearingVerdict).index, default=HearingVerdict.NOT_IN_LOG)


def _lines_with(other: str, heard: CheckedLog) -> Sequence[Qso]:
    """Lists the station's QSOs with the correspondent, also where it miscopied the call."""
    station = call.base(other)
    return [
        line.qso
        for line in heard.qsos
        if call.base(line.qso.call) == station
        or (line.partner and call.base(line.partner.log.call) == station)
    ]


def _compare(qso: Qso, line: Qso, heard: CheckedLog, contest: Contest) -> HearingVerdict:
    """§5, as in §13: judges a hearing by one line of the station's log.

    A field that either side left empty is not judged.
    """
    faults = _faults(heard)
    tolerance = timedelta(minutes=contest.book.crosscheck.time_tolerance_minutes)
    if (
        qso.time
        and line.time
        and Field.CLOCK not in faults
        and abs(qso.time - line.time.replace(second=0)) > tolerance
    ):
        return HearingVerdict.WRONG_TIME
    stated = heard.log.locator if locator.is_valid(heard.log.locator) else ""
    if Field.LOCATOR not in faults and _differ(qso.locator, stated):
        return HearingVerdict.WRONG_LOCATOR
    if Field.SERIALS not in faults and _differ(qso.serial.lstrip("0"), line.sent_serial.lstrip("0")):
        return HearingVerdict.WRONG_SERIAL
    digits = zip(qso.report, line.sent_report, strict=False)
    if any(one != other and (one + other).isdigit() for one, other in digits):
        return HearingVerdict.WRONG_REPORT
    return HearingVerdict.CONFIRMED


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _faults(checked: CheckedLog) -> set[Field]:
    return {fault.field for fault in checked.faults}


def _km(here: str, there: str, contest: Contest) -> int:
    return locator.qrb(here, there, contest.book.points.km_per_degree) if here and there else 0


def _points(here: str, there: str, contest: Contest) -> int:
    return _km(here, there, contest) if contest.book.swl.scoring == "distance" else 1
