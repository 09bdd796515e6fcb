"""An entrant's check report, as data: what each QSO scored and, if nothing, why."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from rules.findings import Finding
from rules.radio import call
from rules.trofei.crosscheck.model import CheckedLog, CheckedQso, Fault
from rules.trofei.points import SCORING, QsoVerdict, missing_fields

UNPROVEN = "unproven-partner"
"""The code of the note on a QSO that only an unproven log contradicts."""
_MISCOPIED = {
    QsoVerdict.WRONG_CALL: "call",
    QsoVerdict.WRONG_LOCATOR: "locator",
    QsoVerdict.WRONG_SERIAL: "serial",
    QsoVerdict.WRONG_REPORT: "report",
}


class Row(Struct, frozen=True, array_like=True, gc=False):
    """One QSO of the log."""

    line: int
    time: datetime | None
    call: str
    locator: str
    verdict: QsoVerdict
    points: int


class Remark(Struct, frozen=True):
    """One sentence about a QSO. The finding has the entrant's own line; the partner's is here."""

    finding: Finding
    partner: str | None = None
    partner_line: str | None = None


class Report(Struct, frozen=True):
    rows: tuple[Row, ...] = ()
    lost: tuple[Remark, ...] = ()
    """Each QSO that scores nothing. The finding's code is the verdict."""
    miscopied: tuple[Remark, ...] = ()
    """How others miscopied this station."""
    notes: tuple[Remark, ...] = ()
    """Faults of the whole log, and remarks on QSOs that score."""
    doubted: tuple[int, ...] | UnsetType = UNSET
    """Positions of the rows that score but cannot be the ODX. Unset, it leaves a report's digest alone."""

    @property
    def scoring(self) -> list[Row]:
        return [row for row in self.rows if row.verdict in SCORING]

    @property
    def score(self) -> int:
        return sum(row.points for row in self.rows)

    @property
    def uniques(self) -> list[Row]:
        return [row for row in self.rows if row.verdict is QsoVerdict.UNIQUE]

    @property
    def sound(self) -> list[int]:
        """The positions of the rows that score and are not in doubt."""
        doubted = set(self.doubted or ())
        return [at for at, row in enumerate(self.rows) if row.verdict in SCORING and at not in doubted]

    @property
    def odx(self) -> Row | None:
        """The longest QSO that scores and is not in doubt."""
        return max((self.rows[at] for at in self.sound), key=lambda row: row.points, default=None)


def report(
    checked: CheckedLog, reasons: dict[int, str] | None = None, *, doubted: Sequence[int] = ()
) -> Report:
    """Makes a log's check report. `reasons` has, by position, why a QSO was voided or reinstated."""
    scored_at = {call.base(each.qso.call): each.qso.line for each in checked.scoring}
    lost, miscopied = [], []
    notes = [Remark(fault_finding(fault)) for fault in checked.faults]
    for position, each in enumerate(checked.qsos):
        reason = (reasons or {}).get(position, "")
        if each.verdict is QsoVerdict.NOT_IN_LOG:
            lost.append(_not_in_log(checked, each))
        elif each.verdict not in SCORING:
            lost.append(_remark(each.verdict.value, each, _why_lost(each, scored_at, reason)))
        elif each.verdict is QsoVerdict.REINSTATED:
            notes.append(_remark("reinstated", each, {"reason": reason}))
        elif each.is_spared:
            notes.append(_remark(UNPROVEN, each, {}))
        elif each.verdict is QsoVerdict.CONFIRMED and each.partner and each.partner.log.call != each.qso.call:
            notes.append(_remark("other-suffix", each, {"right": each.partner.log.call}))
        if each.partner_qso and (field := _MISCOPIED.get(each.partner_verdict or QsoVerdict.CONFIRMED)):
            values = {"logged": getattr(each.partner_qso, field), "right": _sent(checked, each, field)}
            if values["logged"]:
                miscopied.append(_remark(f"their-{each.partner_verdict}", each, values))
    rows = (Row(e.qso.line, e.qso.time, e.qso.call, e.qso.locator, e.verdict, e.points) for e in checked.qsos)
    made = Report(tuple(rows), tuple(lost), tuple(miscopied), tuple(notes), tuple(doubted) or UNSET)
    longest = max((checked.qsos[at] for at in doubted), key=lambda each: each.points, default=None)
    if longest and longest.points > (made.odx.points if made.odx else 0):
        return replace(made, notes=(*notes, _remark("not-the-odx", longest, {})))
    return made


def fault_finding(fault: Fault) -> Finding:
    values = {"contradicted": fault.contradicted, "paired": fault.paired}
    details = {"minutes_ahead": fault.minutes_ahead, "usual": fault.locator}
    return Finding(
        f"faulty-{fault.field}", None, values | {k: v for k, v in details.items() if v is not None}
    )


def _remark(code: str, each: CheckedQso, values: dict[str, Any]) -> Remark:
    partner = each.partner.log.call if each.partner else None
    values = {"worked": each.qso.call, "partner": partner, **values}
    finding = Finding(code, each.qso.line, values, each.qso.text)
    return Remark(finding, partner, each.partner_qso.text if each.partner_qso else None)


def _not_in_log(checked: CheckedLog, each: CheckedQso) -> Remark:
    """Makes the remark on a QSO that the partner lacks, quoting any other that it has with this station."""
    station = call.base(checked.log.call)
    theirs = each.partner.log.qsos if each.partner and each.partner is not checked.entrant else ()
    another = next((qso.text for qso in theirs if call.base(qso.call) == station), None)
    return replace(_remark(each.verdict.value, each, {"another": bool(another)}), partner_line=another)


def _sent(checked: CheckedLog, each: CheckedQso, field: str) -> str:
    log, qso = checked.log, each.qso
    return {"call": log.call, "locator": log.locator, "serial": qso.sent_serial, "report": qso.sent_report}[
        field
    ]


def _why_lost(each: CheckedQso, scored_at: dict[str, int], reason: str) -> dict[str, Any]:
    qso, theirs = each.qso, each.partner_qso
    match each.verdict:
        case QsoVerdict.DUPE:
            return {"scored_line": scored_at.get(call.base(qso.call))}
        case QsoVerdict.INCOMPLETE:
            return {"missing": missing_fields(qso)}
        case QsoVerdict.OUT_OF_PERIOD | QsoVerdict.OUTSIDE_SIX_HOURS if qso.time:
            return {"time": qso.time.isoformat()}
        case QsoVerdict.BAD_MODE:
            return {"mode": qso.mode}
        case QsoVerdict.VOIDED:
            return {"reason": reason}
        case QsoVerdict.WRONG_TIME if qso.time and theirs and theirs.time:
            apart = qso.time.replace(second=0) - theirs.time.replace(second=0)
            minutes = abs(round(apart.total_seconds() / 60))
            return {"time": qso.time.isoformat(), "their_time": theirs.time.isoformat(), "minutes": minutes}
        case QsoVerdict.WRONG_LOCATOR if each.partner:
            return {"logged": qso.locator, "right": each.partner.log.locator}
        case QsoVerdict.WRONG_SERIAL if theirs:
            return {"logged": qso.serial, "right": theirs.sent_serial}
        case QsoVerdict.WRONG_REPORT if theirs:
            return {"logged": qso.report, "right": theirs.sent_report}
    return {}
