"""Reads the fields of Allegato 1 and 2: as `Label: value` lines, or in the forms' own sentences."""

import re
from collections.abc import Sequence
from datetime import date

from robot.basics import plain
from robot.readers import table

_LABELS = {
    "name": ("nome", "nome e cognome", "sottoscritto", "sottoscritta", "richiedente", "name", "presidente"),
    "applicant": ("nominativo", "call", "callsign", "nominativo del richiedente", "your call"),
    "section": ("sezione", "sezione ari", "section", "ari section"),
    "call": (
        *("nominativo iq", "nominativo speciale", "nominativo della stazione", "nominativo di sezione"),
        *("al nominativo", "call speciale", "stazione", "station", "station call"),
    ),
    "code": ("sasc", "sasc richiesto", "codice", "asc speciale", "code", "sasc wanted"),
    "first": ("dal", "da", "inizio", "data inizio", "from", "first day"),
    "last": ("al", "a", "fine", "data fine", "to", "last day"),
    "period": ("periodo", "period", "date"),
    "event": ("evento", "manifestazione", "motivo", "attività", "event", "occasion"),
}
_SENTENCES = {
    r"\bil sottoscritto\b:?": "Nome",
    r"(?:presidente della|iscritto alla) sezione(?: a\.?r\.?i\.?)?(?: di\b)?:?": "Sezione",
    r"\bo del gruppo\b:?": "Gruppo",
    r"\bal nominativo(?: di sezione(?:/gruppo)?)?(?: \(IQ\))? ?\*?:?": "Stazione",
    r"\bnominativo(?= +[A-Z]{1,2}\d|:)(?<!^nominativo):?": "Nominativo",
    r"\*?l['’]attribuzione dell['’]asc speciale:?(?: ?sasc ?-?)?": "SASC",
    r"\bper il periodo\b:?": "Periodo",
    r"\bper attivit\S+ radio inerenti alla (?:manifestazione[/a-z]*|propria partecipazione a)\b:?": "Evento",
}
_PERIOD = re.compile(r"(?:dal |from )?(.+?) (?:al|a|to|-|–) (.+)", re.IGNORECASE)
_IN_SUBJECT = re.compile(r"\bSASC[-: ]+(?!I[A-Z]?\d[A-Z])([A-Z]\d[A-Z0-9]+)", re.IGNORECASE)


def read(texts: Sequence[str], subject: str) -> dict[str, str]:
    """Reads the form's fields from the texts. An earlier text wins."""
    named = _IN_SUBJECT.search(subject)
    form = {"code": named[1]} if named else {}
    for text in reversed(texts):
        found = table.read_form(_labelled(text[:8000]), _LABELS)
        if period := _PERIOD.fullmatch(found.pop("period", "") or found.get("first", "")):
            found |= {"first": _completed(period[1], period[2]), "last": period[2]}
        form |= found
    return {key: plain.line(value, 200) for key, value in form.items()}


def _completed(first: str, last: str) -> str:
    """Fills in from the last day what the first leaves out, as in `dal 1 al 30 settembre 2026`."""
    end = day(last)
    if end is None or day(first):
        return first
    given = first.rstrip("°º./")
    rests = [f"{end:%m %Y}"] if given.isdigit() else [str(end.year), str(end.year - 1)]
    fuller = (f"{given} {rest}" for rest in rests)
    return next((f"{start:%d/%m/%Y}" for start in map(day, fuller) if start and start <= end), first)


def day(text: str) -> date | None:
    return table.parse_date(text.strip(" .,"))


def code(text: str) -> str:
    """Gives the code as it was written, so that a malformed one can be told so."""
    return re.sub(r"^S?ASC[-: ]+", "", text.upper()).strip(" -")


def _labelled(text: str) -> str:
    for sentence, label in _SENTENCES.items():
        text = re.sub(sentence, f"\n{label}: ", text, flags=re.IGNORECASE | re.MULTILINE)
    return text
