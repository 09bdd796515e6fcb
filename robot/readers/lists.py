"""Any table of contacts as logs, to show what the robot reads in it whichever desk it is meant for."""

from robot.readers import swl, table
from robot.readers.table import columns as c
from robot.readers.table.cells import parse_member
from rules.radio.log import Log

_OPTIONAL = (c.DATE, c.TIME, c.BAND, c.MODE, c.CODE, c.REPORT, c.SENT_REPORT, c.LOCATOR, c.OPERATOR, c.NOTES)
_OWNER = {"call": ("nominativo", "call", "callsign", "richiedente", "applicant", "operatore", "operator")}


def read(data: bytes, name: str = "") -> list[Log]:
    """A listener's log per band, else a log per table. Raises `Unreadable`."""
    document = table.read(data)
    tables = [found for found in table.find_tables(document, [c.CALL], _OPTIONAL) if not found.missing]
    if not any(found.has(c.CODE) for found in tables) and (logs := swl.of_document(document, [name])):
        return logs
    return [_log(document.format, found) for found in tables if found.rows]


def _log(kind: str, found: table.Table) -> Log:
    qsos, problems = table.to_qsos(found)
    owner = parse_member(table.read_form(found.title, _OWNER).get("call", ""))
    bands = {qso.band for qso in qsos if qso.band}
    return Log(
        kind, owner or "", bands.pop() if len(bands) == 1 else None, "", {}, tuple(qsos), tuple(problems)
    )
