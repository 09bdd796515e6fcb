"""Finding the tables in a document, and the rows that belong to each."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from robot.readers.table import limits, plain
from robot.readers.table.block import Block
from robot.readers.table.columns import Column
from robot.readers.table.document import Document, Grid, Line, tabbed
from robot.readers.table.header import Header, Wanted, read_header
from robot.readers.table.headless import guess_header
from robot.readers.table.rows import Table, make_table


def find_tables(
    document: Document,
    required: Iterable[Column],
    optional: Iterable[Column] = (),
    *,
    carried: Iterable[Column] = (),
) -> list[Table]:
    """Finds every table with two or more of these columns, in the order of the file.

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


def _fits(blocks: list[Block]) -> int:
    return sum(block.fits for block in blocks)


def _is_convincing(blocks: list[Block]) -> bool:
    return _fits(blocks) > 0.95 * sum(block.filled for block in blocks)


def _title(sheet: str, outside: dict[str, list[str]]) -> str:
    """Joins the text outside the tables into a title. The table's own sheet speaks first."""
    others = (text for name, texts in outside.items() if name != sheet for text in texts)
    return "\n".join(filter(None, (*outside[sheet], sheet, *others)))


def _blocks(grids: Sequence[Grid], wanted: Wanted) -> tuple[list[Block], dict[str, list[str]]]:
    """Finds the tables, and for each sheet the lines that are in none."""
    blocks: list[Block] = []
    outside: dict[str, list[str]] = {}
    for grid in grids:
        found, rest = _walk(grid, wanted, None)
        named = max((wanted.count_required(block.header) for block in found if block.rows), default=-1)
        header = guess_header(grid, wanted) if named < len(wanted.required) else None
        if header and wanted.count_required(header) > named:
            guessed = _walk(grid, wanted, Block(grid.name, header))
            if guessed[0][0].rows:
                found, rest = guessed
        parts = _side_by_side(grid, found[0].header) if len(found) == 1 else []
        blocks += [block for part in parts for block in _walk(part, wanted, None)[0]] or found
        outside[grid.name] = [tabbed(line) for line in rest]
    return blocks, outside


def _side_by_side(grid: Grid, header: Header) -> list[Grid]:
    """Gives each part of a list that stands side by side, with the others blanked out.

    A long list may go on to the right, under the same headings.
    """
    headings = header.headings
    first = next(filter(None, headings), None)
    starts = [at for at, heading in enumerate(headings) if heading == first]
    parts = list(pairwise([*starts, len(headings)]))
    if header.spans or len(parts) < 2 or len({tuple(filter(None, headings[a:b])) for a, b in parts}) > 1:
        return []
    return [
        Grid(
            grid.name,
            [Line(n.number, [""] * a + list(n.cells[a:b])) for n in grid.lines if any(n.cells[a:b])],
        )
        for a, b in parts
    ]


def _walk(grid: Grid, wanted: Wanted, block: Block | None) -> tuple[list[Block], list[Line]]:
    """Sorts a grid's lines into tables and the lines outside them.

    With a block to start from, the columns are those that the values told, and headers are passed over.
    """
    blocks = [block] if block else []
    is_guessed = bool(block)
    outside: list[Line] = []
    titles: set[str] = set()
    lines = grid.lines
    at = 0
    while at < len(lines):
        line = lines[at]
        at += 1
        trial = block.try_on(line) if block else None
        if block and trial and trial.is_clean:
            block.add(trial)
            continue
        header = read_header(line, lines[at] if at < len(lines) else None, wanted)
        if header and is_guessed:
            continue
        if header:
            at += header.height - 1
            block = _continue_or_start(blocks, grid.name, header)
        elif line.text in titles:
            continue
        elif block and trial and block.is_faulty_row(trial):
            block.add(trial)
        else:
            outside.append(line)
            titles.add(line.text)
    return blocks, outside


def _continue_or_start(blocks: list[Block], sheet: str, header: Header) -> Block:
    if blocks and blocks[-1].header.columns == header.columns:
        blocks[-1].move_headings(header)
    else:
        blocks.append(Block(sheet, header))
    return blocks[-1]
