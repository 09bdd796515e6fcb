"""The paragraphs and tables of an RTF file. The work grows only with the file's length."""

import codecs
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from robot.readers.extract import blocks
from robot.readers.extract.blocks import Block
from robot.readers.extract.flow import MOST_FRAMES, Flow
from robot.readers.extract.records import DAMAGED, Allowance, Limits, Record

_TOKEN = re.compile(
    r"(\\\*\s{0,9})?\\([a-zA-Z]{1,32})(-?[0-9]{1,10})? ?"
    r"|((?:\\'[0-9a-fA-F]{2}){1,1000})|\\(.)|([{}])|([^\\{}\r\n]+)",
    re.DOTALL,
)
_NOT_TEXT = frozenset(
    {"colortbl", "stylesheet", "info", "pict", "fldinst", "footnote", "listtext", "pntext", "nonesttables"}
    | {"footer", "footerl", "footerr", "footerf", "sp", "shprslt", "xe", "tc"}
)
_OPTIONAL_BUT_READ = ("shpinst", "nesttableprops")
_PAGE_HEADERS = ("header", "headerl", "headerr", "headerf")
_PARAGRAPH_ENDS = ("par", "sect", "\n", "\r")
_CHARACTERS = {
    **{"line": "\n", "page": "\n", "tab": "\t", "~": " ", "_": "-", "\\": "\\", "{": "{", "}": "}"},
    **{"lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”", "endash": "–", "emdash": "—"},
    **{"bullet": "•", "enspace": " ", "emspace": " "},
}
_NAMED_PAGES = {"mac": "mac_roman", "pc": "cp437", "pca": "cp850"}
_USUAL_PAGES = range(1400)
"""Python searches the disk for a page that it does not know, and remembers the name for good."""
_LATER_PAGES = {10000: "mac_roman", 65001: "utf-8"}
_FONT_PAGES = {77: "mac_roman", 161: "cp1253", 162: "cp1254", 186: "cp1257", 204: "cp1251", 238: "cp1250"}


class _Group(NamedTuple):
    """What holds until the closing brace."""

    flow: Flow
    destination: str = ""
    depth: int = 0
    deleted: bool = False
    hidden: bool = False
    font: int | None = None
    stand_in: int = 1
    """How many characters follow a Unicode one, for programs that cannot show it."""


class _RowLayout:
    def __init__(self) -> None:
        self.edges = [0]
        self.continuing: set[int] = set()


class Reading:
    """Raises `Damaged`."""

    def __init__(self, source: str) -> None:
        self._frames = Allowance(MOST_FRAMES)
        self._body = Flow(self._frames)
        self._headers: list[Flow] = []
        self._boxes: list[Flow] = []
        self._group = _Group(self._body)
        self._outer: list[_Group] = []
        self._layouts = {"": _RowLayout()}
        self._page = "cp1252"
        self._font_pages: dict[int | None, str] = {}
        self._default_font = 0
        self._to_skip = 0
        self._read(source)

    def body(self) -> list[Block]:
        return [block for flow in (self._body, *self._boxes) for block in flow.close()]

    def page_headers(self) -> list[list[Block]]:
        return [flow.close() for flow in self._headers]

    @property
    def is_whole(self) -> bool:
        return not self._outer

    def _read(self, source: str) -> None:
        at = 0
        while token := _TOKEN.search(source, at):
            optional, word, number, coded, symbol, brace, plain = token.groups()
            at = token.end() + (max(int(number or 0), 0) if word == "bin" else 0)
            if brace:
                self._brace(brace)
            elif self._group.destination == "unread":
                continue
            elif word in _NOT_TEXT or symbol == "*" or (optional and word not in _OPTIONAL_BUT_READ):
                self._group = self._group._replace(destination="unread")
            elif word or symbol:
                self._control(word or symbol, int(number) if number else None)
            else:
                self._write(plain or self._decoded(bytes.fromhex(coded.replace("\\'", ""))))

    def _brace(self, brace: str) -> None:
        self._to_skip = 0
        if brace == "{":
            self._outer.append(self._group)
        elif self._outer:
            self._group = self._outer.pop()

    def _decoded(self, coded: bytes) -> str:
        font = self._default_font if self._group.font is None else self._group.font
        return coded.decode(self._font_pages.get(font, self._page), "replace")

    def _write(self, text: str) -> None:
        group = self._group
        if not (group.destination or group.deleted or group.hidden):
            group.flow.write(text[self._to_skip :])
        self._to_skip = max(self._to_skip - len(text), 0)

    def _control(self, word: str, number: int | None) -> None:
        group = self._group
        if word in _CHARACTERS:
            self._write(_CHARACTERS[word])
        elif word in _PARAGRAPH_ENDS:
            if not (group.destination or group.deleted or group.hidden):
                group.flow.end_paragraph(group.depth or group.flow.is_in_row)
        elif word == "u" and number is not None:
            self._to_skip = 0
            self._write(chr(number % 0x10000))
            self._to_skip = group.stand_in
        elif word in _PAGE_HEADERS or word == "shptxt":
            self._group = _Group(Flow(self._frames), stand_in=group.stand_in)
            (self._boxes if word == "shptxt" else self._headers).append(self._group.flow)
        else:
            self._format(word, number)
            self._code_page(word, number or 0)
            self._table(word, number or 0)

    def _format(self, word: str, number: int | None) -> None:
        group = self._group
        match word:
            case "fonttbl" | "nesttableprops":
                self._group = group._replace(destination=word)
            case "pard" | "itap":
                self._group = group._replace(depth=number or 0)
            case "intbl":
                self._group = group._replace(depth=group.depth or 1)
            case "plain":
                self._group = group._replace(deleted=False, hidden=False, font=None)
            case "deleted":
                self._group = group._replace(deleted=number != 0)
            case "v":
                self._group = group._replace(hidden=number != 0)
            case "f":
                self._group = group._replace(font=number)
            case "uc":
                self._group = group._replace(stand_in=max(number or 0, 0))

    def _code_page(self, word: str, number: int) -> None:
        if word in _NAMED_PAGES:
            self._page = _NAMED_PAGES[word]
        elif word == "ansicpg":
            self._page = (
                _numbered_page(number) if number in _USUAL_PAGES else _LATER_PAGES.get(number, "cp1252")
            )
        elif word == "deff":
            self._default_font = number
        elif word == "fcharset" and (number in _FONT_PAGES or not number):
            self._font_pages[self._group.font] = _FONT_PAGES.get(number, "cp1252")

    def _table(self, word: str, number: int) -> None:
        """Acts on a table's control word.

        An inner row's layout stands in a destination of its own, and leaves the outer one's as it is.
        """
        flow, destination, depth = self._group[:3]
        layout = self._layouts.get(destination, self._layouts[""])
        match word:
            case "trowd":
                self._layouts[destination] = _RowLayout()
            case "trleft":
                layout.edges[0] = number
            case "clvmrg":
                layout.continuing.add(len(layout.edges) - 1)
            case "cellx":
                layout.edges.append(number)
            case "cell" | "nestcell":
                flow.end_cell(1 if word == "cell" else max(depth, 2))
            case "row" | "nestrow":
                flow.end_row(1 if word == "row" else max(depth, 2), layout.edges, layout.continuing)


@cache
def _numbered_page(number: int) -> str:
    try:
        return codecs.lookup(f"cp{number}").name
    except LookupError:
        return "cp1252"


def read(path: str, _limits: Limits) -> Iterator[Record]:
    data = Path(path).read_bytes()
    try:
        source = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        source = data.decode("cp1252", "replace")
    reading = Reading(source)
    if not reading.is_whole:
        sys.exit(DAMAGED)
    return blocks.records(reading.page_headers(), reading.body())
