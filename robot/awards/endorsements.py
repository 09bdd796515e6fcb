"""The endorsement that an applicant asks for (ASC Award, point 15)."""

import re
from collections.abc import Sequence

from rules.awards.book import SectionsAward
from rules.radio import band
from rules.spelling import fold

MIXED = ""
_MODES = {
    "phone": r"fonia|phone|ssb",
    "cw": r"cw|telegrafia",
    "digital": r"digitale|digitali|digital|digi|rtty|psk|ft8",
    "satellite": r"satellite|satelliti|sat|eme",
    MIXED: r"base|misto|mixed|mix|nessuno|none|senza endorsement|no endorsement|no$",
}
_BAND = re.compile(r"(?<![\w.,])\d{1,3}(?:[.,]\d)? ?(?:metri|meters?|metres?|mt|mhz|cm|m)\b")
_CHOSEN = re.compile(r"\b(?:endorse?ment|versione?)[^\S\n]*[:=]?((?:[ _\t]+[^\s_]+){1,3})", re.IGNORECASE)


def find(
    book: SectionsAward, label: str, texts: Sequence[str], about: Sequence[str], known: str | None
) -> str | None:
    """Finds the endorsement asked for. Gives None for one that the award lacks, or for several at once.

    `label` is a form's field, `texts` start with the subject, and `about` are sentences on the award.
    """
    if label.strip(" -/"):
        return _only(book, _named(f"{label}m" if label.isdigit() else label))
    subject = _named(texts[0])
    chosen = {name for text in texts for words in _CHOSEN.findall(text) for name in _named(words)} - {MIXED}
    if MIXED in subject:
        return MIXED
    if subject or chosen:
        return _only(book, subject or chosen)
    for found in filter(None, map(_named, about)):
        return _only(book, found) if len(found) == 1 else MIXED
    return None if "endors" in texts[0].lower() else known


def _named(text: str) -> set[str]:
    words = fold(text).replace("_", " ").strip()
    found = {name for name, pattern in _MODES.items() if re.search(rf"\b(?:{pattern})\b", words)}
    return found | {name for written in _BAND.findall(words) if (name := band.parse(written))}


def _only(book: SectionsAward, found: set[str]) -> str | None:
    return next(iter(found)) if len(found) == 1 and found <= {MIXED, *book.endorsements} else None
