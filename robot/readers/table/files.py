"""Bytes to a `Document`."""

import re
from itertools import pairwise

import msgspec

from robot.readers import meter, text
from robot.readers.table import child, kinds, markup, plain
from robot.readers.table.document import Document, Grid, Line

_CELL = re.compile(r"[^\s;,|│║]+")
_ROW = re.compile(r"[^\s;,][^\r\n]*")
_TABLE_ROW = re.compile(r"<(?:ss:)?(?:tr|row|p|div|br|li)\b", re.IGNORECASE)


def read(data: bytes) -> Document:
    """Reads the rows of a file. A photo or any other file that cannot hold a table gives an empty Document.

    Raises `Unreadable` for a file that is damaged, protected by a password, over the limits,
    or in a format that has to be saved again.
    """
    kind = kinds.of(data)
    if kind == "doc" and not child.output(kind, data):
        kind = "xls"  # a workbook with a Word object in it
    if kind:
        output = child.output(kind, data)
        meter.count(meter.Cost.ROWS, data, output.count(b"\n"))
        # A space follows each word and each cell, the empty ones too.
        meter.count(meter.Cost.CELLS, data, output.count(b" ") - output.count(b'"", '))
        grids = _grids(output)
        return Document(kind, grids, is_scan=kind == "pdf" and not grids)
    if not text.is_text(data):
        return Document()
    content = text.decode(data)
    if markup.has_table(content):
        meter.count(meter.Cost.TAGS, data, content.count("<"))
        meter.count_each(meter.Cost.ROWS, data, _TABLE_ROW.finditer(content))
        return markup.read(content)
    meter.count_each(meter.Cost.ROWS, data, _ROW.finditer(content))
    meter.count_each(meter.Cost.CELLS, data, _CELL.finditer(content))
    return plain.read_text(content)


def _grids(output: bytes) -> tuple[Grid, ...]:
    sheets: list[tuple[str, list[Line]]] = []
    for record in (msgspec.json.decode(line) for line in output.splitlines() if line.startswith(b"[")):
        if len(record) == 1:
            sheets.append((record[0], []))
        else:
            sheets[-1][1].append(_line(*record))
    return tuple(Grid(name, lines) for name, lines in sheets if lines)


def _line(number: int, cells: str | list[str], spans: list[tuple[float, float]] | None) -> Line:
    if isinstance(cells, str):
        return plain.words(number, cells)
    if spans is None:
        return Line(number, cells)
    gaps = ["", *("  " if start - end > 1.5 else " " for (_, end), (start, _) in pairwise(spans))]
    return Line(number, cells, spans, "".join(gap + word for gap, word in zip(gaps, cells, strict=True)))
