"""What the formatting in a .doc file tells of its tables and of text that is not shown (MS-DOC 2.4.6)."""

from bisect import bisect_right
from collections.abc import Iterator
from struct import calcsize, unpack_from

from robot.readers.extract.records import Allowance, Damaged

Properties = list[tuple[int, bytes]]
"""Each Sprm with its operand. A later one overrides an earlier."""

DELETED, HIDDEN = 0x0800, 0x083C
IN_TABLE, ENDS_ROW, ENDS_INNER_CELL, ENDS_INNER_ROW = 0x2416, 0x2417, 0x244B, 0x244C
DEPTH, DEPTH_CHANGE = 0x6649, 0x664A
_ROW_LAYOUT, _VERTICAL_MERGE, _TABS = 0xD608, 0xD62B, 0xC615
_IN_DATA_STREAM = (0x6645, 0x6646)
_SHORT_FORMS = {0x18: IN_TABLE, 0x19: ENDS_ROW, 0x41: DELETED, 0x5C: HIDDEN}
_OPERAND_SIZES = (1, 1, 2, 4, 2, 2, None, 3)
_MOST_REFERRALS = 8
_PAGE = 512
_CELL_BYTES = 20
_MERGED_WITH_ABOVE = 1


def numbers(layout: str, data: bytes, at: int = 0) -> tuple[int, ...]:
    """Unpacks what `struct` would. Raises `Damaged` where the data ends too soon."""
    if at + calcsize(layout) > len(data):
        raise Damaged("a structure is cut short")
    return unpack_from(layout, data, at)


def table_of(plc: bytes, item_size: int) -> tuple[tuple[int, ...], list[bytes]]:
    """Reads a PLC: positions, and one item for each range between them."""
    count = max(len(plc) - 4, 0) // (4 + item_size)
    starts = (4 * (count + 1) + n * item_size for n in range(count))
    return numbers(f"<{count + 1}I", plc), [plc[start : start + item_size] for start in starts]


def parse(grpprl: bytes, data_stream: bytes = b"", referrals: int = 0) -> Properties:
    if referrals > _MOST_REFERRALS:
        raise Damaged("formatting refers to itself")
    found: Properties = []
    at = 0
    while at + 2 < len(grpprl):
        sprm = int.from_bytes(grpprl[at : at + 2], "little")
        at, size = _operand(grpprl, at + 2, sprm)
        operand = grpprl[at : at + size]
        if sprm in _IN_DATA_STREAM and not found:
            start = int.from_bytes(operand, "little")
            (length,) = numbers("<H", data_stream, start)
            return parse(data_stream[start + 2 : start + 2 + length], data_stream, referrals + 1)
        found.append((sprm, operand))
        at += size
    return found


def _operand(grpprl: bytes, at: int, sprm: int) -> tuple[int, int]:
    """Gives an operand's start and its size."""
    if size := _OPERAND_SIZES[sprm >> 13]:
        return at, size
    if sprm == _ROW_LAYOUT:
        return at + 2, max(int.from_bytes(grpprl[at : at + 2], "little") - 1, 0)
    if sprm == _TABS and grpprl[at] == 255:
        removed = 4 * numbers("B", grpprl, at + 1)[0]
        return at + 1, 2 + removed + 3 * numbers("B", grpprl, at + 2 + removed)[0]
    return at + 1, grpprl[at]


def of_piece(prm: int, lists: list[bytes], data_stream: bytes) -> Properties:
    """Gives what a fast save changed in a piece of the text."""
    if prm & 1:
        if prm >> 1 >= len(lists):
            raise Damaged("no such formatting")
        return parse(lists[prm >> 1], data_stream)
    sprm = _SHORT_FORMS.get(prm >> 1 & 0x7F)
    return [(sprm, bytes([prm >> 8]))] if sprm else []


def row_layout(properties: Properties) -> tuple[tuple[int, ...], set[int]]:
    """Gives where each cell of a row starts, and which cells are merged with the one above."""
    lefts: tuple[int, ...] = ()
    merges: dict[int, int] = {}
    for sprm, operand in properties:
        if sprm == _ROW_LAYOUT:
            (count,) = numbers("B", operand)
            lefts = numbers(f"<{count}h", operand, 1)
            cells = operand[3 + 2 * count :: _CELL_BYTES]
            merges = {at: flags >> 5 & 3 for at, flags in enumerate(cells)}
        elif sprm == _VERTICAL_MERGE:
            at, merge = numbers("BB", operand)
            merges[at] = merge
    return lefts, {at for at, merge in merges.items() if merge == _MERGED_WITH_ABOVE}


class Runs:
    """The ranges of the main stream's bytes that share their formatting, from the pages that list them."""

    def __init__(
        self,
        main: bytes,
        page_numbers: bytes,
        data_stream: bytes,
        steps: Allowance | None = None,
        *,
        of_paragraphs: bool,
    ) -> None:
        self._steps = steps
        self._data_stream = data_stream
        self._runs: list[tuple[int, int, bytes]] = []
        pages = table_of(page_numbers, 4)[1] if page_numbers else []
        for start in {(int.from_bytes(number, "little") & 0x3FFFFF) * _PAGE for number in pages}:
            self._runs += _runs_of_page(main[start : start + _PAGE], of_paragraphs)
        self._runs.sort()
        self._ends = [end for _, end, _ in self._runs]

    def between(self, start: int, end: int) -> Iterator[tuple[int, int, Properties]]:
        for at in range(bisect_right(self._ends, start), len(self._runs)):
            first, last, grpprl = self._runs[at]
            if first >= end:
                return
            properties = parse(grpprl, self._data_stream)
            if self._steps:
                self._steps.spend(1 + len(properties))
            if last > start:
                yield max(first, start), min(last, end), properties


def _runs_of_page(page: bytes, of_paragraphs: bool) -> Iterator[tuple[int, int, bytes]]:
    (count,) = numbers("B", page, _PAGE - 1)
    item_size = 13 if of_paragraphs else 1
    if not count:
        raise Damaged("a page of formatting is blank")
    bounds, items = table_of(page[: 4 + count * (4 + item_size)], item_size)
    for n, item in enumerate(items):
        at = 2 * item[0]
        if not at:
            grpprl = b""
        elif not of_paragraphs:
            grpprl = page[at + 1 : at + 1 + page[at]]
        elif page[at]:  # a paragraph's list comes after its length in words and two bytes of style
            grpprl = page[at + 3 : at + 2 * page[at]]
        else:
            grpprl = page[at + 4 : at + 2 + 2 * page[at + 1]]
        yield bounds[n], bounds[n + 1], grpprl
