"""The technical sheet of a ScarponRadio outing, from a mail's text or the cells of a form."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any

from robot.basics import plain
from robot.readers import outing_values as values
from robot.readers import table
from rules.radio import band, call
from rules.scarpon.outing import Sheet

TEAM_LABELS = ("gruppo", "nome gruppo", "team", "nome team", "team name", "squadra", "group")
OPERATOR_LABELS = (
    "operatore", "operatori", "operator", "operators", "op", "nominativo", "nominativi", "call", "calls",
    "callsign", "componenti", "membri", "members", "partecipanti", "om",
)  # fmt: skip
_LABELS = {
    "team": TEAM_LABELS,
    "day": ("data", "data uscita", "giorno", "date", "day", "outing date"),
    "locator": ("locatore", "locator", "loc", "wwl", "ww locator", "ww loc", "qth locator", "grid"),
    "place": ("località", "luogo", "cima", "qth", "place", "location", "summit"),
    "category": ("categoria", "cat", "category"),
    "altitude": ("quota", "quota slm", "quota m", "altitudine", "altezza", "altitude", "height", "elevation"),
    "walk": (
        "cammino", "camminata", "tempo cammino", "minuti cammino", "durata cammino", "tempo a piedi",
        "minuti a piedi", "percorso a piedi", "a piedi", "walk", "walking", "walking time", "on foot",
    ),
    "contest": ("contest", "gara", "durante un contest"),
    "overnight": ("pernottamento", "overnight"),
    "operators": OPERATOR_LABELS,
}  # fmt: skip
_PASTED_LOG = re.compile(
    r"^\W{0,4}(?:START-OF-LOG|\[REG1TEST).*?(?:^\W{0,4}(?:END-OF-LOG|\[END)|\Z)", re.I | re.M | re.S
)
_FORWARDED_HEADERS = re.compile(
    r"^(?:Da|From): .*\n(?:(?:Data|Date|Inviato|Sent|Oggetto|Subject|A|To|Cc): .*\n)*?"
    r"(?:(?:Data|Date): .*\d:\d\d.*\n)",
    re.M,
)
_BAND = r"\d{1,5}(?:[.,]\d{1,3})?(?: ?(?:[mg]hz|metri|mt|[cm]?m)\b)?"
_CLAIM = re.compile(rf"(?<![\w.])({_BAND})\)? ?(?:\(km\))?(?:\s*[:=\t-]|\s)[ :=]*(.*)")
_NEXT_CLAIM = re.compile(rf"(?:[;,/]| -) (?={_BAND}[:= ]+\d)|;")
_FAREWELL = re.compile(
    r"^(?:-- ?$|(?:(?:grazie|ciao|e|cordiali|distinti|tnx|thanks|best|kind|vy),? ){0,3}"
    r"(?:73s?|saluti|regards)\b(?![;\t]))",
    re.I | re.M,
)
_NOT_IN_A_SIGNATURE = frozenset({"day", "category", "altitude", "walk", "contest", "overnight"})
_LONGEST_TEXT = 200_000


def _calls(text: str) -> tuple[str, ...] | None:
    return tuple(dict.fromkeys(map(call.base, call.find_all(text)))) or None


def _words(text: str) -> str | None:
    return plain.line(text, 80) if any(map(str.isalnum, text)) else None


_READERS: Mapping[str, Callable[[str], Any]] = {
    "team": _words,
    "day": values.day,
    "locator": values.locator,
    "place": _words,
    "category": values.category,
    "altitude": values.metres,
    "walk": values.minutes,
    "contest": values.in_contest,
    "overnight": values.yes_or_no,
    "operators": _calls,
}


def read(*texts: str) -> Sheet:
    """Reads an outing's sheet. Where two texts give a line, the first that can be understood counts."""
    understood: dict[str, Any] = {}
    unread: dict[str, str] = {}
    qrb: dict[str, int] = {}
    for text in map(_without_look_alikes, texts):
        for name, typed in table.read_form(text, _LABELS).items():
            if (value := _READERS[name](typed[:200])) is not None:
                understood.setdefault(name, value)
            elif any(map(str.isalnum, typed)):
                unread.setdefault(name, plain.line(typed, 80))
        for on_band, km, typed in _claims(text):
            if on_band is not None and km is not None:
                qrb.setdefault(on_band, km)
            else:
                unread.setdefault("qrb", plain.line(typed, 80))
    return Sheet(**understood, qrb=qrb, unread={k: v for k, v in unread.items() if k not in understood})


def bare_answer(name: str, text: str) -> Sheet:
    """Reads a reply that starts with the one value that was asked for, without its label."""
    first = text.strip().partition("\n")[0]
    is_telling = name != "walk" or any(map(str.isdigit, first))
    value = _READERS[name](first) if is_telling and 0 < len(first.split()) <= 4 else None
    return Sheet() if value is None else Sheet(**{name: value})


def _without_look_alikes(text: str) -> str:
    """Drops what only looks like lines of the sheet.

    A pasted log has a CONTEST line of its own, a forwarded mail a date, and a signature a locator.
    """
    text = _FORWARDED_HEADERS.sub("", _PASTED_LOG.sub("", text[:_LONGEST_TEXT].replace("\r\n", "\n")))
    for farewell in islice(_FAREWELL.finditer(text), 5):
        below = text[farewell.start() :]
        if _NOT_IN_A_SIGNATURE.isdisjoint(table.read_form(below, _LABELS)) and "qrb" not in below.lower():
            return text[: farewell.start()]
    return text


def _claims(text: str) -> Iterator[tuple[str | None, int | None, str]]:
    """Reads each QRB claim as band, kilometres and the words.

    For example `QRB 2m: 312`, `QRB 144 MHz = 312 km`, `QRB: 2m 312, 70cm 120`.
    """
    for line in text.replace("\xa0", " ").lower().splitlines():
        if line.lstrip().startswith(">") or not re.search(
            r"^\W*(?:\w+ )?qrb|[:=\t].*\bqrb.{0,20}[:=\t]", line[:500]
        ):
            continue
        for rest in re.split(r"\bqrb", line[:500])[1:]:
            for piece in _NEXT_CLAIM.split(rest.lstrip(";")) if rest.lstrip()[:1] == ":" else [rest]:
                if claim := _claim(piece.replace(";", "\t")):
                    yield *claim, f"QRB {piece.strip()}"


def _claim(piece: str) -> tuple[str | None, int | None] | None:
    """Reads a claim's band and kilometres; None for a line of the form that was left blank."""
    if bare := re.fullmatch(r"[a-z() ]*[:=\t ]\s*(?:km )?([\d.,]+) ?(?:km)?\s*", piece):
        return "", values.kilometres(bare[1])
    match = _CLAIM.search(piece + " ")
    if not match:
        return (None, None) if re.search(r"\d", piece) else None
    typed = match[2].strip(" \t").split("\t")[0]
    if not re.search(r"\d", typed) or typed.startswith("("):
        return None
    return _band(match[1]), values.kilometres(typed)


def _band(text: str) -> str | None:
    return {"70": "70cm", "23": "23cm", "13": "13cm"}.get(text) or band.parse(text, bare_metres=True)
