"""A word processor's paragraphs and tables, whatever its format, and the rows and text that they give."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from robot.readers.extract.records import Allowance, Record, one_line

_SPARE_CHARACTERS, _MOST_REPEATS = 1_000_000, 20
"""Filling out short rows and merged cells may make a table this much larger than its text."""


class Cell(NamedTuple):
    blocks: Sequence["Block"]
    left: float
    """Where it starts, in a unit that is the same for the whole table."""
    continues: bool = False
    """It is merged with the cell above."""


Row = Sequence[Cell]
Table = list[Row]
Block = str | Table
"""A paragraph, with LF for a line break in it, or a table."""


def records(page_headers: Iterable[Sequence[Block]], body: Sequence[Block]) -> Iterator[Record]:
    """Gives a document's rows, then its whole text. A header that several sections repeat is given once."""
    headers = {text(header): header for header in page_headers}
    whole = text(body)
    characters = Allowance(_SPARE_CHARACTERS + _MOST_REPEATS * sum(map(len, (whole, *headers))))
    yield [""]
    number = 0
    for content in _contents(chain(*headers.values(), body)):
        characters.spend(len(content) + (0 if isinstance(content, str) else sum(map(len, content))))
        if any(content):
            number += 1
            yield [number, content, None]
    yield whole


def text(blocks: Iterable[Block]) -> str:
    """Gives a line for each paragraph, empty ones too, and for each row, with tabs between its cells."""
    return "\n".join(_lines(blocks))


def _lines(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, str):
            yield block
            continue
        for row in block:
            cells = [text(cell.blocks) for cell in row]
            yield ("\n" if any(cell.strip().count("\n") > 2 for cell in cells) else "\t").join(cells)


def _contents(blocks: Iterable[Block]) -> Iterator[str | list[str]]:
    """Gives a paragraph's lines as text, and a table's rows as cells."""
    for block in blocks:
        if isinstance(block, str):
            yield from filter(str.strip, block.splitlines())
        else:
            yield from _rows(block)


def _rows(table: Table) -> Iterator[str | list[str]]:
    """Gives a table's rows.

    A cell merged across columns stands in the first, and one merged down a column in each of its rows.
    """
    model = max(table, key=len, default=())
    above = [""] * len(model)
    for row in table:
        if _is_frame(row):
            yield from _contents(block for cell in row for block in cell.blocks)
            continue
        if len(row) == len(model):
            model = row
        texts = [""] * len(model)
        is_filled = False
        for cell, column in zip(row, _columns(row, model), strict=True):
            own = "" if cell.continues else one_line(text(cell.blocks))
            texts[column] = above[column] if cell.continues else own
            is_filled |= bool(own)
        yield texts if is_filled else [""] * len(texts)
        above = texts


def _is_frame(row: Row) -> bool:
    """Says whether a row only holds other tables, or is a box around lines of text."""
    if len(row) == 1 and "\n" in text(row[0].blocks).strip():
        return True
    return any(not isinstance(block, str) for cell in row for block in cell.blocks)


def _columns(row: Row, model: Row) -> Iterator[int]:
    """Gives each cell the nearest column of a row that has them all: hand-dragged borders do not line up."""
    lefts = [cell.left for cell in model]
    column = -1
    for at, cell in enumerate(row):
        first, last = column + 1, len(model) - len(row) + at
        column = bisect_left(lefts, cell.left, first, last)
        if column > first and cell.left - lefts[column - 1] < lefts[column] - cell.left:
            column -= 1
        yield column
