"""The text of a log that was opened and saved with WordPad or TextEdit."""

import re

from robot.readers.errors import MOST_LINES, Unreadable
from rules.findings import Finding

_TOKEN = re.compile(
    r"\\([a-z]{1,32})(-?\d{1,10})? ?|\\'([0-9a-fA-F]{2})|\\(.)|([{}])|([^\\{}\n]+)", re.DOTALL
)
_NOT_TEXT = frozenset({"fonttbl", "colortbl", "stylesheet", "info", "pict", "header", "footer", "*"})
_CHARACTERS = {"par": "\n", "line": "\n", "\n": "\n", "tab": "\t", "~": " ", "\\": "\\", "{": "{", "}": "}"}


def is_rtf(text: str) -> bool:
    return text.startswith("{\\rtf")


def to_text(rtf: str) -> str:
    """One line for each paragraph. A character outside Windows-1252 gives the file's own stand-in."""
    if sum(map(rtf.count, "\\{}\n")) > 2 * MOST_LINES:
        raise Unreadable(Finding("too-many-lines", values={"limit": MOST_LINES}))
    parts = []
    depth = 0
    hidden_from: int | None = None
    for token in _TOKEN.finditer(rtf):
        word, _, byte, symbol, brace, plain = token.groups()
        if brace:
            depth += 1 if brace == "{" else -1
            if hidden_from is not None and depth < hidden_from:
                hidden_from = None
        elif hidden_from is not None:
            continue
        elif (word or symbol) in _NOT_TEXT:
            hidden_from = depth
        elif byte:
            parts.append(bytes.fromhex(byte).decode("cp1252", "replace"))
        else:
            parts.append(plain or _CHARACTERS.get(word or symbol, ""))
    return "".join(parts)
