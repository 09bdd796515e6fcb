"""The paragraphs and tables of a .docx file (ECMA-376).

Read here because python-docx leaves out tracked insertions, content controls and text boxes.
"""

import re
from collections.abc import Iterator
from itertools import accumulate
from xml.etree.ElementTree import Element, parse
from zipfile import ZipFile

from robot.readers.extract import blocks
from robot.readers.extract.blocks import Block, Cell, Row
from robot.readers.extract.records import Limits, Record

_BODY = re.compile(r"word/document\d*\.xml")
_HEADER = re.compile(r"word/header\d*\.xml")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# A Fallback repeats a text box for older programs.
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr"}


def read(path: str, _limits: Limits) -> Iterator[Record]:
    with ZipFile(path) as archive:
        names = sorted(archive.namelist())
        headers = [_part(archive, name) for name in names if _HEADER.fullmatch(name)]
        body = _part(archive, min(filter(_BODY.fullmatch, names)))
    return blocks.records(headers, body)


def _part(archive: ZipFile, name: str) -> list[Block]:
    """Parses a part of the file.

    Names lose their namespace, which differs between the strict and the usual form.
    """
    root = parse(archive.open(name)).getroot()
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return list(_blocks(root))


def _within(parent: Element, *tags: str) -> Iterator[Element]:
    """Finds the outermost of these elements, through any content control or tracked insertion."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in _UNSEEN:
            yield from _within(child, *tags)


def _value(parent: Element, path: str, name: str = "val") -> str | None:
    """Gives an attribute's value: None without the element, and empty without the attribute."""
    element = parent.find(path)
    if element is None:
        return None
    return next((value for key, value in element.items() if key.endswith("}" + name)), "")


def _blocks(parent: Element) -> Iterator[Block]:
    text = ""
    for element in _within(parent, "p", "tbl"):
        if element.tag == "tbl":
            yield list(_rows(element))
            continue
        for run in _within(element, "r"):
            if _value(run, "rPr/vanish") in ("", "1", "true", "on"):
                continue
            text += "".join(
                part.text or "" if part.tag == "t" else _CHARACTERS.get(part.tag, "") for part in run
            )
            for box in _within(run, "txbxContent"):
                yield from _blocks(box)
        if element.find("pPr/rPr/del") is None:
            yield text
            text = ""
    if text:
        yield text


def _rows(table: Element) -> Iterator[Row]:
    widths = (_value(column, ".", "w") or "" for column in table.iterfind("tblGrid/gridCol"))
    lefts = [0, *accumulate(max(int(width), 1) if width.isdecimal() else 1 for width in widths)]
    for row in _within(table, "tr"):
        if row.find("trPr/del") is not None:
            continue
        column = int(_value(row, "trPr/gridBefore") or 0)
        cells = []
        for cell in _within(row, "tc"):
            left = lefts[column] if column < len(lefts) else lefts[-1] + column
            cells.append(Cell(list(_blocks(cell)), left, _value(cell, "tcPr/vMerge") in ("", "continue")))
            column += int(_value(cell, "tcPr/gridSpan") or 1)
        yield cells
