"""What the fields of an EDI header say."""

import re
from datetime import date

from rules.radio import call
from rules.radio.log import Log
from rules.trofei.book import Category, Rulebook

_NUMBER = r"[0-9]{1,6}(?:[.,][0-9]{1,6})?|[.,][0-9]{1,6}"
_POWER = re.compile(
    rf"(?:ca\.?|circa|max\.?|[<~])? ?({_NUMBER}) ?(m|k)?(?:w|watts?|wt)\.?(?: ?(?:pep|out|erp))?"
)
_SIX_HOURS = re.compile(r"(?:\b6|\bSIX|\bSEI)[ -]?(?:H\b|HR|HOUR|ORE)")
_MULTI = re.compile(r"MULTI(?![ -]?(?:BAND|BANDA)\b)|\bMO(?:[SM]B|[LH]P)?\b")
_SINGLE = re.compile(r"SINGL|SINGOL|INDIVID|\bSO(?:[SM]B|[LH]P|AB)?\b")
_LOW_POWER = re.compile(r"LP\b|\bLOW\b")


def plain_watts(text: str) -> float | None:
    """§11.2: reads a power that is a plain number, with a point or a comma. `1.000` is a thousand."""
    if re.fullmatch(r"[1-9][.,]000|1[.,][0-9]00", text):
        return float(re.sub("[.,]", "", text))
    return float(text.replace(",", ".")) if re.fullmatch(_NUMBER, text) else None


def watts(text: str) -> float | None:
    """Reads the power that SPowe means, also when it has a unit: `500W`, `1 kW`."""
    match = _POWER.fullmatch(" ".join(text.lower().split()))
    if not match:
        return plain_watts(text)
    if not match[2]:
        return plain_watts(match[1])
    return float(match[1].replace(",", ".")) * (1000 if match[2] == "k" else 0.001)


def operators(log: Log) -> list[str]:
    """Lists the stations named in MOpe1 and MOpe2."""
    named = call.find_all(f"{log.field('MOpe1')} {log.field('MOpe2')}")
    return list(dict.fromkeys(map(call.base, named)))


def claimed_score(log: Log) -> int | None:
    for key in ("CToSc", "CQSOP", "CLAIMED-SCORE"):
        digits = re.sub(r"[.,' ](?=[0-9]{3}\b)", "", log.field(key))
        if re.fullmatch("[0-9]{1,12}", digits) and int(digits):
            return int(digits)
    return None


def days(text: str) -> list[date | None]:
    """Reads the days in TDate, with None for one that is no date."""
    return [_day(part) for part in re.split(r"[;,\s]+|(?<=[0-9]{6})[-/:]", text) if part.strip("-")]


def _day(text: str) -> date | None:
    match = re.fullmatch(r"([0-9]{4}|[0-9]{2}(?=[0-9]{4}$))[-/.]?([0-9]{2})[-/.]?([0-9]{2})", text)
    if not match:
        return None
    year, month, day = map(int, match.groups())
    try:
        return date(year if year > 99 else 2000 + year, month, day)
    except ValueError:
        return None


def asks_for_control(log: Log, book: Rulebook) -> bool:
    """§12d: tells whether PSect asks for the log to be a control log."""
    return re.sub("[^A-Z]", "", log.field("PSect").upper()) in book.logs.control_words


def named_category(text: str, book: Rulebook) -> Category | None:
    """§4: finds the category whose code starts PSect, on any band.

    `1`, `lp` and `01 - Singolo` all name one.
    """
    words = text.upper()
    match = re.match(r"[0-9A-Z]+", words)
    return book.category(match[0].zfill(2)) if match and not _SIX_HOURS.match(words) else None


def meant_category(log: Log, book: Rulebook) -> Category | None:
    """§4: finds the category that a wrong PSect evidently means on the log's band."""
    words = log.field("PSect").upper()
    other = named_category(words, book)
    choices = book.categories_on(log.band)
    if other.six_hours if other else _SIX_HOURS.search(words):
        return next((choice for choice in choices if choice.six_hours), None)
    crew = (
        other.operators
        if other
        else "single"
        if _SINGLE.search(words)
        else "multi"
        if _MULTI.search(words)
        else None
    )
    fitting = [choice for choice in choices if choice.operators == crew]
    power = watts(log.field("SPowe"))
    if _LOW_POWER.search(words) and power is not None:
        fitting = [choice for choice in fitting if choice.max_watts and power <= choice.max_watts] or fitting
    return next(iter(fitting), None)
