"""A ScarponRadio registration as people type it in a mail."""

import re
from collections.abc import Sequence

from robot.basics import plain
from robot.readers import outing_values, table
from robot.readers.outing_sheet import OPERATOR_LABELS, TEAM_LABELS
from rules.radio import call
from rules.scarpon.teams import NO_SECTION, Form
from rules.sections import Sections
from rules.spelling import plain_words

_MOST_LINES = 100
_SECTION_LABELS = ("sezione", "sezioni", "sezione ari", "sezioni ari", "section", "sections", "ari section")
_CONSENT_LABELS = (
    "consenso", "consenso immagini", "consenso foto", "consenso alla pubblicazione", "autorizzazione",
    "autorizzazione immagini", "liberatoria", "consent", "picture consent", "photo consent",
)  # fmt: skip
_LONG_CONSENT_LABEL = re.compile(
    r"^[ *-]*(?:consen[st]o?|autorizz\w+|liberatoria|pubblicazione) [^:=?\t;\n]{1,80}[:=?]+", re.I | re.M
)
_NUMBERS = ("", " 1", " 2", " 3", " 4", " 5")
_LABELS = {
    "team": TEAM_LABELS,
    "consent": _CONSENT_LABELS,
    "calls": [label + number for label in (*OPERATOR_LABELS, "componente", "member") for number in _NUMBERS],
    "sections": [label + number for label in _SECTION_LABELS for number in _NUMBERS],
}
_NONE = re.compile(r"\b(?:nessuna|none|no|non (?:socio|iscritto|ari)|not a member|non-?member|esterno)\b")


def read(*texts: str) -> Form:
    """Reads a registration form. Where two texts give a line, the first counts."""
    lines: dict[str, str] = {}
    members: dict[str, str] = {}
    for text in (_LONG_CONSENT_LABEL.sub("Consenso:", text) for text in reversed(texts)):
        lines |= (found := table.read_form(text, _LABELS))
        members = _all_members(text) if "calls" in found else members
    return Form(
        plain.line(lines["team"], 100) if "team" in lines else None,
        members or None,
        lines.get("sections") if not any(members.values()) else None,
        outing_values.yes_or_no(lines["consent"]) if "consent" in lines else None,
    )


def _all_members(text: str) -> dict[str, str]:
    """Reads the members line by line, since a label may be repeated.

    A section's line is about the operator just above.
    """
    members: dict[str, str] = {}
    latest: list[str] = []
    for line in text.splitlines()[:_MOST_LINES]:
        for key, value in table.read_form(line, _LABELS).items():
            if key == "calls" and (found := _members(value)):
                members, latest = members | found, list(found)
            elif (
                key == "sections"
                and len(latest) == 1
                and not re.search("[,;]", value)
                and not _members(value)
            ):
                members[latest.pop()] = value
    return members


def _members(line: str) -> dict[str, str]:
    """Reads each call and the words up to the next, as in `IN3AAA (Trento), IN3BBB/P 3803`."""
    members: dict[str, str] = {}
    current = ""
    for word in re.findall(r"[\w/'’]+", line[:500]):
        if signs := call.find_all(word):
            members[current := call.base(signs[0])] = ""
        elif current:
            members[current] = f"{members[current]} {word}".strip()
    return members


def typed_sections(form: Form) -> dict[str, str]:
    """Gives for each call the words that should name its section."""
    members = form.members or {}
    if by_call := _members(form.sections or ""):
        return {sign: by_call.get(sign) or beside for sign, beside in members.items()}
    listed: Sequence[str] = [
        s.strip() for s in re.split(r"[,;]| e | and | - ", form.sections or "") if s.strip()
    ]
    if len(listed) == 1 and re.fullmatch(r"(?:(?:[A-Za-z]\d\d|\d{4})(?: +|$))+", listed[0]):
        listed = listed[0].split()
    if len(listed) == 1:
        listed = [listed[0]] * len(members)
    if len(listed) != len(members):
        return members
    return dict(zip(members, listed, strict=True))


def section(text: str, known: Sections) -> str | None:
    """Gives the ASC of the section that a text names by code or by town, or NO_SECTION; else None."""
    if found := known.find(text):
        return found.asc
    words = f" {_words(text)} "
    towns = [
        (town, one) for one in known for name in one.name.split("/") if f" {(town := _words(name))} " in words
    ]
    if towns:
        return max(towns, key=lambda pair: (words.rindex(pair[0]) + len(pair[0]), len(pair[0])))[1].asc
    return NO_SECTION if _NONE.search(words) else None


def _words(text: str) -> str:
    return " ".join(plain_words(text))
