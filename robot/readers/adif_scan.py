"""ADIF's syntax: fields such as `<CALL:6>IK2ABC`, grouped into headers and records."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

ESSENTIAL = frozenset(
    {"CALL", "QSO_DATE", "TIME_ON", "BAND", "FREQ", "MODE", "GRIDSQUARE", "STATION_CALLSIGN"}
)

_TAG = re.compile(r"<([A-Za-z][\w-]{0,63})(?:: ?(\d{1,7})(?::\w?)?)?>([^<]*)")
_NEXT_FIELD = re.compile(r"\s{0,80}(?:<(?:[A-Za-z][\w-]{0,63}: ?\d{1,7}(?::\w?)?|(?i:EO[RH]))>|\Z)")
_REST_OF_WORD = re.compile(r"[\w/.,]*")
_ENDS = ("EOR", "EOH")
_FREE_TEXT = ("COMMENT", "NOTES", "QSLMSG", "ADDRESS", "NAME", "QTH", "RIG", "MY_", "APP_", "QSL_VIA")
_MOST_FIELDS = 500
_MOST_LOOKS_AHEAD = 1000
_LONGEST_VALUE = 20_000


@dataclass(slots=True)
class Block:
    """A header or a record."""

    start: int
    end: int = 0
    closed_by: str = ""
    """`EOR`, `EOH`, or nothing where that tag is missing."""
    values: dict[str, str] = field(default_factory=dict)
    """By upper-case name. Empty fields are left out."""
    misfits: tuple[str, ...] = ()
    """The essential fields whose value has not the length that their tag states."""

    def closed(self, end: int, tag: str = "") -> "Block":
        self.end, self.closed_by = end, tag
        return self


def blocks(text: str) -> Iterator[Block]:
    block: Block | None = None
    resume = misfits = 0
    for match in _TAG.finditer(text):
        if resume and match.start() < resume:
            continue
        tag, length, written = match.groups()
        name = tag.upper()
        if length is None or name in _ENDS:
            if name == "EOH" or (block and name == "EOR"):
                yield (block or Block(match.start())).closed(match.start(3), name)
                block = None
            continue
        if block is None:
            block = Block(match.start())
        elif name in block.values and _starts_another(block, name, written):
            yield block.closed(match.start())
            block = Block(match.start())
        value, resume = written.rstrip(), 0
        if len(value) != int(length):
            value, resume, fits = _measure(text, match, name, look_ahead=misfits < _MOST_LOOKS_AHEAD)
            if not fits:
                misfits += 1
                block.misfits += (name,) if name in ESSENTIAL and name not in block.misfits else ()
        if value and len(block.values) < _MOST_FIELDS:
            block.values[name] = value.strip()
    if block:
        line_end = text.find("\n", match.start())
        yield block.closed(len(text) if line_end < 0 else line_end)


def _starts_another(block: Block, name: str, written: str) -> bool:
    """Says whether a field that the record has already starts another record.

    Either its <EOR> is missing, or the logger repeats itself.
    """
    if name == "CALL":
        return written.strip() != block.values[name] or "TIME_ON" in block.values
    return "CALL" in block.values and name == next(iter(block.values)) and "QSO_DATE" in block.values


def _measure(text: str, match: re.Match[str], name: str, *, look_ahead: bool) -> tuple[str, int, bool]:
    """Gives the value, where to go on if it holds a `<`, and whether its length was true.

    Loggers count characters or UTF-8 bytes, and a line end as one or two.
    """
    length, written = int(match[2]), match[3]
    if len(written) >= length and not written[length:].strip():
        return written.strip(), 0, True
    stored = written[:_LONGEST_VALUE].replace("\n", "\r\n").encode()
    if len(stored) >= length and not stored[length : length + 1].strip():
        return stored[:length].decode(errors="ignore").replace("\r", "").strip(), 0, True
    if len(written) > length:
        rest = _REST_OF_WORD.match(written, length)
        end = rest.end() if rest and not written[:length][-1:].isspace() else length
        return written[:end].strip(), 0, end == length
    if look_ahead and (across := _across_brackets(text, match, name)):
        return across.strip(), match.start(3) + len(across), True
    return written.strip(), 0, False


def _across_brackets(text: str, match: re.Match[str], name: str) -> str:
    """Reads a value with `<` in it. Only free text can hold a whole tag: elsewhere the length is wrong."""
    length, start = int(match[2]), match.start(3)
    if length > _LONGEST_VALUE or (_NEXT_FIELD.match(text, match.end()) and not name.startswith(_FREE_TEXT)):
        return ""
    characters = text[start : start + length]
    in_bytes = characters.encode()[:length].decode(errors="ignore")
    with_crlf = characters.replace("\n", "\r\n").encode()[:length].decode(errors="ignore").replace("\r", "")
    for value in (characters, in_bytes, with_crlf):
        if _NEXT_FIELD.match(text, start + len(value)) and not _swallows_record(value):
            return value
    return ""


def _swallows_record(value: str) -> bool:
    upper = value.upper()
    return "<CALL:" in upper or upper.rstrip().endswith("<EOR>")
