"""What one cell leaves open and the rest of its column settles."""

import re
from collections.abc import Sequence

from robot.readers.table import cells
from robot.readers.table.columns import plain_name

_ONLY_MHZ = frozenset({"3.5", "3,5", "7", "14", "18", "21", "24", "28"})
_ONLY_METRES = frozenset({"160", "80", "60", "40", "30", "20", "17", "15", "12"})


def month_first(dates: Sequence[str]) -> int | None:
    """The first date such as 9/13/26, in a column that has none such as 13/9/26."""
    figures = [cells.day_and_month(text) or (0, 0) for text in dates]
    if any(first > 12 >= second for first, second in figures):
        return None
    return next((n for n, (first, second) in enumerate(figures) if 0 < first <= 12 < second <= 31), None)


def spell_out(kind: str, heading: str, texts: set[str]) -> dict[str, str]:
    """Plainer spellings for the texts of a column that need their context."""
    if kind == "time":
        return _times(texts)
    if kind == "band":
        return _bands(heading, texts)
    if kind == "report":
        # A digital mode's +05 is the number 5 to Excel; and a contest's report may bring its serial.
        with_serial = {
            text: m[1] for text in texts if (m := re.fullmatch(r"([1-5]\d\d?)(?:[ /-]\d{3,4}|\d{3})", text))
        }
        return with_serial | {text: f"+{text:0>2}" for text in texts if re.fullmatch(r"0?\d|[12]0", text)}
    return {}


def _times(texts: set[str]) -> dict[str, str]:
    """Among 1405s, 5 is 00:05. Among 14.05s, 14 is 14:00. Among fractions of a day, 0.75 is 18:00."""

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
    """A bare 10 is 10 m, unless the heading names a unit or the other bands are in MHz."""
    words = plain_name(heading).split()
    bare = [text for text in texts if re.fullmatch(r"\d+(?:[.,]\d+)?", text)]
    unit = next((word for word in words if word in ("ghz", "mhz", "khz")), None)
    if unit is None and texts & _ONLY_MHZ - {"24"} and not texts & _ONLY_METRES:
        unit = "mhz"
    if unit is None:
        return {}
    spelt = {text: f"{text} {unit}" for text in bare if text not in _ONLY_METRES}
    return {text: fuller for text, fuller in spelt.items() if cells.parse_band(fuller)}
