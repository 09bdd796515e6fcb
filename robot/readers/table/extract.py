"""The child process that opens spreadsheets, Word files and PDFs.

A damaged file can make the libraries ask for gigabytes, loop, or abort the interpreter, so they run
here under limits. This file is run as a script, and imports nothing of the robot, to start fast:

    extract.py FILE.FORMAT MAX_ROWS MAX_CELLS MAX_PAGES MEMORY_BYTES CPU_SECONDS

It prints a JSON array a line: a sheet's name as `[name]`, then `[number, cells, spans]` for each of its rows.
"""

import json
import resource
import sys
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import count
from typing import Any, NamedTuple

DAMAGED, PROTECTED, TOO_LARGE = 10, 11, 12
_LONGEST_CELL = 2000

Record = list[Any]


class Limits(NamedTuple):
    rows: int
    cells: int
    pages: int
    memory: int
    seconds: int


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return " ".join(value[:_LONGEST_CELL].split())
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


def spreadsheet(path: str, limits: Limits) -> Iterator[Record]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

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
    """A cell that is merged down a column stands in each of its rows."""
    merged: dict[int, list[int]] = {}
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for row in range(top + 1, min(bottom, sheet.end[0]) + 1) if left == right else ():
            merged.setdefault(row, []).append(left)
    above: list[str] = []
    for row, values in enumerate(sheet.iter_rows()):
        cells = [""] * (sheet.end[1] + 1 - len(values)) + [cell_text(value) for value in values]
        if any(cells):
            for column in merged.get(row, ()):
                if column < len(above):
                    cells[column] = above[column]
            yield [row + 1, cells, None]
        above = cells


def word(path: str) -> Iterator[Record]:
    import docx

    document = docx.Document(path)
    headers = [section.header for section in document.sections if not section.header.is_linked_to_previous]
    numbers = count(1)
    yield [""]
    for part in (*headers, document):
        for content in _word_content(part):
            yield [next(numbers), content, None]


def _word_content(container: Any) -> Iterator[str | list[str]]:
    """A paragraph's lines as text, and a table's rows as cells."""
    for block in container.iter_inner_content():
        if not hasattr(block, "rows"):
            yield from filter(str.strip, block.text.splitlines())
            continue
        for row in block.rows:
            cells = row.cells
            if any(cell.tables for cell in cells):
                for cell in dict.fromkeys(cells):
                    yield from _word_content(cell)
                continue
            # A cell that spans several columns is listed once for each.
            texts = [
                "" if n and cell is cells[n - 1] else cell_text(cell.text) for n, cell in enumerate(cells)
            ]
            if any(texts):
                yield [""] * row.grid_cols_before + texts


def pdf(path: str, limits: Limits) -> Iterator[Record]:
    import pdfplumber
    from pdfminer.pdfdocument import PDFEncryptionError

    try:
        pages = pdfplumber.open(path).pages
    except Exception as error:
        sys.exit(
            PROTECTED if any(isinstance(e, PDFEncryptionError) for e in (error, *error.args)) else DAMAGED
        )
    if not pages or len(pages) > limits.pages:
        sys.exit(TOO_LARGE if pages else DAMAGED)
    numbers = count(1)
    yield [""]
    for page in pages:
        for _, cells, spans in sorted(_page_lines(page), key=lambda line: line[0]):
            yield [next(numbers), cells, spans]
        page.close()


def _page_lines(page: Any) -> Iterator[tuple[float, list[str], list[tuple[float, float]] | None]]:
    """The rows of ruled tables as cells, and all other lines as words, each with its height on the page."""
    from pdfplumber.utils.clustering import cluster_objects

    words = page.extract_words(x_tolerance_ratio=0.15)
    if not words:
        return
    half_em = sorted(word["height"] for word in words)[len(words) // 2] / 2 or 1
    for table in page.find_tables():
        rows = [[_within(box, words) for box in row.cells] for row in table.rows]
        if _is_ruled(rows):
            taken = {id(word) for row in rows for cell in row for word in cell}
            words = [word for word in words if id(word) not in taken]
            for row, cells in zip(table.rows, rows, strict=True):
                if any(cells):
                    yield row.bbox[1], [" ".join(word["text"] for word in cell) for cell in cells], None
    for line in cluster_objects(words, "bottom", 3):
        line.sort(key=lambda word: word["x0"])
        spans = [(word["x0"] / half_em, word["x1"] / half_em) for word in line]
        yield line[0]["top"], [word["text"] for word in line], spans


def _within(box: tuple[float, float, float, float] | None, words: list[Any]) -> list[Any]:
    if box is None:
        return []
    left, top, right, bottom = box
    level = (word for word in words if top <= (word["top"] + word["bottom"]) / 2 < bottom)
    return [word for word in level if left <= (word["x0"] + word["x1"]) / 2 < right]


def _is_ruled(rows: list[list[list[Any]]]) -> bool:
    """Rules around every cell. With rules between the columns only, one "row" holds many lines."""

    def fewest_lines(row: list[list[Any]]) -> int:
        return min((len({round(word["bottom"]) for word in cell}) for cell in row if cell), default=0)

    return len(rows[0]) > 1 and all(fewest_lines(row) <= 1 for row in rows[1:] or rows)


def main() -> None:
    path, limits = sys.argv[1], Limits(*map(int, sys.argv[2:]))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (limits.seconds, limits.seconds + 5))
    resource.setrlimit(resource.RLIMIT_AS, (limits.memory, limits.memory))
    records = (
        word(path)
        if path.endswith(".docx")
        else (pdf if path.endswith(".pdf") else spreadsheet)(path, limits)
    )
    rows = 0
    try:
        for record in records:
            rows += len(record) > 1
            if rows > limits.rows:
                sys.exit(TOO_LARGE)
            sys.stdout.buffer.write(json.dumps(record, ensure_ascii=False).encode(errors="replace") + b"\n")
    except MemoryError:
        sys.exit(TOO_LARGE)
    except (ImportError, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        sys.exit(TOO_LARGE if "limit exceeded" in str(error) else DAMAGED)


if __name__ == "__main__":
    main()
