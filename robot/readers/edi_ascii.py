"""Text in the 7-bit character set of REG1TEST."""

import re
import unicodedata

# What Unicode's decomposition leaves outside ASCII, or spells badly.
_SPELLINGS = {
    "'": "‘’‚‛′´ʼ",
    '"': "“”„‟″«»",
    "-": "‐‑‒–—―−",
    "/": "⁄∕÷",
    "x": "×✕",
    ".": "·•",
    "": "®™©",
    "+/-": "±",
    "deg": "°",
    "EUR": "€",
    "u": "µμ",
    "lambda": "λ",
    "ohm": "\u2126\u03a9",
    "ss": "ß",
    **dict(zip(("AE", "ae", "OE", "oe", "Th", "th"), "ÆæŒœÞþ", strict=True)),
    **{"O": "Ø∅⌀", "o": "ø", "D": "ĐÐ", "d": "đð", "L": "Ł", "l": "ł", "i": "ı"},
}
_TABLE = {ord(mark): spelling for spelling, marks in _SPELLINGS.items() for mark in marks}
_SLASHED_ZERO = re.compile(r"(?<=[A-Z0-9])[Ø∅](?![a-z])")
_FRACTION = re.compile(r"(?<=\d)(?=[¼-¾⅐-⅞])")


def transliterate(text: str) -> str:
    """Spells text in printable ASCII, on one line. A character with no such spelling becomes `?`."""
    text = _FRACTION.sub(" ", _SLASHED_ZERO.sub("0", text))
    parts = unicodedata.normalize("NFKD", text.translate(_TABLE)).translate(_TABLE)
    visible = "".join(part for part in parts if unicodedata.category(part) not in ("Mn", "Cf"))
    return re.sub(r"[^ -~]", "?", " ".join(visible.split()))
