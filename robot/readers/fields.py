"""The fields of a QSO, as loggers of every format write them.

A contest repeats few values many times, so the results are cached: that saves time, and equal values
share one string.
"""

import re
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

from rules.radio import band, call

LONGEST_LINE = 500
"""No QSO line is longer. It bounds what the caches hold and what a problem quotes."""

_DATE = re.compile(r"(\d{4}|\d\d)([-/.]?)(\d\d)\2(\d\d)", re.ASCII)
_DAY_FIRST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", re.ASCII)
_TIME = re.compile(r"(\d\d?)[:.]?(\d\d)(?:[:.]?(\d\d))?Z?", re.ASCII)
_SERIAL = re.compile(r"#?(\d{1,6})(?!\d)", re.ASCII)
_REPORT = re.compile(r"[1-5][1-9N][1-9NASF]?|[+-]\d\d?", re.ASCII)
_USUAL_REPORT = re.compile(r"[3-5][1-9N][9NAS]?|[+-]\d\d?", re.ASCII)
_RUN_TOGETHER = re.compile(r"[1-5][1-9]\d{2,5}", re.ASCII)
_LOCATOR = re.compile(r"[A-R]{2}\d\d(?:[A-X]{2}(?:\d\d(?:[A-X]{2})?)?)?", re.ASCII)
_FREQUENCY = re.compile(r"(\d{1,12}(?:\.\d{1,9})?)[\d.]*", re.ASCII)


class Exchange(NamedTuple):
    report: str
    serial: str
    locator: str


@lru_cache(maxsize=1 << 15)
def word(text: str) -> str:
    """Normalises a call or a report: upper case, no spaces, 0 for the slashed zero."""
    return call.normalise(text)


@lru_cache(maxsize=1 << 15)
def locator(text: str) -> str:
    """Normalises a locator, cutting eight or ten characters to six.

    Anything that is no locator stays as it is.
    """
    value = call.normalise(text)
    return value[:6] if is_locator(value) else value


def is_locator(text: str) -> bool:
    return bool(_LOCATOR.fullmatch(text))


def could_be_call(text: str) -> bool:
    """Says whether a text has a letter and a digit. Whether it is a valid call is for the rules to say."""
    return 3 <= len(text) <= 20 and any(map(str.isalpha, text)) and any(map(str.isdigit, text))


@lru_cache(maxsize=1 << 13)
def moment(date: str, time: str) -> datetime | None:
    """Reads a date and a time; None unless both can be read. A two-digit year lies between 1970 and 2069."""
    day, clock = _day(date.strip()), _TIME.fullmatch(time.strip().upper())
    if not day or not clock:
        return None
    try:
        return datetime(*day, int(clock[1]), int(clock[2]), int(clock[3] or 0), tzinfo=UTC)
    except ValueError:
        return None


@lru_cache(maxsize=1 << 10)
def _day(date: str) -> tuple[int, int, int] | None:
    if match := _DAY_FIRST.fullmatch(date):
        return int(match[3]), int(match[2]), int(match[1])
    match = _DATE.fullmatch(date)
    if not match or (match[2] and len(match[1]) == 2):  # 07/05/16 could be any of three days
        return None
    year = int(match[1])
    if len(match[1]) == 2:
        year += 2000 if year < 70 else 1900
    return (year, int(match[3]), int(match[4])) if 1900 <= year < 2200 else None


@lru_cache(maxsize=1 << 12)
def serial(text: str) -> str:
    """Gives the digits of `011`, `011/` or `004/B`."""
    match = _SERIAL.match(text.strip().replace("Ø", "0").replace("ø", "0"))
    return match[1] if match else ""


@lru_cache(maxsize=1 << 15)
def report_and_serial(report: str, number: str, cw: bool) -> tuple[str, str]:
    """Reads the two fields, also where a logger wrote both in one of them: `59004`, `599 004`."""
    if report.strip() and number.strip():
        return word(report), serial(number)
    both = (report + number).strip().upper()
    parts = both.replace("/", " ").split()
    if len(parts) == 2 and _REPORT.fullmatch(parts[0]) and serial(parts[1]):
        return word(parts[0]), serial(parts[1])
    if _RUN_TOGETHER.fullmatch(both) and (report.strip() or len(both) > 4):
        has_tone = len(both) != 5 and both[2] != "0" and (cw or (len(both) > 5 and both[2] == "9"))
        cut = 3 if has_tone else 2
        return word(both[:cut]), serial(both[cut:])
    return word(report), serial(number)


@lru_cache(maxsize=1 << 12)
def exchange(text: str, *, cw: bool = False, starts_with_report: bool = False) -> Exchange:
    """Reads what a free exchange such as `59 004 JN45AA` holds.

    A lone `59` is a serial, unless the format is one whose exchange `starts_with_report`.
    """
    words = [word(part) for part in text.split()]
    square = next((locator(part) for part in words if is_locator(part)), "")
    report = ""
    if words and _REPORT.fullmatch(words[0]):
        serial_follows = any(map(serial, words[1:]))
        if serial_follows or (starts_with_report and _USUAL_REPORT.fullmatch(words[0])):
            report = words.pop(0)
    number = next((part for part in words if serial(part) and part.rstrip("/").isdigit()), "")
    if not report:
        return Exchange(*report_and_serial("", number, cw), square)
    return Exchange(report, serial(number), square)


@lru_cache(maxsize=1 << 12)
def band_at(frequency: str) -> str | None:
    """Gives the band of a frequency in kHz, MHz or Hz, with a point or a comma.

    kHz is tried first: 10120 and 144300 are also microwave frequencies in MHz, but unused ones.
    """
    match = _FREQUENCY.fullmatch(frequency.strip().replace(",", "."))
    if not match:
        return band.parse(frequency)
    number = float(match[1])
    return band.from_mhz(number / 1000) or band.parse(f"{match[1]}MHz") or band.from_mhz(number / 1e6)
