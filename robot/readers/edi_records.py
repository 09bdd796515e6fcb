"""One QSO line of an EDI log: date;time;call;mode;sent RST;number;RST;number;exchange;locator;points;..."""

import re
from functools import lru_cache

from robot.basics import limits
from robot.readers import fields
from rules.memo import memo
from rules.radio import locator, mode
from rules.radio.log import Qso

SEMICOLONS = 14
"""In a standard record. Some loggers write one more or one less."""

_LOCATOR = 9
_MODE_CODES = {name: code for code, name in mode.EDI_CODES.items()}
_NEXT_RECORD = re.compile(r"(?<=[;\sD])(?=(?:\d\d)?\d{6};\d{4};\d?[A-Za-z])")
_STARTS_WITH_DATE = re.compile(r"\d{5}[^;]{0,6};|\d{6}[\s,:]{1,3}\d{4}[\s,:]{1,3}[A-Za-z0-9/]{3}|\d{3,8}$")


def read(number: int, text: str, band: str | None) -> Qso | None:
    """Reads the QSO with whatever can be read of it, or None if the line has no call.

    A record that lacks only the call is a QSO all the same: it can confirm the partner's.
    """
    if len(text) > fields.LONGEST_LINE:
        return None
    parts = text.split(";", _LOCATOR + 1)
    complete = len(parts) > _LOCATOR
    if not complete:
        parts += [""] * _LOCATOR
    time, call = fields.moment(parts[0], parts[1]), _call(parts[2])
    if not call and not (time and _lacks_only_the_call(parts)):
        return None
    if not (time or (fields.could_be_call(call) and (complete or parts[0][:1].isdigit()))):
        return None
    mode_name, cw = _mode(parts[3])
    sent_report, sent_serial = fields.report_and_serial(parts[4], parts[5], cw)
    report, serial = fields.report_and_serial(parts[6], parts[7], cw)
    square = _locator(parts[_LOCATOR]) or _misplaced_locator(parts)
    dupe = len(parts) == _LOCATOR + 2 and _is_marked_dupe(parts[-1])
    return Qso(
        number, text, time, call, band, mode_name, sent_report, sent_serial, report, serial, square, dupe
    )


def is_placeholder(text: str) -> bool:
    """Says whether a record is empty, or the standard's ERROR record, which keeps a cancelled QSO's place."""
    parts = text.split(";", 3)
    return not text.strip("; \t") or (len(parts) > 2 and parts[2].strip().upper() == "ERROR")


def resembles(text: str, *, expected: bool) -> bool:
    """Says whether a line that is no QSO is what is left of one.

    Less will do where a record is `expected`.
    """
    return text.count(";") >= 5 or (expected and bool(_STARTS_WITH_DATE.match(text)))


def separate(text: str) -> list[str]:
    """Separates the records of a line in which an editor or a mail program lost the line ends."""
    return [part.strip() for part in _NEXT_RECORD.split(text, limits.QSOS_PER_FILE)]


def write(qso: Qso, own_locator: str) -> str:
    date, time = (f"{qso.time:%y%m%d}", f"{qso.time:%H%M}") if qso.time else ("", "")
    return (
        f"{date};{time};{qso.call};{_MODE_CODES.get(qso.mode, qso.mode)};{qso.sent_report};{qso.sent_serial};"
        f"{qso.report};{qso.serial};;{qso.locator};{points(qso, own_locator)};;;;{'D' if qso.dupe else ''}"
    )


def points(qso: Qso, own_locator: str) -> int:
    """Gives the distance, or 0 for a duplicate and where a locator is no locator."""
    scores = locator.is_valid(own_locator) and locator.is_valid(qso.locator) and not qso.dupe
    return locator.qrb(own_locator, qso.locator) if scores else 0


def _lacks_only_the_call(parts: list[str]) -> bool:
    exchanged = parts[5].strip() and parts[7].strip() and locator.is_valid(_locator(parts[_LOCATOR]))
    return bool(exchanged) and not parts[2].strip("? ")


def _call(text: str) -> str:
    """Reads a record's call.

    A clean call skips the cache: a string shared between logs is slower to reach than its own.
    """
    if not (text.isascii() and text.isalnum() and text.isupper()):
        text = fields.word(text)
        if not any(map(str.isalpha, text)):
            return ""
    return "" if text == "ERROR" else text


@lru_cache(maxsize=1 << 13)
def _is_marked_dupe(last_fields: str) -> bool:
    return "D" in last_fields.upper().replace(";", " ").split()


@lru_cache(maxsize=64)
def _mode(code: str) -> tuple[str, bool]:
    """Gives the mode, and whether its reports have three digits."""
    name = mode.EDI_CODES.get(code.strip(), mode.normalise(code))
    return name, mode.family(name) == "cw"


@memo
def _locator(text: str) -> str:
    """Reads a locator; empty for a bare number, which is the points in a line that lacks a field."""
    return "" if text.strip().isdigit() else fields.locator(text)


def _misplaced_locator(parts: list[str]) -> str:
    """Finds a locator typed after the received number, or written one field early or late."""
    words = map(fields.locator, " ".join(parts[_LOCATOR - 2 :]).replace(";", " ").split())
    return next(filter(locator.is_valid, words), "")
