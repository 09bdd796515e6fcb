"""The HTML tables and the XML spreadsheets that some programs save as ".xls"."""

import html
import re

from robot.readers.table import limits
from robot.readers.table.document import Document, Grid, Line

_ROW = ("tr", "row")
_CELL = ("td", "th", "cell")
_BLOCK = ("p", "div", "br", "table", "caption", "h1", "h2", "h3", "h4", "li")
_UNSEEN = ("style", "script", "title", "documentproperties", "excelworkbook", "worksheetoptions")
_WIDEST = 256
_PIECE = re.compile(r"<(/?)([\w:]++)([^<>]*+)>|<[!?][^<>]*+>|([^<]+)")
_NUMBER = re.compile(r"""(colspan|ss:index|ss:mergeacross)=["']?([0-9]{1,5})""")


def has_table(content: str) -> bool:
    return content.lstrip().startswith("<") and bool(re.search(r"<(?:ss:)?table\b", content, re.IGNORECASE))


def read(content: str) -> Document:
    """Reads the rows of markup, going from tag to tag itself.

    The time that html.parser takes grows with the square of a broken file.
    """
    rows = _Rows()
    for match in _PIECE.finditer(content):
        closes, tag, attributes, text = match.groups()
        if text:
            rows.add_text(html.unescape(re.sub(r"&#\d{8,}", "", text)))
        elif tag and closes:
            rows.close(tag.lower().removeprefix("ss:"))
        elif tag and not (tag.lower() in _UNSEEN and attributes.endswith("/")):
            rows.open(tag.lower().removeprefix("ss:"), attributes.lower())
    rows.end_row()
    return Document("html", (Grid("", rows.lines),))


class _Rows:
    """Each row of a table is a line, and so is each paragraph outside it."""

    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.cells: list[list[str]] = []
        self.next_column = 0
        self.size = 0
        self.in_row = False
        self.unseen = False

    def open(self, tag: str, attributes: str) -> None:
        if tag in _UNSEEN:
            self.unseen = True
        elif tag in _ROW or (tag in _BLOCK and not self.in_row):
            self.end_row()
            self.in_row = tag in _ROW
        elif tag in _CELL:
            self.start_cell({name: int(number) for name, number in _NUMBER.findall(attributes)})
        elif tag in _BLOCK:
            self.add_text(" ")

    def close(self, tag: str) -> None:
        if tag in _UNSEEN:
            self.unseen = False
        elif tag in _ROW or tag == "table":
            self.end_row()

    def add_text(self, data: str) -> None:
        if not self.cells and not self.in_row:
            self.cells.append([])
        if self.cells and not self.unseen:
            self.cells[-1].append(data)

    def start_cell(self, numbers: dict[str, int]) -> None:
        column = min(numbers.get("ss:index", self.next_column + 1), _WIDEST)
        self.cells.extend([] for _ in range(column - len(self.cells)))
        self.next_column = column - 1 + max(numbers.get("colspan", 1), numbers.get("ss:mergeacross", 0) + 1)

    def end_row(self) -> None:
        cells = [" ".join("".join(parts).split()) for parts in self.cells]
        if any(cells):
            self.lines.append(Line(len(self.lines) + 1, cells))
        self.size += len(cells)
        if len(self.lines) > limits.ROWS_WITH_TITLES or self.size > limits.CELLS:
            raise limits.too_large()
        self.cells, self.next_column, self.in_row = [], 0, False
