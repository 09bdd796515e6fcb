"""A table's rows with their cells read, and findings for what could not be."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time
from typing import Any

from msgspec import Struct

from robot.readers.table import cells, habits
from robot.readers.table.columns import BAND, DATE, FREQUENCY, TIME, Column, plain_name
from robot.readers.table.document import Line
from robot.readers.table.header import Header, Wanted
from rules.findings import Finding

_DITTO = frozenset({'"', "''", "“", "”", "〃", "//", "idem", "id.", "c.s.", "ditto"})
_NOTHING = re.compile(r"[-–—/.?]*|n/?[ad]\.?", re.IGNORECASE)


class Row(Struct, frozen=True):
    """`row[CALL]` is the cell in its standard form; it is empty when the cell is empty or cannot be read.

    The standard forms: `2026-09-05`, `14:05`, `40m`, `SSB`, `IK2ABC`, `59`, `JN45AA`, `A01`, `0001`.
    """

    line: int
    text: str
    values: Mapping[str, str]
    written: Mapping[str, str]
    problems: tuple[Finding, ...]
    """A finding for each cell that cannot be read, and each required one that is empty."""

    def __getitem__(self, column: Column) -> str:
        return self.values.get(column.key, "")

    def as_written(self, column: Column) -> str:
        return self.written.get(column.key, "")

    @property
    def day(self) -> date | None:
        return date.fromisoformat(self[DATE]) if self[DATE] else None

    def moment(self, day: date | None = None) -> datetime | None:
        """Gives the date and the time, in UTC. `day` serves a row that states no date."""
        day = self.day if self.as_written(DATE) else day
        return datetime.combine(day, time.fromisoformat(self[TIME]), UTC) if day and self[TIME] else None


class Table(Struct, frozen=True):
    sheet: str
    """The sheet's name. Empty if the file is no spreadsheet."""
    title: str
    """All that stands outside the tables, this sheet's first, and the sheet's name. `read_form` takes it."""
    keys: frozenset[str]
    missing: tuple[Column, ...]
    """The required columns that it lacks."""
    rows: tuple[Row, ...]
    problems: tuple[Finding, ...]
    """About whole columns: missing, given twice, month first, local time. Each row has its own besides."""

    def has(self, column: Column) -> bool:
        return column.key in self.keys


class _Cells(Struct):
    """One column of a table, top to bottom."""

    column: Column
    heading: str
    at: int
    texts: list[str]


def make_table(
    sheet: str,
    header: Header,
    lines: Sequence[tuple[Line, Sequence[str]]],
    wanted: Wanted,
    carried: frozenset[str],
    title: str,
) -> Table:
    found = _columns(header, lines, carried)
    _share_date_and_time(found)
    if BAND.key in found and FREQUENCY.key in found:
        pairs = zip(found[BAND.key].texts, found[FREQUENCY.key].texts, strict=True)
        found[BAND.key].texts = [band or frequency for band, frequency in pairs]
    found = {key: column for key, column in found.items() if key in wanted.keys}
    missing = tuple(column for column in wanted.required if column.key not in found)
    problems = _header_problems(sheet, header, found, missing)
    values: list[dict[str, str]] = [{} for _ in lines]
    faults: list[list[Finding]] = [[] for _ in lines]
    required = {column.key for column in wanted.required}
    for key, column in found.items():
        if key == DATE.key and (n := habits.doubtful_date(column.texts)) is not None:
            problems.append(_finding("table-month-first", sheet, column, lines[n][0], column.texts[n]))
            unread = set(filter(cells.day_and_month, column.texts))
        else:
            unread = set()
        read = _read(column)
        for n, text in enumerate(column.texts):
            if text in unread:
                continue
            if text and read[text] is not None:
                values[n][key] = read[text] or ""
            elif text or key in required:
                faults[n].append(_finding(_fault(column, text), sheet, column, lines[n][0], text))
    rows = tuple(
        Row(line.number, _shown(line), values[n], {k: c.texts[n] for k, c in found.items()}, tuple(faults[n]))
        for n, (line, _) in enumerate(lines)
    )
    return Table(sheet, title, frozenset(found), missing, rows, tuple(problems))


def _shown(line: Line) -> str:
    return " | ".join(filter(None, line.cells)) if line.source is None else line.source.strip()


def _columns(
    header: Header, lines: Sequence[tuple[Line, Sequence[str]]], carried: frozenset[str]
) -> dict[str, _Cells]:
    found = {}
    for at, column in enumerate(header.columns):
        if column is None:
            continue
        texts, above = [], ""
        for _, row in lines:
            text = row[at] if at < len(row) else ""
            if text.lower() in _DITTO or (not text and column.key in carried):
                text = above
            above = "" if _NOTHING.fullmatch(text) else text
            texts.append(above)
        found[column.key] = _Cells(column, header.headings[at], at, texts)
    return found


def _share_date_and_time(found: dict[str, _Cells]) -> None:
    """Splits a column that holds both the date and the time, under either name."""
    for has, lacks in ((DATE, TIME), (TIME, DATE)):
        both = found.get(has.key)
        if both is None or (lacks.key in found and any(found[lacks.key].texts)):
            continue
        halves = [_halves(text) for text in both.texts]
        if any(clock for _, clock in halves):
            # Excel's midnight comes as a date alone.
            clocks = [
                clock or ("00:00" if re.fullmatch(r"\d{4}-\d\d-\d\d", day) else "") for day, clock in halves
            ]
            if not any(clock and not clock.startswith("00:00") for clock in clocks) and has is DATE:
                continue
            found[DATE.key] = _Cells(DATE, both.heading, both.at, [day for day, _ in halves])
            found[TIME.key] = _Cells(TIME, both.heading, both.at, clocks)
            return


def _halves(text: str) -> tuple[str, str]:
    day, clock = cells.split_moment(text)
    return (day, clock) if clock else cells.split_yearless(text)


def _read(column: _Cells) -> dict[str, str | None]:
    """Gives the standard form of each text in the column."""
    kind, texts = column.column.kind, set(column.texts)
    if kind is None:
        return {text: text for text in texts}
    spelt = habits.spell_out(kind.name, column.heading, texts)
    parsed = {text: kind.parse(spelt.get(text, text)) if len(text) < 200 else None for text in texts}
    return {text: _standard(value) for text, value in parsed.items()}


def _standard(value: object | None) -> str | None:
    if isinstance(value, time):
        return value.strftime("%H:%M")
    return None if value is None else str(value)


def _fault(column: _Cells, text: str) -> str:
    kind = column.column.kind
    if not text or kind is None:
        return "table-empty-cell"
    has_advice = kind.name in ("date", "time", "band", "mode", "call", "locator", "report")
    return f"table-bad-{kind.name}" if has_advice else "table-bad-cell"


def _place(sheet: str, column: _Cells) -> dict[str, Any]:
    """Gives a column's place, for a finding.

    A spreadsheet's columns have letters, and other files' have numbers.
    """
    return {
        "sheet": sheet,
        "column": _label(sheet, column.at),
        "heading": column.heading,
        "key": column.column.key,
    }


def _label(sheet: str, at: int) -> str:
    if not sheet:
        return str(at + 1)
    return (_label(sheet, at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


def _finding(code: str, sheet: str, column: _Cells, line: Line, text: str) -> Finding:
    return Finding(code, line.number, {**_place(sheet, column), "value": text[:80]}, _shown(line))


def _header_problems(
    sheet: str, header: Header, found: dict[str, _Cells], missing: tuple[Column, ...]
) -> list[Finding]:
    sent = " | ".join(filter(None, header.headings)) or None
    problems = []
    for absent in missing:
        code = "table-missing-column" if header.number else "table-no-header"
        name = absent.names.split(",")[0]
        problems.append(Finding(code, header.number, {"sheet": sheet, "key": absent.key, "name": name}, sent))
    for column in found.values():
        name = plain_name(column.heading)
        twins = (
            at
            for at, other in enumerate(header.headings)
            if not header.columns[at] and plain_name(other) == name
        )
        if name and (twin := next(twins, None)) is not None:
            values = {**_place(sheet, column), "other": _label(sheet, twin)}
            problems.append(Finding("table-column-twice", header.number, values, sent))
        if column.column.key == TIME.key and re.search(r"\b(?:local[ei]?|italiana|ces?t)\b", name):
            problems.append(Finding("table-local-time", header.number, _place(sheet, column), sent))
    return problems
