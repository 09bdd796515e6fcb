"""Completes the dates that a listener wrote without a year. No other table is read in this way."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from functools import partial

from msgspec.structs import replace

from robot.readers.table import Row, Table
from robot.readers.table.cells import parse_yearless
from robot.readers.table.columns import DATE
from rules.findings import Finding
from rules.trofei import swl_years
from rules.trofei.calendar import ContestCalendar
from rules.trofei.swl_years import DayAndMonth

YearOf = Callable[[Sequence[DayAndMonth], str], int | None]
"""Finds the year of these days, under this title."""


def fixed(year: int | None) -> YearOf:
    return lambda days, title: year


def inferred(editions: ContestCalendar, arrived: datetime, subject: str = "") -> YearOf:
    return partial(swl_years.year_of, subject=subject, editions=editions, arrived=arrived)


NO_YEAR = fixed(None)


def completed(tables: Sequence[Table], year_of: YearOf) -> list[Table]:
    """Completes the dates that lack a year.

    One year serves all the sheets. If it is unknown and no row has one, that is told once.
    """
    days = [day for found in tables for row in found.rows if (day := _yearless(row))]
    if not days:
        return list(tables)
    if year := year_of(days, tables[0].title):
        return [replace(found, rows=tuple(_in_year(row, year) for row in found.rows)) for found in tables]
    return [found if any(row.day for row in found.rows) else _asking(found) for found in tables]


def _yearless(row: Row) -> DayAndMonth | None:
    return None if row.day else parse_yearless(row.as_written(DATE))


def _in_year(row: Row, year: int) -> Row:
    if (found := _yearless(row)) is None:
        return row
    try:
        day = date(year, found[1], found[0])
    except ValueError:
        return row
    return replace(_excused(row), values={**row.values, DATE.key: day.isoformat()})


def _asking(found: Table) -> Table:
    first = next(filter(_yearless, found.rows), None)
    if first is None:
        return found
    values = {"sheet": found.sheet, "key": DATE.key, "value": first.as_written(DATE)}
    rows = tuple(_excused(row) if _yearless(row) else row for row in found.rows)
    asked = Finding("swl-no-year", first.line, values, first.text)
    return replace(found, rows=rows, problems=(*found.problems, asked))


def _excused(row: Row) -> Row:
    return replace(row, problems=tuple(p for p in row.problems if p.values["key"] != DATE.key))
