"""The header lines that an entrant typed in a reply."""

import re
from dataclasses import dataclass, field

from robot.readers.edi import HEADER_KEYS
from robot.readers.edi_header import without_links

_LEAD_IN = re.compile(
    r"(?:(?:ciao|salve|buongiorno|buonasera|scusate|scusa|ecco|correggo|correzione|corretta|hi|hello|sorry"
    r"|please|here|correction|should be|(?:riga|line) [0-9]+|[0-9]{1,2}[.)])[\s,.:!]+)+(?=\w{5} ?[=:])",
    re.IGNORECASE,
)
_HEADER_LINE = re.compile(r"([a-z0-9]{5})\s*[=:]\s*(.{0,200})", re.IGNORECASE)
_NEXT_KEY = re.compile(rf"[\s,;]+(?:(?:e|and) )?(?=(?:{'|'.join(HEADER_KEYS)})\s?=)", re.IGNORECASE)
_RECEIPT = re.compile(
    r"(?:(?:ricevuta|receipt|log)\s*(?:no?[.°]?|#)?|#|n[.°])\s*([0-9]{1,9})\s*:?", re.IGNORECASE
)
_AS_SENT = re.compile(r"(?:inviata|as sent)\s*:", re.IGNORECASE)
_OTHER_CHANGE = re.compile(r"[0-9]{6,8};[0-9]{3,4};.*|(?!(?i:qth|tel|cell|fax|web)=)\w{3,12}=.*")
_CHECKED_KEYS = frozenset({"pcall", "pwwlo", "pband", "psect", "pclub", "tdate", "rcall", "rhbbs", "spowe"})
"""Their values have a set form, so that words after one are no part of it."""
_COMMENT = re.compile(r" ?\(.*\)\W*$| (?://|#|<-|--) .*")
_FAREWELL = re.compile(r"[ ,.;]+(?:grazie|saluti|ciao|thanks|thank you|tnx|73)\b.*", re.IGNORECASE)


@dataclass
class Typed:
    changes: dict[int | None, dict[str, str]] = field(default_factory=dict)
    """By the receipt number that the lines stand under, if any; then by lower-case key."""
    refused: list[str] = field(default_factory=list)
    """Lines that would change something other than the header."""
    rest: list[str] = field(default_factory=list)


def read(written: str) -> Typed:
    typed = Typed()
    receipt = None
    lines = (" ".join(line[:500].split()).strip('-*•«»"“” ') for line in written.splitlines()[:200])
    for line in (part for whole in lines if not _AS_SENT.match(whole) for part in _parts(whole)):
        header = _HEADER_LINE.fullmatch(line)
        if number := _RECEIPT.fullmatch(line):
            receipt = int(number[1])
        elif header and header[1].lower() in HEADER_KEYS:
            typed.changes.setdefault(receipt, {})[header[1].lower()] = _value(header[1].lower(), header[2])
        elif _OTHER_CHANGE.fullmatch(line):
            typed.refused.append(line)
        else:
            typed.rest.append(line)
    return typed


def _parts(line: str) -> list[str]:
    """Splits `PSect=01, SPowe=100` into two lines. After other words, a key is only being talked about."""
    if lead_in := _LEAD_IN.match(line):
        line = line[lead_in.end() :]
    return _NEXT_KEY.split(line) if re.match(r"\w{5} ?=|ok\b", line, re.IGNORECASE) else [line]


def _value(key: str, typed: str) -> str:
    """Strips the link that a mail program adds to an address, and a comment, thanks or full stop."""
    value = without_links(typed)
    if key in _CHECKED_KEYS:
        value = _FAREWELL.sub("", _COMMENT.sub("", value)).rstrip(".,;! ")
    return value.strip()
