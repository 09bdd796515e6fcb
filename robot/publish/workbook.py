"""Writing xlsx and CSV. Text always stays text: no cell can become a formula or a link."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any

Cell = str | int | float | date | None

_WIDEST = 50
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_FORMULA = re.compile(r"""(^|[;,\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])""")
# A fixed date makes the same content give the same bytes.
_CREATED = datetime(2020, 1, 1, tzinfo=UTC)
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "label": {"bold": True},
    "field": {"num_format": "@", "border": 1, "bg_color": "#FFF9E5"},
    "hint": {"italic": True, "font_color": "#595959"},
    "header": {"bold": True, "bg_color": "#DDE6F0", "bottom": 1, "text_wrap": True, "valign": "top"},
    "text": {"num_format": "@"},
    "day": {"num_format": "dd/mm/yyyy"},
    "moment": {"num_format": "dd/mm/yyyy hh:mm"},
}


@dataclass(frozen=True)
class Field:
    """A form's label, the cell to fill in on its right, and a hint after that."""

    label: str
    value: str = ""
    hint: str = ""
    """Shown in brackets, by which `read_form` knows that it is no value."""


@dataclass(frozen=True)
class Sheet:
    """From the top: title rows, fields, the header, the rows. Any of them may be empty."""

    name: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[Cell]] = ()
    title: Sequence[str] = ()
    fields: Sequence[Field] = ()
    widths: Sequence[float] = ()
    """In characters. Columns beyond these fit their content."""
    as_text: bool = False
    """For a blank form: Excel leaves what is typed in the columns alone, so 0001 and 14.10 survive."""


def xlsx(sheets: Iterable[Sheet]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    book = xlsxwriter.Workbook(
        output, {"in_memory": True, "remove_timezone": True, "nan_inf_to_errors": True}
    )
    book.set_properties({"created": _CREATED})
    styles = {name: book.add_format(style) for name, style in _STYLES.items()}
    taken: set[str] = set()
    for sheet in sheets:
        page = book.add_worksheet(_free_name(sheet.name, taken))
        for column, width in enumerate(_widths(sheet)):
            page.set_column(column, column, width, styles["text"] if sheet.as_text else None)
        _write_table(page, sheet, _write_heading(page, sheet, styles), styles)
        page.set_paper(9)  # A4
        page.fit_to_pages(1, 0)
    book.close()
    return output.getvalue()


def csv_file(header: Sequence[str], rows: Iterable[Sequence[Cell]], *, separator: str = ",") -> bytes:
    """Writes CSV in UTF-8, with the mark that Excel needs.

    Text that would start a formula gets an apostrophe before it. So does text after a comma or semicolon,
    since Excel divides a line by its own country's separator.
    """
    output = io.StringIO()
    writer = csv.writer(output, delimiter=separator)
    for row in (header, *rows):
        writer.writerow(_LIKE_FORMULA.sub(r"\1'", _clean(c)) if isinstance(c, str) else c for c in row)
    return output.getvalue().encode("utf-8-sig")


def _clean(text: str) -> str:
    return _CONTROL.sub("", text)


def _free_name(name: str, taken: set[str]) -> str:
    """Names a sheet. Excel takes 31 characters, none of `[]:*?/\\`, and no name twice."""
    stem = re.sub(r"[\[\]:*?/\\\s]", " ", _clean(name))[:31].strip("' ") or "1"
    name, number = stem, 1
    while name.lower() in taken:
        number += 1
        name = f"{stem[:26]} {number}"
    taken.add(name.lower())
    return name


def _widths(sheet: Sheet) -> list[float]:
    longest: dict[int, int] = {}
    forms = [(field.label, field.value.ljust(22)) for field in sheet.fields]
    for row in (sheet.header, *sheet.rows, *forms):
        for column, cell in enumerate(row):
            longest[column] = max(longest.get(column, 4), len(str(cell or "")))
    fitted = [min(length + 2, _WIDEST) for length in longest.values()]
    return [*sheet.widths, *fitted[len(sheet.widths) :]]


def _write_heading(page: Any, sheet: Sheet, styles: dict[str, Any]) -> int:
    """Writes the title and the fields, and gives the row for the header."""
    for row, text in enumerate(sheet.title):
        _write(page, row, 0, text, None if row else styles["title"])
    row = len(sheet.title) + bool(sheet.title)
    for field in sheet.fields:
        _write(page, row, 0, field.label, styles["label"])
        _write(page, row, 1, field.value, styles["field"])
        _write(page, row, 2, field.hint and f"({field.hint})", styles["hint"])
        row += 1
    return row + bool(sheet.fields)


def _write_table(page: Any, sheet: Sheet, top: int, styles: dict[str, Any]) -> None:
    if sheet.header:
        for column, text in enumerate(sheet.header):
            _write(page, top, column, text, styles["header"])
        page.repeat_rows(top)
        top += 1
        if top <= 10:  # A taller frozen pane would fill a small screen.
            page.freeze_panes(top, 0)
    for row, cells in enumerate(sheet.rows, top):
        for column, cell in enumerate(cells):
            style = "moment" if isinstance(cell, datetime) else "day" if isinstance(cell, date) else None
            _write(page, row, column, cell, styles.get("text" if isinstance(cell, str) else style or ""))


def _write(page: Any, row: int, column: int, cell: Cell, style: Any) -> None:
    if cell is None or cell == "":
        page.write_blank(row, column, None, style)
    elif isinstance(cell, str):
        # XlsxWriter copies a string between <r> and </r> into the file as markup.
        text = _clean(cell)
        page.write_string(row, column, f"{text} " if text.endswith("</r>") else text, style)
    elif isinstance(cell, date):
        page.write_datetime(row, column, cell, style)
    else:
        page.write_number(row, column, cell, style)
