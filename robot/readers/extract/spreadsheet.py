"""The rows of an xlsx, xlsb, xls or ods file."""

import sys
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from robot.readers.extract.records import PROTECTED, TOO_LARGE, Limits, Record, one_line


def _cell_text(value: object) -> str:
    if isinstance(value, str):
        return one_line(value)
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, timedelta):
        hours, seconds = divmod(round(value.total_seconds()), 3600)
        return f"{hours:02}:{seconds // 60:02}"
    if isinstance(value, time):
        value = datetime.combine(date.min, value)
    if isinstance(value, datetime):
        value += timedelta(milliseconds=500)  # Excel's 14:05 can be 14:04:59.999
        clock = value.strftime("%H:%M:%S" if value.second else "%H:%M")
        return clock if value.year <= 1904 else f"{value.date()} {clock}"
    return str(value)


def read(path: str, limits: Limits) -> Iterator[Record]:
    try:
        book = CalamineWorkbook.from_path(path)
    except PasswordError:
        sys.exit(PROTECTED)
    area = 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.start is None or sheet.end is None:
            continue
        area += (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if area > limits.cells:
            sys.exit(TOO_LARGE)
        yield [about.name]
        yield from _sheet_rows(sheet)


def _sheet_rows(sheet: Any) -> Iterator[Record]:
    """Gives a sheet's rows. A cell that is merged down a column stands in each of its rows."""
    merged: dict[int, list[int]] = {}
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for row in range(top + 1, min(bottom, sheet.end[0]) + 1) if left == right else ():
            merged.setdefault(row, []).append(left)
    above: list[str] = []
    for row, values in enumerate(sheet.iter_rows()):
        cells = [""] * (sheet.end[1] + 1 - len(values)) + [_cell_text(value) for value in values]
        if any(cells):
            for column in merged.get(row, ()):
                if column < len(above):
                    cells[column] = above[column]
            yield [row + 1, cells, None]
        above = cells
