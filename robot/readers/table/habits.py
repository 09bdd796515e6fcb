"""What one cell leaves open and the rest of its column settles."""

import re
from collections.abc import Iterable, Sequence

from robot.readers.table import cells
from robot.readers.table.columns import plain_name

_ONLY_MHZ = frozenset({"3.5", "3,5", "7", "14", "18", "21", "24", "28"})
_ONLY_METRES = frozenset({"160", "80", "60", "40", "30", "20", "17", "15", "12"})
_VHF_IN_MHZ = frozenset({"50", "144", "145", "430", "432", "1296"})
_PROOF_OF_MONTH_FIRST = 3
_EXCHANGE = re.compile(r"([1-5]\d\d?)(?:[ /-]+\d{3,4}|\d{3})?(?:[ /-]*[a-rA-R]{2}\d\d[a-xA-X]{2})?")


def doubtful_date(dates: Sequence[str]) -> int | None:
    """Finds the first date such as 9/13/26, in a column that has too few to tell a custom from a slip."""
    days = _month_first(dates)
    if not 0 < len(days) < _PROOF_OF_MONTH_FIRST:
        return None
    return next(n for n, text in enumerate(dates) if cells.day_and_month(text) in days)


def _month_first(dates: Iterable[str]) -> set[tuple[int, int]]:
    """Finds the days such as 9/13/26, in a column that has none such as 13/9/26."""
    figures = set(filter(None, map(cells.day_and_month, dates)))
    if any(first > 12 >= second for first, second in figures):
        return set()
    return {(first, second) for first, second in figures if 0 < first <= 12 < second <= 31}


def spell_out(kind: str, heading: str, texts: set[str]) -> dict[str, str]:
    """Gives plainer spellings for the texts of a column that need their context."""
    if kind == "date":
        return _dates(texts)
    if kind == "time":
        return _times(texts)
    if kind == "band":
        return _bands(heading, texts)
    if kind == "report":
        # A digital mode's +05 is the number 5 to Excel; and a contest's report may bring the whole exchange.
        exchanges = {text: m[1] for text in texts if (m := _EXCHANGE.fullmatch(text))}
        return exchanges | {text: f"+{text:0>2}" for text in texts if re.fullmatch(r"0?\d|[12]0", text)}
    return {}


def _dates(texts: set[str]) -> dict[str, str]:
    """Respells dates that are broken or have the month first.

    A narrow cell of a PDF breaks a date anywhere, as in `05/03/2 014`. Americans put the month first.
    """
    whole = {text: text if cells.parse_date(text) else _unbroken(text) for text in texts}
    if len(_month_first(whole.values())) < _PROOF_OF_MONTH_FIRST:
        return whole
    return {text: cells.month_and_day_swapped(day) for text, day in whole.items()}


def _unbroken(text: str) -> str:
    joined = text.replace(" ", "")
    return joined if re.fullmatch(r"\d\d?([-/.])\d\d?\1(?:19|20)\d\d|\d{4}-\d\d-\d\d", joined) else text


def _times(texts: set[str]) -> dict[str, str]:
    """Respells short times by the rest of their column.

    Among 1405s, 5 is 00:05. Among 14.05s, 14 is 14:00. Among fractions of a day, 0.75 is 18:00.
    """

    def some(pattern: str) -> list[str]:
        return [text for text in texts if re.fullmatch(pattern, text)]

    if some(r"0[.,]\d{3,}"):
        return {text: f"0.{text[2:]:0<3}" for text in some(r"0|0[.,]\d\d?")}
    if some(r"\d{6}") and not some(r"\d\d?[.,:].*|0\d{3}"):
        return {text: text.zfill(6) for text in some(r"\d{5}")}
    has_points, has_digits = some(r"\d\d?[.,]\d\d?"), some(r"\d{3,4}")
    if has_points and not has_digits:
        return {text: f"{text}:00" for text in some(r"\d\d?")}
    if has_digits and not has_points:
        return {text: text.zfill(4) for text in some(r"\d\d?")}
    return {}


def _bands(heading: str, texts: set[str]) -> dict[str, str]:
    """Gives bare bands their unit.

    A bare 10 is 10 m and 70 is 70 cm, unless the heading names a unit or the other bands are in MHz.
    """
    words = plain_name(heading).split()
    bare = [text for text in texts if re.fullmatch(r"\d+(?:[.,]\d+)?", text)]
    unit = next((word for word in words if word in ("ghz", "mhz", "khz")), None)
    if unit is None and texts & _ONLY_MHZ - {"24"} and not texts & _ONLY_METRES:
        unit = "mhz"
    if unit is None:
        return {text: f"{text}cm" for text in ("13", "23", *(() if texts & _VHF_IN_MHZ else ("70",)))}
    spelt = {text: f"{text} {unit}" for text in bare if text not in _ONLY_METRES}
    return {text: fuller for text, fuller in spelt.items() if cells.parse_band(fuller)}
