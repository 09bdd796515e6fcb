"""GCR lists, the log extracts that applicants for an award send: as a table, or as a logger's export."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime, time

import msgspec

from robot.readers import table
from robot.readers.table import cells
from robot.readers.table import columns as c
from rules.awards import activators
from rules.awards.claims import Claim, Qsl, Route
from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log, Qso
from rules.spelling import fold

_PLAIN_CODE = r"[A-Z]\d\d|[A-Z]\d+ARI\d*"
CODE = replace(
    c.CODE.also("sasc ricevuto", "sasc ricevuti", "asc ricevuto", "sasc received", "sasc rcvd"),
    otherwise=f"{c.CODE.otherwise}, {c.SECTION.names}",
    kind=table.Kind("code", cells.parse_code, lambda text: _is_usual_code(text)),
)
_CALL = c.CALL.also("attivatore", "activator")
_COLUMNS = {
    "code": CODE,
    "call": _CALL,
    "day": c.DATE,
    "time": c.TIME,
    "band": c.BAND,
    "mode": c.MODE,
    "correspondent": c.CORRESPONDENT,
}
_OPTIONAL = (CODE, c.TIME, c.BAND, c.MODE, c.CORRESPONDENT, c.QSL, c.PROPAGATION, c.NOTES)
_CODE_FIELDS = ("SIG_INFO", "SRX_STRING", "DARC_DOK", "COMMENT", "COMMENT_INTL", "NOTES", "QSLMSG_RCVD")
_CODE_SHAPES = tuple(
    re.compile(rf"(?<![A-Z0-9/]){shape}(?![A-Z0-9/])")
    for shape in (
        r"S?ASC[-:=. ]{0,3}([A-Z](?=[A-Z]*\d)[A-Z0-9]{2,11})",
        f"({_PLAIN_CODE})",
        r"([A-Z]\d{2,4}[A-Z][A-Z0-9]{0,6})",
    )
)
_DENIED = re.compile(r"\b(?:no|non|not|senza|without) (?:via )?\S+")
_ROUTES: dict[Route, re.Pattern[str]] = {
    "internet": re.compile(r"\b(?:internet|voip|echo ?link|ech|irlp?|allstar|wires|hotspot|zello)\b"),
    "satellite": re.compile(r"\b(?:sat|satellite|eme|moonbounce|oscar ?\d+|(?:qo|ao|so|fo)-?\d+|iss)\b"),
    "repeater": re.compile(
        r"\b(?:repeater|ripetitore|rptr?|via ponte|via r[uv]?\d\d?a?|ponte radio)\b"
        r"|(?:^|\| )ponte\b(?! [a-z]{2})"
    ),
}
_ELECTRONIC = re.compile(r"\b(?:e-?qsl|lotw|elettronica|electronic|qrz\.com|club ?log)\b")
_PAPER = re.compile(
    r"\b(?:cartacea|carta|cartolina|paper|card|bureau|buro|diretta|direct|anche|also)\b"
    r"|(?<![-\w])qsl ?(?:[+&,/]|e |and )|(?:[+&,/]| e| and) ?qsl\b"
)
_NO_QSL = ("no", "n", "none", "nessuna", "non ricevuta", "not received")
_LONGEST = 300


@dataclass(frozen=True)
class Listing:
    claims: tuple[Claim, ...]
    problems: tuple[Finding, ...] = ()
    """With the file or a whole column. A line's own are in its claim."""
    title: str = ""
    """The text around the list."""
    owner: str = ""
    """The call, if the file has a place for it."""


def read(data: bytes) -> list[Log]:
    """Reads a list in a table as a log, to show it; none if the file has no list. Raises `Unreadable`."""
    document = table.read(data)
    listing = of_document(document)
    if listing is None or not listing.claims:
        return []
    bands = {claim.band for claim in listing.claims} - {""}
    named = [sign for sign in call.find_all(listing.title) if not _is_usual_code(sign)]
    owner = listing.owner or (named[0] if len(named) == 1 else "")
    qsos = tuple(map(_qso, listing.claims))
    return [
        Log(document.format, owner, bands.pop() if len(bands) == 1 else None, "", {}, qsos, listing.problems)
    ]


def of_document(document: table.Document) -> Listing | None:
    """Reads a document's list; None if it has no table of QSOs.

    A blank form gives a listing with no claims.
    """
    found = table.find_tables(document, [_CALL, c.DATE], _OPTIONAL)
    tables = [each for each in found if not each.missing] or [each for each in found if len(each.keys) > 2]
    if not tables:
        return None
    sheets = {each.sheet for each in tables}
    claims = [_of_row(row, each.sheet if len(sheets) > 1 else "") for each in tables for row in each.rows]
    problems = tuple(problem for each in tables for problem in each.problems)
    callers = {claim.call for claim in claims}
    if len(callers) == 1 and len({claim.correspondent for claim in claims}) > 2:
        # Its `Call` is the applicant's own, and its `Correspondent` the station worked.
        turned = (msgspec.structs.replace(each, call=each.correspondent, correspondent="") for each in claims)
        return Listing(tuple(turned), problems, tables[0].title, callers.pop())
    return Listing(tuple(claims), problems, tables[0].title)


def of_log(log: Log) -> Listing:
    names = {qso.extra["MY_NAME"] for qso in log.qsos if qso.extra and "MY_NAME" in qso.extra}
    title = f"Name: {names.pop()}" if len(names) == 1 else ""
    return Listing(tuple(map(_of_qso, log.qsos)), log.problems, title, log.call)


def code_of(qso: Qso) -> str:
    """Gives the code received, from the field that has the likeliest one."""
    fields = qso.extra or {}
    programme = fields.get("SIG", "ASC").upper()
    own_field = fields.get("SIG_INFO", "") if "ASC" in programme or "ARI" in programme else ""
    texts = [own_field, *(fields[name] for name in _CODE_FIELDS[1:] if name in fields)]
    whole = cells.parse_code(own_field[:40]) or cells.parse_code(fields.get("DARC_DOK", "")[:40])
    return _code_in(*texts) or whole or ""


def _code_in(*texts: str) -> str:
    text = " | ".join(text[:_LONGEST] for text in texts).upper()
    return next((found[1] for shape in _CODE_SHAPES if (found := shape.search(text))), "")


def _is_usual_code(text: str) -> bool:
    return cells.is_usual_code(text) or bool(re.fullmatch(_PLAIN_CODE, cells.parse_code(text) or ""))


def _of_row(row: table.Row, sheet: str) -> Claim:
    notes, card = row.as_written(c.NOTES), row.as_written(c.QSL)
    unread = {name: row.as_written(column)[:40] for name, column in _COLUMNS.items() if not row[column]}
    return Claim(
        line=row.line,
        sent=row.text[:_LONGEST],
        code=_code_in(row.as_written(CODE)) or row[CODE] or _code_in(notes),
        call=row[_CALL],
        day=row.day,
        time=time.fromisoformat(row[c.TIME]) if row[c.TIME] else None,
        band=row[c.BAND],
        mode=row[c.MODE],
        correspondent=row[c.CORRESPONDENT],
        route=_route(row.as_written(c.PROPAGATION), row.as_written(c.MODE), notes),
        qsl="none" if fold(card) in _NO_QSL else _qsl(card, row.as_written(c.PROPAGATION), notes),
        unread={name: text for name, text in unread.items() if text},
        source=sheet,
    )


def _of_qso(qso: Qso) -> Claim:
    fields, code, day = qso.extra or {}, code_of(qso), activators.day_of(qso)
    notes = " ".join(fields.get(name, "")[:_LONGEST] for name in ("COMMENT", "COMMENT_INTL", "NOTES")).strip()
    others = [sign for sign in call.find_all(notes) if sign not in (code, qso.call)]
    written = {"day": "QSO_DATE", "time": "TIME_ON", "band": "BAND"}
    is_call = call.is_valid(qso.call)
    unread = {name: fields[key][:40] for name, key in written.items() if key in fields}
    shown = (code, qso.call, f"{day or ''}", f"{qso.time:%H:%M}" if qso.time else "", qso.band, qso.mode)
    return Claim(
        line=qso.line,
        sent=" ".join(filter(None, shown)),
        code=code,
        call=qso.call if is_call else "",
        day=day,
        time=qso.time.time() if qso.time else None,
        band=qso.band or "",
        mode=qso.mode,
        correspondent=others[0] if len(others) == 1 else "",
        route=_route(fields.get("PROP_MODE", ""), "sat" if fields.get("SAT_NAME") else "", qso.mode, notes),
        qsl=_confirmation(fields, notes),
        unread=unread if is_call else {**unread, "call": qso.call},
    )


def _words(*texts: str) -> str:
    return _DENIED.sub("", fold(" | ".join(text[:_LONGEST] for text in texts if text)))


def _route(*texts: str) -> Route:
    words = _words(*texts)
    return next((route for route, pattern in _ROUTES.items() if pattern.search(words)), "")


def _qsl(card: str, *remarks: str) -> Qsl:
    """Gives the kind of QSL: electronic only where the line names such a service and no paper card."""
    words = _words(card, *remarks)
    has_card = fold(card) in ("si", "yes", "y", "x", "ok", "qsl") or _PAPER.search(words)
    return "electronic" if _ELECTRONIC.search(words) and not has_card else ""


def _confirmation(fields: Mapping[str, str], notes: str) -> Qsl:
    """Gives the kind of QSL that ADIF fields state.

    QSL_RCVD = N alone says nothing: loggers write it unless the operator ticks the card.
    """

    def received(name: str) -> bool:
        return fields.get(name, "").strip().upper() in ("Y", "V")

    if fields.get("QSL_RCVD_VIA", "").strip().upper() == "E":
        return "electronic"
    if received("QSL_RCVD"):
        return ""
    return "electronic" if received("LOTW_QSL_RCVD") or received("EQSL_QSL_RCVD") else _qsl("", notes)


def _qso(claim: Claim) -> Qso:
    moment = datetime.combine(claim.day, claim.time, UTC) if claim.day and claim.time is not None else None
    extra = {
        "SIG_INFO": claim.code,
        "CORRESPONDENT": claim.correspondent,
        "QSO_DATE": f"{claim.day:%Y%m%d}" if claim.day else "",
    }
    known = {key: value for key, value in extra.items() if value}
    return Qso(claim.line, claim.sent, moment, claim.call, claim.band or None, claim.mode, extra=known)
