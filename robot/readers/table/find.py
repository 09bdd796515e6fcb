"""Finding the tables in a document, and the rows that belong to each."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from robot.readers.table import limits, plain, spaced
from robot.readers.table.columns import Column, plain_name
from robot.readers.table.document import Document, Grid, Line, tabbed
from robot.readers.table.header import Header, Wanted, read_header
from robot.readers.table.headless import guess_header
from robot.readers.table.rows import Table, make_table

_TOTAL = re.compile(
    r"(?:sub ?)?(?:tot|totale|totali|totals?|somma|sum|riporto)\b|(?:punteggio|qso|punti) tot"
)
_PAGE = re.compile(r"\b(?:pagina|pag|page)\b\.? ?\d+", re.IGNORECASE)


@dataclass
class _Block:
    """A header and the rows under it, each with a text for every column."""

    sheet: str
    header: Header
    rows: list[tuple[Line, Sequence[str]]] = field(default_factory=list)
    fits: int = 0
    filled: int = 0


def find_tables(
    document: Document,
    required: Iterable[Column],
    optional: Iterable[Column] = (),
    *,
    carried: Iterable[Column] = (),
) -> list[Table]:
    """Every table with two or more of these columns, in the order of the file.

    A table that lacks a required column is returned with `missing` set, unless another has them all and
    it has no more than half: that is a summary or a legend. In a `carried` column an empty cell repeats
    the one above, as when a log gives the date only once. A table with a header and no rows is left out
    when another has rows.
    """
    wanted = Wanted(tuple(required), tuple(optional))
    blocks, title = _blocks(document.grids, wanted)
    if document.source is not None and not _is_convincing(blocks):
        again = _blocks((plain.spaced(document.source),), wanted)
        if _fits(again[0]) > _fits(blocks) or not blocks:
            blocks, title = again
    if sum(len(block.rows) for block in blocks) > limits.ROWS:
        raise limits.too_large()
    blocks = [block for block in blocks if block.rows] or blocks[:1]
    carry = frozenset(column.key for column in carried)
    tables = [make_table(b.sheet, b.header, b.rows, wanted, carry, _title(b.sheet, title)) for b in blocks]
    if any(not table.missing for table in tables):
        return [
            table for table in tables if len(table.missing) * 2 < len(wanted.required) or not table.missing
        ]
    return tables


def _fits(blocks: list[_Block]) -> int:
    return sum(block.fits for block in blocks)


def _is_convincing(blocks: list[_Block]) -> bool:
    return _fits(blocks) > 0.95 * sum(block.filled for block in blocks)


def _title(sheet: str, outside: dict[str, list[str]]) -> str:
    """The table's own sheet speaks first."""
    others = (text for name, texts in outside.items() if name != sheet for text in texts)
    return "\n".join(filter(None, (*outside[sheet], sheet, *others)))


def _blocks(grids: Sequence[Grid], wanted: Wanted) -> tuple[list[_Block], dict[str, list[str]]]:
    """The tables, and for each sheet the lines that are in none."""
    blocks: list[_Block] = []
    outside: dict[str, list[str]] = {}
    for grid in grids:
        found, rest = _walk(grid, wanted, None)
        if not any(block.rows for block in found) and (header := guess_header(grid, wanted)):
            guessed = _walk(grid, wanted, _Block(grid.name, header))
            if guessed[0][0].rows:
                found, rest = guessed
        blocks += found
        outside[grid.name] = [tabbed(line) for line in rest]
    return blocks, outside


def _walk(grid: Grid, wanted: Wanted, block: _Block | None) -> tuple[list[_Block], list[Line]]:
    blocks = [block] if block else []
    outside: list[Line] = []
    titles: set[str] = set()
    lines = grid.lines
    at = 0
    while at < len(lines):
        line = lines[at]
        at += 1
        if block and _take(block, line, is_sure=True):
            continue
        header = read_header(line, lines[at] if at < len(lines) else None, wanted)
        if header:
            at += header.height - 1
            block = _continue_or_start(blocks, grid.name, header)
        elif line.text not in titles and not (block and _take(block, line, is_sure=False)):
            outside.append(line)
            titles.add(line.text)
    return blocks, outside


def _continue_or_start(blocks: list[_Block], sheet: str, header: Header) -> _Block:
    """A header that is repeated, as on each page, goes on with the same table."""
    if blocks and blocks[-1].header.columns == header.columns:
        blocks[-1].header = replace(blocks[-1].header, spans=header.spans)
    else:
        blocks.append(_Block(sheet, header))
    return blocks[-1]


def _take(block: _Block, line: Line, *, is_sure: bool) -> bool:
    """Adds the line if it is a row: beyond doubt, or else likely enough that its faults should be told."""
    columns = block.header.columns
    texts, strays = spaced.divide(line, block.header) if line.spans else (line.cells, 0)
    kinds = [(c.kind, text) for c, text in zip(columns, texts, strict=False) if c and c.kind]
    filled = sum(bool(text) for _, text in kinds)
    fitting = [kind.name for kind, text in kinds if text and kind.fits(text)]
    if is_sure:
        is_row = len(fitting) >= max(2, len(kinds) - 1) and strays < 2 and not _is_total(line)
    else:
        is_row = _is_faulty_row(line, block.header, fitting, filled, strays)
    if is_row:
        block.rows.append((line, texts))
        block.fits += len(fitting)
        block.filled += max(filled, len(fitting) + strays)
    return is_row


def _is_total(line: Line) -> bool:
    first = next((text for text in line.cells if text), "")
    return first[:1].isalpha() and bool(_TOTAL.match(plain_name(first)))


def _is_faulty_row(line: Line, header: Header, fitting: list[str], filled: int, strays: int) -> bool:
    """Not a total, a page number, a signature, or a form's row with only its number."""
    if _is_total(line) or _PAGE.search(line.text):
        return False
    typed = sum(bool(column and column.kind) for column in header.columns)
    telling = sum(name not in ("serial", "distance") for name in fitting)
    if line.spans:
        if typed < 2:
            return len(line.cells) >= len(header.columns) and not strays
        return telling >= 2 and telling > strays - (typed > 4 and strays < 4 and line.cells[0][-1].isdigit())
    if any(_TOTAL.match(plain_name(text)) or text.endswith(":") for text in line.cells) and telling < 2:
        return False
    if typed < 2:
        return bool(fitting) or sum(map(bool, line.cells)) > 1
    if filled == 1:
        return fitting == ["call"]
    return telling > 0 or filled - len(fitting) >= min(3, typed)
