"""Which lines of a reply are quoted, and which the mail program added."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from robot.readers.html_text import OUTLOOK_RULE

_VERB = re.compile(
    r"\b(?:(?:ha|hai|hanno) scritto|scrive|scrisse|wrote|writes|a écrit|escribió|napisa[lł]\S{0,3}"
    r"|schrieb\b.{0,200}|(?:ha scritto il|wrote on) .{0,20}\d.{0,20}) ?:$",
    re.IGNORECASE,
)
_DATED = re.compile(
    r"(?:(?:il giorno|in data|il|on|am|le|el|dne) )?(?:[^\W\d]{2,10}\.?,? ){0,2}"
    r"\d{1,4}(?:[/.-]\d{1,2}[/.-]\d{1,4}|\.?,? (?:de )?[^\W\d]{3,10}\.?,? (?:de )?\d\d|, \d{4})",
    re.IGNORECASE,
)
_SENDER_FIRST = re.compile(r"[^<=]{1,60} <[^\s<>@]{1,64}@[^\s<>]{1,100}> \w")
_SEPARATOR = re.compile(
    r"(?:-{2,30} ?)?(?:messaggio (?:originale|inoltrato)|original message|forwarded message"
    r"|ursprüngliche nachricht|message d'origine|mensaje original) ?(?:--|:?$)"
    r"|(?:inizio messaggio inoltrato|begin forwarded message):",
    re.IGNORECASE,
)
_FROM_FIELD = re.compile(r"\*?(?:da|from|von|de|od|van|mittente) ?:", re.IGNORECASE)
_OTHER_FIELD = re.compile(
    r"\*?(?:inviat[oa]|data|a|cc|ogg(?:etto)?|sent|date|to|subject|reply-to|rispondi a"
    r"|gesendet|datum|an|betreff|envoyé|à|objet|enviado(?: el)?|para|asunto) ?:",
    re.IGNORECASE,
)
_ANY_FIELD = re.compile(r"\*?\w{1,20} ?:")
_RULE = re.compile(r"[_-]{8,}")
_TELLING_FIELD = re.compile(
    r"\*?(?:inviat[oa]|sent|gesendet|envoyé|enviado|ogg|subject|betreff)", re.IGNORECASE
)
_ADVERTISEMENT = re.compile(
    r"(?:(?:messaggio )?inviat[oa] (?:da |dal |dall['’] ?|dall[ao] |con |tramite )"
    r"|sent (?:from|with|via|using) )"
    r"(?:\S+ ){0,2}?(?:mi[oa]|my|iphone|ipad|android|smartphone|telefono|cellulare|tablet|samsung|galaxy"
    r"|huawei|xiaomi|blackberry|outlook|posta|\w{0,8}mail|libero|virgilio|tiscali|tim|yahoo|windows|app"
    r"|proton)\b"
    r"[^,?=]{0,40}$"
    r"|von meinem .{1,40} gesendet|(?:envoyé de mon|enviado desde mi|trimis de pe|poslano [sz]) [^,?=]{1,40}$"
    r"|(?:ottieni|scarica|get) (?:outlook|bluemail) (?:per|for) "
    r"|(?:mail priva di virus|privo di virus|virus-free)\b",
    re.IGNORECASE,
)
_LINK = re.compile(r"<https?://[^<>]*>")
_ADDRESS_AFTER_TIME = re.compile(r"\d:\d\d.{0,40} (?:da|from) .{0,80}@")
_PGP_PREAMBLE = re.compile(r"-----BEGIN PGP SIGNED MESSAGE-----|Hash: SHA\d+$")
_SIGNATURE_STARTS = ("--", "-----BEGIN PGP SIGNATURE-----")
_LONGEST_LINE = 500
_ATTRIBUTION_LINES = 4
_WRAPPING_WIDTH = 70
FULL_LINE = 55
LINES_STUDIED = 5000
"""Further down, only `>` marks a quote: so long a text is a pasted log, and no answer."""


class Kind(Enum):
    TYPED = auto()
    QUOTED = auto()
    SPILLED = auto()
    """No mark, but right under a full quoted line: it may be the end of that line, wrapped once more."""
    ADDED = auto()
    """An attribution or a signature."""
    OPENS_UNMARKED = auto()
    """The attribution above a quote that has no marks, and so no visible end."""
    UNMARKED = auto()


def classify(text_lines: Sequence[str]) -> list[Kind]:
    """Gives the kind of each line."""
    lines = [line[:_LONGEST_LINE].strip() for line in text_lines]
    kinds: list[Kind] = []
    in_signature = False
    while (index := len(kinds)) < len(lines):
        line = lines[index]
        if not line:
            kinds.append(Kind.ADDED if in_signature else Kind.TYPED)
        elif line.startswith(">"):
            kinds.append(Kind.QUOTED)
            in_signature = False
        elif index >= LINES_STUDIED:
            kinds.append(Kind.ADDED if in_signature else Kind.TYPED)
        elif length := _attribution_length(lines, index):
            if not _marked_quote_follows(lines, index + length):
                rest = len(lines) - index - length
                return kinds + [Kind.OPENS_UNMARKED] * length + [Kind.UNMARKED] * rest
            kinds += [Kind.ADDED] * length
        elif _is_spilled(lines, index):
            kinds.append(Kind.SPILLED)
        else:
            in_signature = in_signature or line in _SIGNATURE_STARTS
            kinds.append(Kind.ADDED if in_signature or _is_added(line) else Kind.TYPED)
    return kinds


def _is_added(line: str) -> bool:
    return bool(
        _ADVERTISEMENT.match(_LINK.sub("", line)) or _PGP_PREAMBLE.match(line) or _RULE.fullmatch(line)
    )


def _attribution_length(lines: Sequence[str], index: int) -> int:
    """Counts the lines from here that introduce a quote; 0 if they do not."""
    line = lines[index]
    if _SEPARATOR.match(line) or (line == OUTLOOK_RULE and _ANY_FIELD.match(_next_line(lines, index + 1))):
        return 1 + _header_length(lines, index + 1)
    if _starts_header(lines, index):
        return _header_length(lines, index)
    if line.endswith(":"):
        names_the_quoted = "@" in line and (
            _marked_quote_follows(lines, index + 1) or _ADDRESS_AFTER_TIME.search(line)
        )
        if names_the_quoted or _VERB.search(line):
            return 1
    may_be_wrapped = _DATED.match(line) or _SENDER_FIRST.match(line) or line.endswith(" <")
    return _wrapped_attribution_length(lines, index) if may_be_wrapped else 0


def _wrapped_attribution_length(lines: Sequence[str], index: int) -> int:
    """Counts the lines of a wrapped attribution.

    Gmail wraps `Il giorno ... ha scritto:` anywhere, even before the `>` that ends the address.
    """
    joined = ""
    for count, line in enumerate(lines[index : index + _ATTRIBUTION_LINES], start=1):
        if not line or (count > 1 and _DATED.match(line)):
            break
        joined += " " + line
        names_the_quoted = "@" in joined and _marked_quote_follows(lines, index + count)
        if joined.endswith(":") and (
            joined[-2] == ">" or "@" in line or names_the_quoted or _VERB.search(joined)
        ):
            return count
    return 0


def _starts_header(lines: Sequence[str], index: int) -> bool:
    """Says whether Outlook's `Da: ... Inviato: ...` starts here, not a form with `Da:` and `Data:`."""
    if _TELLING_FIELD.match(lines[index]) and _OTHER_FIELD.match(lines[index]):
        return bool(_FROM_FIELD.match(_next_line(lines, index + 1)))  # GMX puts the date first
    if not _FROM_FIELD.match(lines[index]):
        return False
    fields = [line for line in lines[index + 1 : index + 9] if _OTHER_FIELD.match(line)]
    return "@" in lines[index] or any(_TELLING_FIELD.match(field) for field in fields)


def _header_length(lines: Sequence[str], index: int) -> int:
    """Counts the lines up to the last of the fields that follow each other from here."""
    length = 0
    for count, line in enumerate(lines[index : index + 16], start=1):
        if _FROM_FIELD.match(line) or _OTHER_FIELD.match(line):
            length = count
        elif line:
            break
    return length


def _next_line(lines: Sequence[str], index: int) -> str:
    return next((line for line in lines[index : index + 10] if line), "")


def _marked_quote_follows(lines: Sequence[str], index: int) -> bool:
    return _next_line(lines, index).startswith(">")


def _is_spilled(lines: Sequence[str], index: int) -> bool:
    if not 0 < index < len(lines) - 1:
        return False
    above, line, below = lines[index - 1 : index + 2]
    is_between_quotes = above.startswith(">") and below.startswith(">")
    first_word = line.partition(" ")[0]
    return is_between_quotes and len(above) >= FULL_LINE and len(above) + len(first_word) >= _WRAPPING_WIDTH
