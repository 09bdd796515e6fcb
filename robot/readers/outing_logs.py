"""The logs of a ScarponRadio outing: any logger's format, or a table."""

import re
from collections.abc import Mapping

from robot.readers import table
from robot.readers.outing_sheet import OPERATOR_LABELS
from robot.readers.outing_values import LAST_DAY
from robot.readers.table import columns as c
from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log, Qso
from rules.scarpon.outing import Contact, Logbook
from rules.spelling import fold

_OPTIONAL = (c.DATE, c.TIME, c.MODE, c.LOCATOR, c.OPERATOR, c.PROPAGATION, c.NOTES, c.SERIAL)
_ALSO_TOLD_BY_THE_RULES = (c.CALL.key, c.BAND.key)
_RELAY = (
    r"rpt|ponte(?: radio| ripetitore)?|ripetitore|repeater|sat|satellite|trans?ponder|ech|ech?olink|irlp?"
    r"|internet|wi-?fi|hotspot|allstar|wires-?x|qo-?100"
)
_RELAY_NAMED = re.compile(rf"\b(?:{_RELAY})\b")
# In a remark, Ponte di Legno is a village and SAT the mountaineers' club.
_RELAY_IN_A_REMARK = re.compile(
    rf"\b(?:via|tramite|through|sul) (?:{_RELAY}|r[uv]?\d\d?a?)\b|^(?:{_RELAY})(?: r[uv]?\d+\w?)?$"
    r"|\b(?:via|sat) (?:ao|fo|so|rs)-?\d\d?\b"
    r"|^(?:qso )?(?:rpt|ripetitore|ponte radio|repeater|satellite|trans?ponder|ech?olink)\b"
)


def from_log(log: Log, name: str, subject: str) -> Logbook:
    operators = " ".join(map(log.field, ("operators", "mope1", "mope2")))
    contacts = tuple(_contact(qso, name) for qso in log.qsos)
    return Logbook(name, contacts, call.base(log.call), _hints(operators, name, subject))


def tables_in(document: table.Document) -> list[table.Table]:
    """Finds the tables that list stations and are more than a stray line of text."""
    found = table.find_tables(document, [c.CALL, c.BAND], _OPTIONAL, carried=[c.DATE, c.OPERATOR])
    return [one for one in found if any(row[c.CALL] for row in one.rows)]


def from_table(found: table.Table, name: str, subject: str) -> tuple[Logbook, list[Finding]]:
    """Gives a table as a logbook, and what could not be read in it."""
    qsos, _ = table.to_qsos(found)
    named = table.read_form(found.title, {"operators": OPERATOR_LABELS}).get("operators", "")
    contacts = tuple(_contact(qso, name) for qso in qsos)
    faults = (problem for row in found.rows for problem in row.problems)
    problems = [*found.problems, *(p for p in faults if p.values["key"] not in _ALSO_TOLD_BY_THE_RULES)]
    return Logbook(name, contacts, "", _hints(named, found.sheet, name, found.title, subject)), problems


def _hints(*texts: str) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(dict.fromkeys(map(call.base, call.find_all(text[:2000])))) for text in texts)


def _contact(qso: Qso, file: str) -> Contact:
    extra = qso.extra or {}
    operator = call.normalise(extra.get("OPERATOR", "")[:40])
    day = qso.time.date() if qso.time else table.parse_date(extra.get("QSO_DATE", "")[:40])
    return Contact(
        line=qso.line,
        call=qso.call[:30],
        band=qso.band,
        mode=qso.mode[:20],
        day=min(day, LAST_DAY) if day else None,
        clock=qso.time.time() if qso.time else table.parse_time(extra.get("TIME_ON", "")[:40]),
        locator=qso.locator[:10],
        operator=call.base(operator) if call.is_valid(operator) else "",
        relayed=_is_relayed(qso.mode, extra),
        has_serial=bool(qso.serial),
        file=file,
    )


def _is_relayed(mode: str, extra: Mapping[str, str]) -> bool:
    remarks = [extra.get(key, "")[:200] for key in ("COMMENT", "NOTES")]
    return bool(
        extra.get("SAT_NAME")
        or _RELAY_NAMED.search(fold(f"{extra.get('PROP_MODE', '')[:80]} {mode[:40]}"))
        or any(_RELAY_IN_A_REMARK.search(fold(remark).strip()) for remark in remarks)
    )
