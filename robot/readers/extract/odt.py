"""The paragraphs and tables of an OpenDocument text."""

import re
import sys
from collections.abc import Iterator
from xml.etree.ElementTree import Element, parse
from zipfile import ZipFile

from robot.readers.extract import blocks
from robot.readers.extract.blocks import Block, Cell, Row
from robot.readers.extract.records import DAMAGED, PROTECTED, TOO_LARGE, Limits, Record

_OFFICE, _STYLE, _TABLE, _TEXT, _DRAW = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text", "drawing")
)
_PARAGRAPHS = (f"{_TEXT}p", f"{_TEXT}h")
_COVERED = f"{_TABLE}covered-table-cell"
_CHARACTERS = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_UNSEEN = {f"{_OFFICE}annotation", f"{_TEXT}tracked-changes", f"{_TEXT}note", f"{_TEXT}number"}
_SPACES = re.compile(r"[ \t\r\n]+")


def read(path: str, limits: Limits) -> Iterator[Record]:
    with ZipFile(path) as archive:
        names = archive.namelist()
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            sys.exit(PROTECTED)
        content = parse(archive.open("content.xml")).getroot()
        styles = parse(archive.open("styles.xml")).getroot() if "styles.xml" in names else Element("")
    body = content.find(f"{_OFFICE}body/{_OFFICE}text")
    if body is None:
        sys.exit(DAMAGED)
    headers = (part for page in styles.iter(f"{_STYLE}master-page") for part in page if "}header" in part.tag)
    return blocks.records(
        [list(_Reader(styles, limits).blocks(header)) for header in headers],
        list(_Reader(content, limits).blocks(body)),
    )


class _Reader:
    def __init__(self, root: Element, limits: Limits) -> None:
        self._limits = limits
        self._hiding_styles = {
            style.get(f"{_STYLE}name", "")
            for style in root.iter(f"{_STYLE}style")
            if any(part.get(f"{_TEXT}display") == "none" for part in style)
        }

    def blocks(self, parent: Element) -> Iterator[Block]:
        for element in self._within(parent, *_PARAGRAPHS, f"{_TABLE}table"):
            if element.tag in _PARAGRAPHS:
                frames: list[Element] = []
                text = "".join(self._pieces(element, frames))
                yield from (block for frame in frames for block in self.blocks(frame))
                yield text
            else:
                yield list(self._rows(element))

    def _is_seen(self, element: Element) -> bool:
        is_hidden = element.tag == f"{_TEXT}section" and element.get(f"{_TEXT}display") == "none"
        return not (
            is_hidden or element.tag in _UNSEEN or element.get(f"{_TEXT}style-name") in self._hiding_styles
        )

    def _within(self, parent: Element, *tags: str) -> Iterator[Element]:
        """Finds the outermost of these elements, through any list, section or group of rows."""
        for child in filter(self._is_seen, parent):
            yield from (child,) if child.tag in tags else self._within(child, *tags)

    def _pieces(self, parent: Element, frames: list[Element]) -> Iterator[str]:
        """Gives the text of a paragraph. What is only anchored in it is added to `frames`."""
        yield _SPACES.sub(" ", parent.text or "")
        for child in parent:
            if child.tag == f"{_TEXT}s":
                yield " " * _count(child, f"{_TEXT}c", self._limits.cells)
            elif child.tag in _CHARACTERS:
                yield _CHARACTERS[child.tag]
            elif child.tag.startswith(_DRAW):
                frames.append(child)
            elif self._is_seen(child):
                yield from self._pieces(child, frames)
            yield _SPACES.sub(" ", child.tail or "")

    def _rows(self, table: Element) -> Iterator[Row]:
        merged_until: dict[int, int] = {}
        number = 0
        for row in self._within(table, f"{_TABLE}table-row"):
            cells: list[Cell] = []
            column = 0
            for cell in self._within(row, f"{_TABLE}table-cell", _COVERED):
                content = [] if cell.tag == _COVERED else list(self.blocks(cell))
                for _ in range(_count(cell, f"{_TABLE}number-columns-repeated", self._limits.rows - column)):
                    if cell.tag != _COVERED:
                        cells.append(Cell(content, column))
                        merged_until[column] = number + int(cell.get(f"{_TABLE}number-rows-spanned", 1))
                    elif number < merged_until.get(column, 0):
                        cells.append(Cell([], column, continues=True))
                    column += 1
            repeats = _count(row, f"{_TABLE}number-rows-repeated", self._limits.rows - number)
            number += repeats
            yield from [cells] * repeats


def _count(element: Element, attribute: str, most: int) -> int:
    count = int(element.get(attribute, 1))
    if count > most:
        sys.exit(TOO_LARGE)
    return count
