"""The paragraphs and tables of a Word 97-2003 file (MS-DOC)."""

import re
import sys
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from robot.readers.extract import blocks, ole
from robot.readers.extract import doc_properties as sprms
from robot.readers.extract.blocks import Block
from robot.readers.extract.doc_properties import Properties, Runs, numbers, table_of
from robot.readers.extract.flow import MOST_FRAMES, Flow
from robot.readers.extract.records import (
    DAMAGED,
    ONLY_EMBEDDED,
    PROTECTED,
    WORD_95,
    Allowance,
    Damaged,
    Limits,
    Record,
)

_SIGNATURES = (0xA5EC, 0xA5DC)
_LAST_OF_WORD_95 = 105
_ENCRYPTED, _SECOND_TABLE = 0x0100, 0x0200
# Places in the File Information Block: of the lengths of the stories, and of the table stream's parts.
_LENGTHS, _PARTS = 76, 154
_BODY, _HEADERS, _TEXT_BOXES = 0, 2, 6
_HEADER_BOUNDS, _CHARACTER_PAGES, _PARAGRAPH_PAGES, _PIECES = 11, 12, 13, 33
_STORIES_OF_A_SECTION, _HEADERS_OF_A_SECTION = 6, (0, 1, 4)
_ONE_BYTE_EACH = 1 << 30
_PARAGRAPH, _CELL, _SECTION = "\r", "\x07", "\x0c"
_FIELD, _FIELD_RESULT, _FIELD_END = "\x13", "\x14", "\x15"
_TOKEN = re.compile(r"[\r\x07\x0c\x13-\x15]|[^\r\x07\x0c\x13-\x15]+")
_SPARE_STEPS, _STEPS_A_BYTE = 100_000, 16
"""A step is a character or a property. Pieces, runs and headers that overlap would take them without end."""
_UNSEEN = "\x01"
_CHARACTERS = dict.fromkeys(range(32), "") | {0x09: "\t", 0x0B: "\n", 0x0E: "\n", 0x1E: "-"}


class _Piece(NamedTuple):
    start: int
    """In characters of the text."""
    offset: int
    """In bytes of the main stream."""
    width: int
    properties: Properties


def read(path: str, _limits: Limits) -> Iterator[Record]:
    container = ole.Container(path)
    main = container.stream("WordDocument")
    if not main:
        sys.exit(ONLY_EMBEDDED)
    signature, version, flags = numbers("<HH6xH", main)
    if signature not in _SIGNATURES:
        sys.exit(DAMAGED)
    if flags & _ENCRYPTED:
        sys.exit(PROTECTED)
    if version <= _LAST_OF_WORD_95:
        sys.exit(WORD_95)
    table = container.stream("1Table" if flags & _SECOND_TABLE else "0Table")
    document = _Document(main, table, container.stream("Data"))
    return blocks.records(document.page_headers(), document.body())


def _cut(stream: bytes, start: int, size: int) -> bytes:
    if size < 0 or start + size > len(stream):
        raise Damaged("outside the stream")
    return stream[start : start + size]


class _Document:
    def __init__(self, main: bytes, table: bytes, data: bytes) -> None:
        self._main, self._table = main, table
        self._steps = Allowance(_SPARE_STEPS + _STEPS_A_BYTE * (len(main) + len(table) + len(data)))
        self._frames = Allowance(MOST_FRAMES)
        self._stories = [0, *accumulate(numbers("<8I", main, _LENGTHS))]
        self._paragraphs = Runs(main, self._part(_PARAGRAPH_PAGES), data, self._steps, of_paragraphs=True)
        characters = Runs(main, self._part(_CHARACTER_PAGES), data, self._steps, of_paragraphs=False)
        pieces = list(self._read_pieces(data))
        self._pieces = [piece for piece, _ in pieces]
        self._text = "".join(self._text_of(piece, length, characters) for piece, length in pieces)
        if not 0 < self._stories[_TEXT_BOXES + 1] <= len(self._text):
            raise Damaged("the text is cut short")

    def body(self) -> list[Block]:
        return [block for n in (_BODY, _TEXT_BOXES) for block in self._blocks(*self._stories[n : n + 2])]

    def page_headers(self) -> Iterator[list[Block]]:
        """Gives the page headers.

        Six separators of notes come first, then each section's headers and footers.
        """
        start, end = self._stories[_HEADERS : _HEADERS + 2]
        if start == end or not (part := self._part(_HEADER_BOUNDS)):
            return
        bounds = table_of(part, 0)[0][_STORIES_OF_A_SECTION:-1]
        for n, (first, last) in enumerate(pairwise(bounds)):
            if n % _STORIES_OF_A_SECTION in _HEADERS_OF_A_SECTION:
                yield self._blocks(start + first, min(start + last, end))

    def _part(self, number: int) -> bytes:
        start, size = numbers("<II", self._main, _PARTS + 8 * number)
        return _cut(self._table, start, size) if size else b""

    def _read_pieces(self, data: bytes) -> Iterator[tuple[_Piece, int]]:
        """Reads the pieces in which the text lies, in any order (2.4.1). Each comes with its length."""
        clx, at, lists = self._part(_PIECES), 0, []
        while numbers("B", clx, at) == (1,):
            (size,) = numbers("<H", clx, at + 1)
            lists.append(_cut(clx, at + 3, size))
            at += 3 + size
        bounds, items = table_of(_cut(clx, at + 5, numbers("<I", clx, at + 1)[0]), 8)
        if clx[at] != 2 or bounds[0]:
            raise Damaged("no table of pieces")
        for (start, end), item in zip(pairwise(bounds), items, strict=True):
            place, prm = numbers("<IH", item, 2)
            offset, width = ((place - _ONE_BYTE_EACH) // 2, 1) if place & _ONE_BYTE_EACH else (place, 2)
            properties = sprms.of_piece(prm, lists, data)
            self._steps.spend(len(properties) + abs(end - start))
            yield _Piece(start, offset, width, properties), end - start

    def _text_of(self, piece: _Piece, length: int, characters: Runs) -> str:
        """Reads a piece, one character for each position.

        What is deleted or hidden keeps its place, as `_UNSEEN`.
        """
        stored = _cut(self._main, piece.offset, length * piece.width)
        if piece.width == 1:
            text = list(stored.decode("cp1252", "replace"))
        else:
            text = list(map(chr, numbers(f"<{length}H", stored)))
        self._check(piece, text)
        for first, last, properties in characters.between(piece.offset, piece.offset + len(stored)):
            self._steps.spend(len(piece.properties) + max(last - first, 0))
            stated = dict(properties + piece.properties)
            if _is_on(stated, sprms.DELETED) or _is_on(stated, sprms.HIDDEN):
                for at in range((first - piece.offset) // piece.width, (last - piece.offset) // piece.width):
                    if text[at] not in (_CELL, _FIELD, _FIELD_RESULT, _FIELD_END):
                        text[at] = _UNSEEN
        return "".join(text)

    def _check(self, piece: _Piece, text: list[str]) -> None:
        """Refuses text that shows signs of having been overwritten, since the format has no checksum."""
        if "\0" * 64 in "".join(text):
            raise Damaged("a stretch of the text is blank")
        end = piece.offset + len(text) * piece.width
        for _, last, properties in self._paragraphs.between(piece.offset, end):
            ends_row = last < end and _is_on(dict(properties), sprms.ENDS_ROW)
            if ends_row and text[(last - piece.offset) // piece.width - 1] not in (_CELL, _PARAGRAPH):
                raise Damaged("a row has lost its end")

    def _blocks(self, start: int, end: int) -> list[Block]:
        self._steps.spend(max(min(end, len(self._text)) - start, 0))
        flow = Flow(self._frames)
        fields = [True]  # for each open field, whether it and those around it show their results
        for token in _TOKEN.finditer(self._text, start, end):
            text = token[0]
            if text == _FIELD:
                fields.append(False)
            elif text == _FIELD_RESULT:
                fields[-1] = len(fields) == 1 or fields[-2]
            elif text == _FIELD_END:
                del fields[max(len(fields) - 1, 1) :]
            elif text in (_PARAGRAPH, _CELL):
                self._end(flow, text, self._paragraph_at(token.start()))
            elif fields[-1]:
                flow.write("\n" if text == _SECTION else text.translate(_CHARACTERS))
        if not fields[-1]:
            raise Damaged("a field that never ends hides the rest")
        return flow.close()

    def _paragraph_at(self, position: int) -> Properties:
        piece = self._pieces[bisect_right(self._pieces, position, key=lambda piece: piece.start) - 1]
        offset = piece.offset + (position - piece.start) * piece.width
        found = [each for _, _, run in self._paragraphs.between(offset, offset + 1) for each in run]
        self._steps.spend(len(piece.properties))
        return found + piece.properties

    @staticmethod
    def _end(flow: Flow, mark: str, properties: Properties) -> None:
        """Ends a paragraph, a cell or a row.

        Only its paragraph's properties tell the end of a row from an empty cell (2.4.3).
        """
        stated = dict(properties)
        depth = sum(
            int.from_bytes(stated.get(sprm, b""), "little", signed=True)
            for sprm in (sprms.DEPTH, sprms.DEPTH_CHANGE)
        )
        depth = max(depth, _is_on(stated, sprms.IN_TABLE))
        if mark == _CELL and not depth:
            raise Damaged("a cell outside any table")
        if _is_on(stated, sprms.ENDS_ROW if mark == _CELL else sprms.ENDS_INNER_ROW):
            flow.end_row(depth, *sprms.row_layout(properties))
        elif mark == _CELL or _is_on(stated, sprms.ENDS_INNER_CELL):
            flow.end_cell(depth)
        else:
            flow.end_paragraph(depth)


def _is_on(stated: dict[int, bytes], sprm: int) -> bool:
    """Says whether a property is on. 0x81 is the opposite of the style's value, which is taken to be off."""
    return stated.get(sprm) in (b"\x01", b"\x81")
