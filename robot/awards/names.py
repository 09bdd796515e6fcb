"""The applicant's name, for the diploma. A doubtful one is left out: the answer then asks for it."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise, takewhile

from rules.spelling import fold


def _set_of(words: str) -> frozenset[str]:
    return frozenset(words.split())


_WORD = re.compile(r"[^\W\d_]+(?:['’.-][^\W\d_]*)*")
_PARTICLES = _set_of("da dal dalla de degli dei del della den der di do dos du la le lo ten van von")
_NOT_NAMES = _set_of(
    """allegato allego anni applicant application ari asc ascolti auguri award base best buon buona buonasera
    buone cari distinti good happy kind merry piazza via
    buongiorno call callsign caro chiedo ciao claim cordiali cw dear digital digitale diploma domanda
    ecco elenco endorsement estratto extract fonia for from fw fwd gcr gentile grazie hello hi honor
    invio list lista log manager many mille misto mixed modulo my no nome nominativo ok om op per
    perfetto phone please qsl qso radio re regards request richiesta roll saluti salve sasc satellite
    sezione sezioni si sono ssb station stazione super swl thank thanks tnx years yes you"""
)
_INTRODUCTION = re.compile(
    r"\b(?:mi chiamo|il mio nome è|my name is|sottoscritt[oa]|sono|i am|this is)[ ,]+(.*)", re.IGNORECASE
)
_FAREWELL = re.compile(r"\b(?:73s?|saluti|regards|cordialmente|sincerely)\b\W*(?:d[ae] )?", re.IGNORECASE)


def labelled(form: Mapping[str, str]) -> str:
    """Takes what stands after `Nome:` as it is, less a call."""
    written = " ".join(form[key] for key in ("name", "surname") if key in form)
    words = re.split(r"\b(?:nominativo|call(?:sign)?)\b", written, flags=re.IGNORECASE)[0].split()
    return " ".join(word for word in words if not any(map(str.isdigit, word))).strip(" ,;-")


def find(texts: Sequence[str], sign: str) -> str:
    """Finds the name after `mi chiamo` and the like, or beside the call; else in a signature."""
    for line in (line for text in texts for line in text.splitlines()):
        if (introduced := _INTRODUCTION.search(line)) and (name := _name_at_start(_words(introduced[1]))):
            return name
        if sign and sign in line.upper():
            before, after = re.split(re.escape(sign), f"{line} {sign}", maxsplit=2, flags=re.IGNORECASE)[:2]
            backwards = _name_at_start(_words(before)[::-1])
            if name := _name_at_start(_words(after)) or " ".join(backwards.split()[::-1]):
                return name
    return next(filter(None, (_signed(text, sign) for text in texts)), "")


def _signed(text: str, sign: str) -> str:
    """Finds a name and nothing else, after a farewell or just above the call."""
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    for line, below in pairwise([*lines, ""]):
        places = [line] if sign and below.upper() == sign else []
        if farewell := list(_FAREWELL.finditer(line)):
            places.append(line[farewell[-1].end() :] or below)
        for place in places:
            if not any(map(str.isdigit, place)) and (name := alone(place)):
                return name
    return ""


def alone(text: str) -> str:
    """Reads a line that is only a name, but for a call: a short reply, or a sender's display name."""
    words = [word for word in _words(text.strip().partition("\n")[0]) if not any(map(str.isdigit, word))]
    name = _name_at_start(words)
    return name if name == " ".join(words) else ""


def _words(text: str) -> list[str]:
    words = (word.strip(',;:()"!') for word in text[:200].split())
    return [word.rstrip(".") if len(word) > 2 else word for word in words if word.strip("-–|")]


def _name_at_start(words: Sequence[str]) -> str:
    run = list(takewhile(_may_be_name, words))
    while run and run[0] in _PARTICLES:
        run.pop(0)
    while run and run[-1] in _PARTICLES:
        run.pop()
    return " ".join(run) if 2 <= len(run) <= 5 else ""


def _may_be_name(word: str) -> bool:
    is_word = bool(_WORD.fullmatch(word)) and fold(word) not in _NOT_NAMES
    return is_word and (word[0].isupper() or word in _PARTICLES)
