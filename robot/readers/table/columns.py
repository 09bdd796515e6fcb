"""The columns that people's tables have, and their names in Italian and English."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from robot.readers.table import cells
from rules.spelling import fold

_FILLERS = frozenset({"di", "del", "della", "dell", "dello", "d", "in", "of", "the", "il", "la"})


@lru_cache(maxsize=1 << 14)
def plain_name(text: str) -> str:
    """Gives a heading or label without case, accents, punctuation or articles."""
    words = re.findall(r"[a-z0-9]+", re.sub(r"(?<=\b\w)\.(?=\w\b)", "", fold(text[:120])))
    return " ".join(word for word in words if word not in _FILLERS)


@dataclass(frozen=True)
class Kind:
    """How a cell is read. `name` chooses the sentence for a cell that cannot be."""

    name: str
    parse: Callable[[str], object | None]
    is_usual: Callable[[str], bool] | None = None
    """Tells such a value from other words, where `parse` takes too much to do so."""

    def fits(self, text: str) -> bool:
        return _fits(self.is_usual or self.parse, text)


@lru_cache(maxsize=1 << 16)
def _fits(test: Callable[[str], object | None], text: str) -> bool:
    return len(text) < 60 and bool(test(text))


@dataclass(frozen=True, eq=False)
class Column:
    """A column that a caller wants: `Column("ALTITUDE", "quota, altitudine, altitude")`."""

    key: str
    """Its name in `Qso.extra`: the ADIF field, where there is one."""
    names: str
    """Its headings, with commas between them. Messages cite the first."""
    kind: Kind | None = None
    """None for free text."""
    otherwise: str = ""
    """Headings that will do when the table has none of `names`, the best first."""

    def also(self, *names: str) -> "Column":
        """Gives the same column, with more headings."""
        return replace(self, names=", ".join((self.names, *names)))

    @cached_property
    def headings(self) -> tuple[dict[str, int], dict[str, int]]:
        """Gives `names` and `otherwise` in their plain form, each with its place in the list."""

        def ranked(names: str) -> dict[str, int]:
            plain = dict.fromkeys(filter(None, map(plain_name, names.split(","))))
            return {name: place for place, name in enumerate(plain)}

        return ranked(self.names), ranked(self.otherwise)


def _pairs(nouns: str, qualifiers: str) -> str:
    """Pairs each noun with each qualifier, before it and after it."""
    return ", ".join(f"{n} {q}, {q} {n}" for n in nouns.split(", ") for q in qualifiers.split(", "))


_CALL = Kind("call", cells.parse_call, cells.is_plain_call)
_REPORT = Kind("report", cells.parse_report)
_SERIAL = Kind("serial", cells.parse_serial)
_LOCATOR = Kind("locator", cells.parse_locator)
_BAND = Kind("band", cells.parse_band, cells.is_usual_band)

_SENT = "inviato, inviati, inv, dato, trasmesso, tx, sent, snt, given, s, out"
_RECEIVED = "ricevuto, ricevuti, ric, rx, received, rcvd, rcv, recd, r"
_CALLS = "nominativo, call, callsign, call sign, indicativo, stazione, station, qrz, nom"
_REPORTS = "rapporto, rapporti, rst, rs, rs t, report, rprt, rpt, rapp"
_SERIALS = "progressivo, serial, prog, progr, nr, numero, n, number, no"
_LOCATORS = (
    "locatore, locator, loc, wwl, qra, qra locator, ww loc, ww locator, "
    "qth locator, qth loc, grid, gridsquare, grid square"
)
_FREQUENCIES = "frequenza, frequency, freq, qrg, mhz, khz, ghz, " + _pairs(
    "frequenza, frequency, freq", "mhz, khz"
)
_HEARD = "stazione ascoltata, heard, ascoltata, ascoltato, ascolto, staz ascoltata, " + _pairs(
    _CALLS, "ascoltata, ascoltato, stazione ascoltata, heard, ricevuta"
)
_CORRESPONDENTS = (
    "corrispondente, correspondent, qso with, qso con, con, with, corrisp, corr, working, wkg, partner, "
    "collegamento con, contact with, worked with, " + _pairs(_CALLS, "corrispondente, correspondent, corr")
)
_WORKED = "collegato, collegata, worked, " + _pairs(_CALLS, "collegata, collegato, lavorata, worked, dx, his")

DATE = Column(
    "QSO_DATE",
    "data, date, giorno, day, data ora, data e ora, date time, date and time, datetime, timestamp, "
    "data e orario, data ora utc, data e ora utc, date time utc, "
    + _pairs("data, date", "qso, utc, collegamento, ascolto"),
    Kind("date", cells.parse_date),
)
TIME = Column(
    "TIME_ON",
    "ora, time, utc, orario, ore, gmt, time on, qtr, "
    + _pairs("ora, orario, time", "utc, gmt, z, qso, inizio, start, ascolto"),
    Kind("time", cells.parse_time),
    otherwise="ora locale, orario locale, local time, time off",
)
"""Found also in the date's column."""
BAND = Column(
    "BAND", "banda, band, gamma, metri, " + _pairs("banda, band", "m, mhz, metri"), _BAND, _FREQUENCIES
)
VHF_BAND = replace(BAND, kind=Kind("band", cells.parse_vhf_band, cells.is_usual_band))
"""Where a bare 10 is 10 GHz and 70 is 70 cm."""
FREQUENCY = Column("FREQ", _FREQUENCIES)
MODE = Column(
    "MODE",
    "modo, mode, emissione, modo emissione, tipo emissione, modalita, mod",
    Kind("mode", cells.parse_mode, cells.is_usual_mode),
)
CALL = Column("CALL", f"nominativo, {_WORKED}, {_CALLS}", _CALL, f"{_HEARD}, {_CORRESPONDENTS}")
"""The station worked. In a listener's list, the station heard."""
HEARD = Column("CALL", _HEARD, _CALL, _CALLS)
CORRESPONDENT = Column("CORRESPONDENT", _CORRESPONDENTS, _CALL, _WORKED)
"""In a listener's list, whom the station heard was working."""
MEMBER = Column("CALL", _CALLS, Kind("call", cells.parse_member), "socio, member, sigla")
"""In a roll: a call, or a listener's identifier."""
REPORT = Column(
    "RST_RCVD", _pairs(_REPORTS, _RECEIVED), _REPORT, f"{_REPORTS}, ricevuto, received, rcvd, rx, segnale"
)
SENT_REPORT = Column("RST_SENT", _pairs(_REPORTS, _SENT + ", passato, passati"), _REPORT, "inviato, sent, tx")
SERIAL = Column("SRX", _pairs(_SERIALS, _RECEIVED) + ", srx", _SERIAL, "progressivo, serial, prog, progr")
SENT_SERIAL = Column("STX", _pairs(_SERIALS, _SENT + ", passato") + ", stx", _SERIAL)
LOCATOR = Column(
    "GRIDSQUARE",
    _pairs(_LOCATORS, "ascoltata, ascoltato, stazione ascoltata, heard, ricevuto, rcvd, rx")
    + f", {_LOCATORS}",
    _LOCATOR,
    _pairs(_LOCATORS, "corrispondente, dx"),
)
HEARD_LOCATOR = replace(LOCATOR, otherwise=_pairs(_LOCATORS, "dx"))
CORRESPONDENT_LOCATOR = Column("CORRESPONDENT_GRID", _pairs(_LOCATORS, "corrispondente"), _LOCATOR)
"""In a listener's list the correspondent is a third station, whose locator must not pass for the other's."""
CODE = Column(
    "SIG_INFO",
    "asc, sasc, asc sasc, asc o sasc, asc or sasc, codice, code, sig info, "
    + _pairs("codice, code, cod", "asc, sasc, asc sasc"),
    Kind("code", cells.parse_code, cells.is_usual_code),
    otherwise="referenza, reference, ref, codice sezione, section code",
)
OPERATOR = Column(
    "OPERATOR", "operatore, operator, op, oper, my call, mio nominativo, station callsign", _CALL
)
QSL = Column(
    "QSL", "qsl, conferma, confirmation, confirmed, " + _pairs("qsl", "tipo, type, kind, via, ricevuta, rcvd")
)
PROPAGATION = Column(
    "PROP_MODE", "propagazione, propagation, prop, prop mode, via, tramite, tipo qso, qso type"
)
NOTES = Column("COMMENT", "note, notes, nota, commento, commenti, comment, comments, osservazioni, remarks")
NAME = Column("NAME", "nome, name, nome e cognome, cognome e nome")
YEAR = Column(
    "YEAR", "anno, year, anno iscrizione, anno sociale, membership year", Kind("year", cells.parse_year)
)
SECTION = Column(
    "SECTION",
    _pairs("sezione, section, sez", "codice, code, cod, numero, n") + ", sezione, section, sez, sezione ari",
    Kind("section", cells.parse_section, str.isdigit),
)
DISTANCE = Column(
    "DISTANCE", "qrb, distanza, distance, km, qrb km, distanza km", Kind("distance", cells.parse_distance)
)
POINTS = Column("POINTS", "punti, points, pts, punteggio, score", Kind("serial", cells.parse_serial))
ROW_NUMBER = Column("ROW", "n, nr, no, num, numero, number, n qso, qso n, qso nr", _SERIAL)

KNOWN = (
    DATE, TIME, BAND, FREQUENCY, MODE, CALL, CORRESPONDENT, REPORT, SENT_REPORT, SERIAL, SENT_SERIAL, LOCATOR,
    CODE, OPERATOR, QSL, PROPAGATION, NOTES, NAME, YEAR, SECTION, DISTANCE, POINTS, ROW_NUMBER,
)  # fmt: skip
