"""The lines of a PDF with text."""

import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfplumber.utils.clustering import cluster_objects

from robot.readers.extract import pdf_breaks
from robot.readers.extract.records import DAMAGED, PROTECTED, TOO_LARGE, Limits, Record


class _Line(NamedTuple):
    top: float
    cells: list[str]
    spans: list[tuple[float, float]] | None = None


class _Ruled(NamedTuple):
    lefts: list[float]
    rows: list[list[str]]
    """The very cells of its lines, so that to join two rows changes the lines."""

    def has_columns(self, lefts: list[float]) -> bool:
        """Says whether its columns have the same widths as these: facing pages may have other margins."""
        shifts = [own - other for own, other in zip(self.lefts, lefts, strict=False)]
        return len(lefts) == len(self.lefts) and max(shifts) - min(shifts) < 2


def read(path: str, limits: Limits) -> Iterator[Record]:
    try:
        pages = pdfplumber.open(path).pages
    except Exception as error:
        sys.exit(
            PROTECTED if any(isinstance(e, PDFEncryptionError) for e in (error, *error.args)) else DAMAGED
        )
    if not pages or len(pages) > limits.pages:
        sys.exit(TOO_LARGE if pages else DAMAGED)
    lines: list[_Line] = []
    last: _Ruled | None = None
    for page in pages:
        own, tables = _read_page(page, last)
        lines += sorted(own, key=lambda line: line.top)
        if last and tables and last.has_columns(tables[0].lefts):
            pdf_breaks.join(last.rows, tables[0].rows)
            last.rows.extend(filter(None, tables[0].rows))
            tables[0] = last
        last = tables[-1] if tables else None
        page.close()
    yield [""]
    for number, line in enumerate((line for line in lines if line.cells), 1):
        yield [number, line.cells, line.spans]


def _read_page(page: Any, last: _Ruled | None) -> tuple[list[_Line], list[_Ruled]]:
    """Reads the rows of ruled tables as cells, and all other lines as words. `last` ended the page before."""
    lines: list[_Line] = []
    tables: list[_Ruled] = []
    words = page.extract_words(x_tolerance_ratio=0.15)
    if not words:
        return lines, tables
    half_em = sorted(word["height"] for word in words)[len(words) // 2] / 2 or 1
    for table in sorted(page.find_tables(), key=lambda table: table.bbox[1]):
        rows = [[_within(box, words) for box in row.cells] for row in table.rows]
        lefts = sorted({box[0] for box in table.cells})
        if _is_ruled(rows, goes_on=bool(last and last.has_columns(lefts))):
            taken = {id(word) for row in rows for cell in row for word in cell}
            words = [word for word in words if id(word) not in taken]
            filled = [
                _Line(row.bbox[1], [" ".join(word["text"] for word in cell) for cell in cells])
                for row, cells in zip(table.rows, rows, strict=True)
                if any(cells)
            ]
            lines += filled
            if filled:
                tables.append(_Ruled(lefts, [line.cells for line in filled]))
    for line in cluster_objects(words, "bottom", 3):
        line.sort(key=lambda word: word["x0"])
        spans = [(word["x0"] / half_em, word["x1"] / half_em) for word in line]
        lines.append(_Line(line[0]["top"], [word["text"] for word in line], spans))
    return lines, tables


def _within(box: tuple[float, float, float, float] | None, words: list[Any]) -> list[Any]:
    if box is None:
        return []
    left, top, right, bottom = box
    level = (word for word in words if top <= (word["top"] + word["bottom"]) / 2 < bottom)
    return [word for word in level if left <= (word["x0"] + word["x1"]) / 2 < right]


def _is_ruled(rows: list[list[list[Any]]], *, goes_on: bool) -> bool:
    """Says whether there are rules around every cell.

    With rules between the columns only, one "row" holds many lines.
    """

    def fewest_lines(row: list[list[Any]]) -> int:
        return min((len({round(word["bottom"]) for word in cell}) for cell in row if cell), default=0)

    def may_be_a_part(row: list[list[Any]]) -> bool:
        """Says whether a row may be part of one that a page break divides.

        Such a part may have only the cells that wrap.
        """
        return (goes_on or len(rows) > 3) and 2 * sum(map(bool, row)) <= len(row)

    return len(rows[0]) > 1 and all(fewest_lines(row) <= 1 or may_be_a_part(row) for row in rows[1:] or rows)
