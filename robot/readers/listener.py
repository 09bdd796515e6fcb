"""Finds a listener's identifier and locator in a sheet's title, a subject or a mail's text."""

import re
from collections.abc import Iterable

from robot.readers import table
from robot.readers.table.cells import parse_locator
from rules.radio import call

_LABELS = {
    "listener": (
        "swl", "nominativo swl", "identificativo", "identificativo swl", "sigla", "sigla swl", "stazione swl",
        "swl call", "swl id", "ascoltatore", "listener", "identifier", "swl identifier", "id",
    ),
    "locator": (
        "locatore", "locator", "loc", "wwl", "ww locator", "qth locator", "mio locatore", "my locator",
        "locatore swl", "swl locator", "grid",
    ),
}  # fmt: skip
_ITALIAN = r"(I[A-Z]?\d)(?: ?[-/_] ?| )(\d{1,6})(?:(?: ?[-/_] ?| (?=[A-Z]{2}$))?([A-Z]{2}))?"
_FOREIGN = r"[A-Z0-9]{1,4}-[A-Z0-9]{2,7}(?:[/-][A-Z0-9]{1,6})?|[A-Z]{1,3}\d[A-Z0-9]{2,6}"
# With no label, only forms that no radio, date or reference has: I5-123/FI and OK1-12345, but not IC-9700.
_UNLABELLED = re.compile(
    r"(?<![A-Z0-9])(?:I[A-Z]?\d ?[-/_] ?\d{1,6}(?:[-/_]?[A-Z]{2})?|I[A-Z]?\d \d{1,6} ?/ ?[A-Z]{2}"
    r"|[A-Z]{1,2}\d-\d{3,6}|(?<=SWL )[A-Z]{1,3}-\d{3,6})(?![A-Z0-9])"
)
_LOCATOR = re.compile(r"(?<![A-Z0-9])[A-R]{2}\d\d[A-X]{2}(?![A-Z0-9])")
_LONGEST_TEXT = 20_000


def parse(text: str) -> str:
    """Gives an identifier in its standard form, as `I5-123/FI` for `i5 123 fi`; empty if it is none.

    Abroad some look like calls. An Italian call is a transmitting licence, and no identifier.
    """
    word = " ".join(text.upper().replace("Ø", "0").replace("–", "-").split()).removeprefix("SWL ").strip(".")
    if match := re.fullmatch(_ITALIAN, word):
        return f"{match[1]}-{match[2]}" + (f"/{match[3]}" if match[3] else "")
    if not re.fullmatch(_FOREIGN, word) or parse_locator(word) or not re.match(r"\d?[A-Z].*\d", word):
        return ""
    return "" if call.is_valid(word) and call.is_italian(word) else word


def identifier(texts: Iterable[str], *, labelled_only: bool = False) -> str:
    """Finds the identifier from the first text that has one under a label, or names just one."""
    for text in (text[:_LONGEST_TEXT] for text in texts):
        if stated := parse(table.read_form(text, _LABELS).get("listener", "")):
            return stated
        words = _UNLABELLED.findall(text.upper().replace("Ø", "0").replace("–", "-"))
        found = sorted(set(filter(None, map(parse, words))), key=len)
        if len({stem(name) for name in found}) == 1 and not labelled_only:
            return found[-1]
    return ""


def locator(texts: Iterable[str], *, labelled_only: bool = False) -> str:
    """Finds the locator from the first text that has one under a label, or names just one."""
    for text in (text[:_LONGEST_TEXT] for text in texts):
        labelled = table.read_form(text, _LABELS).get("locator", "")
        if stated := parse_locator(labelled) or parse_locator(labelled.partition(" ")[0].strip(".,")):
            return stated
        lines = (line for line in text.upper().splitlines() if not re.search(r"\b(?:O?DX|QRB)\b", line))
        found = set(_LOCATOR.findall("\n".join(lines)))
        if len(found) == 1 and not labelled_only:
            return str(found.pop())
    return ""


def stem(name: str) -> str:
    """Drops the province, which people leave out: `I5-123` is the same listener as `I5-123/FI`."""
    return name.partition("/")[0]
