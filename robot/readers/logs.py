"""The logs in a file, in a document or in the text of a mail, found by content."""

import re
import sys
from collections.abc import Sequence

from msgspec.structs import replace

from robot.readers import adif, cabrillo, documents, edi, meter
from robot.readers.errors import Unreadable, refuse_too_many
from robot.readers.text import decode, is_text, unify
from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log

_READERS = (edi.read, adif.read, cabrillo.read)
_QUOTE_MARKS = re.compile(r"\n[ \t]{0,8}>[> \t]{0,40}")
_UNSEEN = {"\xa0": " ", "\u202f": " ", "\u2007": " ", "\u200b": "", "\u200e": "", "\u200f": "", "\xad": ""}
_LOG_START = re.compile(rb"[\s\x00]{0,4096}(?:\[REG.?TEST|START-OF-LOG|<\w{1,30}:\d)", re.IGNORECASE)
# Words of a file name or a subject that have the shape of a call.
_NOT_A_STATION = re.compile(
    r"N1MM|N3FJP|LOG4OM|FT8CN|(?:LOG|VHF|UHF|ARI|ASC|FT|JT)\d+(?:LOG|C?M|MHZ|GHZ|ANNI)"
)


def read_logs(data: bytes, hints: Sequence[str] = ()) -> list[Log]:
    """Reads every log in `data`; none for a photo, a signature or ordinary text.

    `hints` are texts, such as the file name and the subject, that may name the station of an ADIF or
    Cabrillo log that does not. Raises `Unreadable` for a log that cannot be used. Where the file also
    has a usable one, the trouble is a problem of that log instead.
    """
    text, is_document = _text(data)
    readings = [reading for read in _READERS for reading in read(text)]
    logs = [reading for reading in readings if isinstance(reading, Log)]
    lost = [reading for reading in readings if isinstance(reading, Finding)]
    meter.count(meter.Cost.LOGS, data, len(readings))
    meter.count(meter.Cost.QSOS, text, sum(len(log.qsos) for log in logs))
    if is_document and readings and documents.is_mainly_a_table(text, logs):
        return []
    if lost and not any(log.qsos for log in logs):
        raise Unreadable(lost[0])
    refuse_too_many(sum(len(log.qsos) for log in logs))
    if lost:
        also = (Finding("another-log-damaged", finding.line, sent=finding.sent) for finding in lost)
        logs[-1] = replace(logs[-1], problems=(*logs[-1].problems, *also))
    return [
        log if log.call or log.format == "edi" else replace(log, call=_hinted(log, hints)) for log in logs
    ]


def plain_text(data: bytes) -> str:
    """Gives the text without what a mail program adds to a pasted log. Every line keeps its number."""
    return _text(data)[0]


def _text(data: bytes) -> tuple[str, bool]:
    """Gives the plain text, and whether it is that of a document, which may hold a table instead."""
    if not is_text(data) and not _LOG_START.match(data):
        return _tidy(unify(documents.binary_text(data))), True
    text = decode(data)
    # One emoji makes every character of a text take four bytes.
    meter.count(meter.Cost.BYTES, data, sys.getsizeof(text) // 2)
    text = unify(text)
    is_markup = documents.is_markup(text)
    return _tidy(documents.markup_text(text) if is_markup else text), is_markup


def _tidy(text: str) -> str:
    if not text.isascii():
        for unseen, plain in _UNSEEN.items():
            text = text.replace(unseen, plain)
    if text.startswith(">"):
        text = text.lstrip("> \t")
    return _QUOTE_MARKS.sub("\n", text)


def _hinted(log: Log, hints: Sequence[str]) -> str:
    """Gives the station that the first hint with a single one names.

    A station in the log is not its owner.
    """
    worked = {call.base(qso.call) for qso in log.qsos}
    for hint in hints:
        named = [
            c for c in call.find_all(hint) if call.base(c) not in worked and not _NOT_A_STATION.fullmatch(c)
        ]
        if len({call.base(c) for c in named}) == 1:
            return max(named, key=len)
    return ""
