"""A listener's spreadsheet as one `Log` per band. rules/trofei/swl.py says what its QSOs mean."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from robot.readers import listener, swl_dates, table
from robot.readers.swl_dates import NO_YEAR, YearOf
from robot.readers.table import Column, Document, Table
from robot.readers.table import columns as c
from robot.readers.table.cells import parse_locator, parse_vhf_band
from rules.findings import Finding
from rules.radio.log import Log, Qso, split_by_band


def _as_given(received: Column, sent: Column) -> Column:
    """Makes one column that answers to the headings of both.

    §5 asks for what the station heard gave its correspondent, which people call sent or received.
    """
    return Column(
        received.key, sent.names, received.kind, f"{received.otherwise}, {received.names}, {sent.otherwise}"
    )


REQUIRED = (c.DATE, c.TIME, c.VHF_BAND, c.MODE, c.HEARD, _as_given(c.REPORT, c.SENT_REPORT), c.CORRESPONDENT)
OPTIONAL = (c.HEARD_LOCATOR, c.CORRESPONDENT_LOCATOR, _as_given(c.SERIAL, c.SENT_SERIAL))
_SPEAKS_OF_LISTENING = re.compile(r"(?<![a-z])(?:s\.?w\.?l|ascolt|heard|listener)", re.IGNORECASE)
_BAND_WITH_UNIT = re.compile(r"(?<![\d.,])\d+(?:[.,]\d+)? ?(?:[mg]hz|cm)\b|\b2 ?m\b", re.IGNORECASE)


def read(data: bytes, hints: Sequence[str] = (), year_of: YearOf = NO_YEAR) -> list[Log]:
    """Reads a listener's logs; nothing if the file is no listener's log. Raises `Unreadable`.

    `hints` are the subject, the mail's text and the file's name, for what the title cells leave out.
    `year_of` completes dates such as `5/9`.
    """
    return of_document(table.read(data), hints, year_of)


def of_document(document: Document, hints: Sequence[str] = (), year_of: YearOf = NO_YEAR) -> list[Log]:
    tables = [t for t in table.find_tables(document, REQUIRED, OPTIONAL) if len(t.missing) < 4]
    if not tables:
        return []
    texts = [tables[0].title, *hints]
    has_both = any(found.has(c.HEARD) and found.has(c.CORRESPONDENT) for found in tables)
    if not (has_both or speaks_of_listening([document.text, *hints])):
        return []
    tables = swl_dates.completed(tables, year_of)
    rows = [row for found in tables for row in _hearings(found)]
    whole = Log(
        document.format,
        listener.identifier(texts),
        None,
        listener.locator(texts),
        {},
        tuple(q for q, _ in rows),
    )
    about_columns = [p for found in tables for p in found.problems if not _is_band_in_title(found, p)]
    return [_with_problems(log, rows, about_columns) for log in split_by_band(whole)]


def speaks_of_listening(texts: Sequence[str]) -> bool:
    return any(_SPEAKS_OF_LISTENING.search(text) for text in texts) or bool(listener.identifier(texts))


def _hearings(found: Table) -> list[tuple[Qso, tuple[Finding, ...]]]:
    qsos, _ = table.to_qsos(found)
    if not found.has(c.BAND):
        band = _band_in_title(found)
        qsos = [replace(qso, band=band) for qso in qsos]
    return [(_with_locator(qso, row), row.problems) for qso, row in zip(qsos, found.rows, strict=True)]


def _with_locator(qso: Qso, row: table.Row) -> Qso:
    """Fills in the locator from the report's cell, which may hold the whole exchange (§6).

    For example `59 001 JN66IE`.
    """
    return qso if qso.locator else replace(qso, locator=parse_locator(row.as_written(c.REPORT)[-6:]) or "")


def _band_in_title(found: Table) -> str | None:
    """Finds the band in the sheet's name, or above the table.

    §4 asks for a log per band, so the band may stand once.
    """
    labelled = table.read_form(found.title, {"band": ["banda", "band", "frequenza", "frequency"]})
    choices = (
        _BAND_WITH_UNIT.findall(found.sheet) or re.findall(r"\b(?:144|432|1296)\b", found.sheet),
        labelled.values(),
        _BAND_WITH_UNIT.findall(found.title),
    )
    bands = next(filter(None, (set(filter(None, map(parse_vhf_band, texts))) for texts in choices)), set())
    return bands.pop() if len(bands) == 1 else None


def _is_band_in_title(found: Table, problem: Finding) -> bool:
    return problem.values["key"] == c.BAND.key and not found.has(c.BAND) and bool(_band_in_title(found))


def _with_problems(
    log: Log, rows: list[tuple[Qso, tuple[Finding, ...]]], about_columns: list[Finding]
) -> Log:
    """Gives a band's log the problems of its own rows, and of the sheets that they are on."""
    own = {id(qso) for qso in log.qsos}
    sheets = {(qso.extra or {}).get("SHEET", "") for qso in log.qsos}
    problems = [problem for problem in about_columns if problem.values["sheet"] in sheets or not sheets]
    problems += [problem for qso, found in rows if id(qso) in own for problem in found]
    return replace(log, band=next((qso.band for qso in log.qsos if qso.band), None), problems=tuple(problems))
