"""HTML mail as plain text, with quotes marked `> ` and the signature set off as a mail program would.

The tags are found with one linear pattern: `html.parser` takes quadratic time on unclosed ones.
"""

import html
import re
from collections import Counter
from dataclasses import dataclass

_TAG = re.compile(r"<!--|<[!?][^<>]*>|<(/?)([A-Za-z][\w:.-]{0,40})((?:[\s/][^<>]*)?)>")
_ADIF_TAG = re.compile(r"eo[rh]|\w+:\d+(?::\w)?")
_SPACES = re.compile(r"[ \t\r\n\f]+")
_LONG_NUMBER = re.compile(r"&#\d{10,}")
_KEEPS_LINES = re.compile(r"white-space: ?pre")
_QUOTE = re.compile(r"gmail_attr|yahoo_quoted|protonmail_quote")
_SIGNATURE = re.compile(r"""gmail_signature|moz-signature|ox-signature|id=["']?(?:x_)?signature\b""")
_OUTLOOK_QUOTE = re.compile(r"divrplyfwdmsg|mail-editor-reference-message-container|olk_src_body_section")
_HIDDEN = {name: re.compile(f"</{name}", re.IGNORECASE) for name in ("style", "script", "title")}
_BLOCKS = re.compile(r"p|div|blockquote|pre|table|tr|[uod]l|li|d[dt]|h[1-6r]|section|header|footer|center")
_VOID = {"br", "hr", "img", "meta", "link", "input", "col", "wbr"}
_LONGEST_ATTRIBUTES = 2000
_DEEPEST = 100_000
"""Of elements that are still open, so many are remembered; then only one that changes how text is set."""

OUTLOOK_RULE = "_" * 32
"""What Outlook's own plain text has above a quote."""


@dataclass(slots=True)
class _Element:
    name: str
    quoted: bool
    keeps_lines: bool
    first_line: int
    is_gmail_quote: bool = False


class _Page:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self._line: list[str] = []
        self._line_quoted = False
        self._break_due = False
        self._cell_is_new = False
        self._last_quoted_line = -1
        self._open = [_Element("", quoted=False, keeps_lines=False, first_line=0)]
        self._open_names: Counter[str] = Counter()

    def text(self, source: str) -> None:
        text = html.unescape(_LONG_NUMBER.sub("", source))
        if self._open[-1].keeps_lines:
            first, *others = text.replace("\r\n", "\n").split("\n")
            self._write(first)
            for line in others:
                self.line_break()
                self._write(line)
            return
        text = _SPACES.sub(" ", text)
        at_start = self._break_due or not self._line or self._line[-1].endswith((" ", "\t"))
        self._write(text.lstrip(" ") if at_start else text)

    def start(self, name: str, attributes: str) -> None:
        if name == "br":
            self.line_break()
        elif name in ("td", "th"):
            self._start_cell()
        elif _BLOCKS.fullmatch(name):
            self._start_block(name, attributes)
        if name not in _VOID:
            outer = self._open[-1]
            quoted = outer.quoted or name == "blockquote" or bool(_QUOTE.search(attributes))
            keeps_lines = outer.keeps_lines or name == "pre" or bool(_KEEPS_LINES.search(attributes))
            if len(self._open) > _DEEPEST and (quoted, keeps_lines) == (outer.quoted, outer.keeps_lines):
                return
            first_line = len(self.lines) + bool(self._line)
            self._open.append(_Element(name, quoted, keeps_lines, first_line, "gmail_quote" in attributes))
            self._open_names[name] += 1

    def end(self, name: str) -> None:
        while self._open_names[name]:
            element = self._open.pop()
            self._open_names[element.name] -= 1
            if element.is_gmail_quote:
                self._quote_unless_interleaved(element)
            if element.name == name:
                break
        if name == "tr":
            self._cell_is_new = False
            self.finish_line()
        elif _BLOCKS.fullmatch(name):
            self._break_due = True

    def close(self) -> None:
        while len(self._open) > 1:
            self.end(self._open[-1].name)
        self.finish_line()

    def line_break(self) -> None:
        if self._break_due:
            self.finish_line()
        line = "".join(self._line).replace("\xa0", " ")
        line = "-- " if line.strip() == "--" else line.rstrip(" ")
        quoted = self._line_quoted if self._line else self._open[-1].quoted
        self.lines.append(f"> {line}" if quoted else line)
        self._line = []

    def finish_line(self) -> None:
        self._break_due = False
        if self._line:
            self.line_break()

    def _write(self, text: str) -> None:
        if not text:
            return
        if self._break_due:
            self.finish_line()
        if not self._line:
            self._line_quoted = self._open[-1].quoted
        self._line.append(text)
        self._cell_is_new = False

    def _start_cell(self) -> None:
        if self._line or self._cell_is_new:
            self._break_due = False
            self._write("\t")
        self._cell_is_new = True

    def _start_block(self, name: str, attributes: str) -> None:
        if name in ("tr", "table", "blockquote"):
            self._cell_is_new = False
        if not self._cell_is_new:
            self.finish_line()
        if name == "blockquote":
            self._last_quoted_line = len(self.lines)
        if _OUTLOOK_QUOTE.search(attributes):
            self._own_line(OUTLOOK_RULE)
        elif _SIGNATURE.search(attributes):
            self._own_line("-- ")

    def _own_line(self, text: str) -> None:
        self.finish_line()
        if self.lines[-1:] != [text]:
            self._write(text)
            self.finish_line()

    def _quote_unless_interleaved(self, element: _Element) -> None:
        """Marks an element's lines as quoted, unless it holds a quote of its own.

        Gmail puts answers between the blockquotes of its quote; with no blockquote, it is all quoted.
        """
        self.finish_line()
        if self._last_quoted_line < element.first_line:
            own = self.lines[element.first_line :]
            self.lines[element.first_line :] = [line if line[:1] == ">" else f"> {line}" for line in own]
            self._last_quoted_line = len(self.lines)


def to_text(source: str) -> str:
    """Gives one line for each line that a reader sees; the cells of a table's row are joined by tabs."""
    page, position = _Page(), 0
    while tag := _TAG.search(source, position):
        if tag.start() > position:
            page.text(source[position : tag.start()])
        position = tag.end()
        name = (tag[2] or "").lower()
        if tag[0] == "<!--":
            end = source.find("-->", position)
            position = len(source) if end < 0 else end + 3
        elif _ADIF_TAG.fullmatch(name):
            page.text(tag[0])
        elif tag[1]:
            page.end(name)
        elif name in _HIDDEN:
            closing = _HIDDEN[name].search(source, position)
            position = closing.start() if closing else len(source)
        elif name:
            page.start(name, tag[3][:_LONGEST_ATTRIBUTES].lower())
    page.text(source[position:])
    page.close()
    return "\n".join(page.lines).strip("\n")
