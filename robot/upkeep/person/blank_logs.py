"""Writes a stored log again without what is personal. Each QSO keeps its line, which decisions name.

Only what is known to be harmless is kept, and the result is read back: it must give the same QSOs.
"""

import io
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from robot.readers import adif, edi, swl, swl_dates, trofei
from robot.readers.logs import plain_text, read_logs
from robot.upkeep.person.details import NO_ADDRESS, Details
from rules import addresses
from rules.radio import band, call
from rules.radio.log import Log, Qso

_PERSONAL_KEYS = frozenset({"rname", "padr1", "padr2", "radr1", "radr2", "rpoco", "rcity", "rcoun", "rphon"})
_CALL_KEYS = ("rcall", "mope1", "mope2", "operators")
_FREE_KEYS = ("tname", "pexch", "stxeq", "srxeq", "sante", "santh")
_CABRILLO_KEYS = re.compile(r"start-of-log|callsign|contest|category.*|grid-locator|claimed-score|operators")
_ADIF_FIELDS = ("QSO_DATE", "PROP_MODE")
_MARKS = re.compile(
    r"\[ ?(?:REG.?TEST;?\d?|Remarks|QSO ?Records?[;:, ]{0,3}\d*|END)|END-OF-LOG:?", re.IGNORECASE
)
_EMPTY_RECORD = re.compile(r"\d{0,8};\d{0,4};(?:ERROR)?;[\d;]*")
_SWL_HEADER = (
    "Data",
    "Ora",
    "Banda",
    "Modo",
    "Ascoltata",
    "Rapporto",
    "Progressivo",
    "Locatore",
    "Corrispondente",
)


class _Piece(NamedTuple):
    """A header field or a QSO."""

    line: int
    sent: str
    kept: str


class Altered(Exception):
    """The file cannot be written again with the same QSOs."""


def header_value(key: str, value: str, details: Details) -> str:
    """Gives what stays of a line. A value that the rules demand stays valid or invalid, as it was."""
    if key in _PERSONAL_KEYS or not value:
        return ""
    if key == "rhbbs":
        return NO_ADDRESS if addresses.parse(value) else "erased"
    if key in _CALL_KEYS:
        return ";".join(call.find_all(value)) or ("erased" if key == "rcall" else "")
    return details.masked(value, own=key in _FREE_KEYS)


def station_file(data: bytes, is_theirs: Callable[[Log], bool], details: Details) -> bytes:
    """Blanks the person's logs in a file.

    Other people's logs in the file lose only the person's details. Raises Altered.
    """
    logs = sorted(read_logs(data), key=_first_line)
    starts, owned = list(map(_first_line, logs)), list(map(is_theirs, logs))
    lines = plain_text(data).split("\n")
    kept: dict[int, list[_Piece]] = defaultdict(list)
    for log in filter(is_theirs, logs):
        for piece in _adif_pieces(log) if log.format == "adif" else _pieces(log, details):
            kept[piece.line].append(piece)
    written = []
    for number, line in enumerate(lines, 1):
        is_own = number in kept or owned[max(0, bisect_right(starts, number) - 1)]
        written.append(_blanked(line, kept.get(number, [])) if is_own else details.masked(line))
    result = "\r\n".join(written).encode()
    if list(map(_facts, trofei.read(result))) != list(map(_facts, trofei.read(data))):
        raise Altered
    return result


def _first_line(log: Log) -> int:
    lines = [*(entry.line for entry in log.header.values()), *(qso.line for qso in log.qsos[:1])]
    return min(filter(None, lines), default=1)


def _blanked(line: str, pieces: Sequence[_Piece]) -> str:
    """Keeps a line's pieces, and the marks where a log's parts begin and end.

    A pasted log may be one line.
    """
    line = line.strip(' \t"')
    if _EMPTY_RECORD.fullmatch(line):
        return line
    placed, at = [], 0
    for piece in pieces:
        at = max(at, line.find(piece.sent, at))
        placed.append((at, piece.kept))
    for mark in _MARKS.finditer(line):
        if mark.start() == 0 or pieces or mark[0].upper().startswith(("[REG", "[QSO")):
            placed.append((mark.start(), mark[0] + ("]" if mark[0].startswith("[") else "")))
    return " ".join(text for _, text in sorted(placed, key=lambda each: each[0]))


def _pieces(log: Log, details: Details) -> Iterator[_Piece]:
    for key, entry in log.header.items():
        value = header_value(key, entry.value, details)
        if log.format == "edi" and key in edi.HEADER_KEYS:
            yield _Piece(entry.line or 0, entry.text, f"{edi.HEADER_KEYS[key]}={value}")
        elif log.format == "cabrillo" and _CABRILLO_KEYS.fullmatch(key):
            yield _Piece(entry.line or 0, entry.text, f"{key.upper()}: {value}")
    yield from (_Piece(qso.line, qso.text, details.masked(qso.text)) for qso in log.qsos)


def _adif_pieces(log: Log) -> Iterator[_Piece]:
    records = adif.write(replace(log, header={}, qsos=tuple(map(_bare, log.qsos)))).splitlines()[2:]
    yield _Piece(_first_line(log), "", "<EOH>")
    yield from (_Piece(qso.line, "", record) for qso, record in zip(log.qsos, records, strict=True))


def _bare(qso: Qso) -> Qso:
    return replace(qso, text="", extra={k: v for k, v in (qso.extra or {}).items() if k in _ADIF_FIELDS})


def _facts(log: Log) -> tuple[object, ...]:
    return log.format, log.call, log.band, log.locator, [replace(q, text="", extra=None) for q in log.qsos]


def listener_file(data: bytes, year: int | None = None) -> bytes:
    """Makes a workbook of the hearings alone: no title, no notes and no author. Raises Altered.

    `year` is that of its contest, for dates that state none.
    """
    import xlsxwriter

    hearings = _hearings(data, year)
    sheets: dict[str, list[Qso]] = defaultdict(list)
    for qso in hearings:
        sheets[(qso.extra or {}).get("SHEET", "")].append(qso)
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_formulas": False}) as book:
        for own in sheets.values():
            page, top = book.add_worksheet(), min(qso.line for qso in own)
            # A list with no headings starts on the first line, and so has to move down by one.
            shift = 1 if top == 1 else 0
            page.write_row(top + shift - 2, 0, _SWL_HEADER)
            for qso in own:
                page.write_row(qso.line + shift - 1, 0, _cells(qso))
    result = output.getvalue()
    if _usable_rows(_hearings(result)) != _usable_rows(hearings):
        raise Altered
    return result


def _hearings(data: bytes, year: int | None = None) -> list[Qso]:
    return [qso for log in swl.read(data, ["SWL"], swl_dates.fixed(year)) for qso in log.qsos]


def _cells(qso: Qso) -> list[str]:
    """Writes a hearing as a row.

    A dash stands for nothing: an empty cell would take the value of the one above.
    """
    extra = qso.extra or {}
    day = re.sub(r"(\d{4})(\d\d)(\d\d)", r"\1-\2-\3", extra.get("QSO_DATE", ""))
    time = re.sub(r"(\d\d)(\d\d)", r"\1:\2", extra.get("TIME_ON", ""))
    heard = (qso.mode, qso.call, qso.report, qso.serial, qso.locator, extra.get("CORRESPONDENT", ""))
    return [cell or "-" for cell in (day, time, band.label(qso.band) if qso.band else "", *heard)]


def _usable_rows(hearings: Sequence[Qso]) -> list[list[str]]:
    return [_cells(qso) for qso in hearings if qso.call and qso.time]
