"""§21.4: a log and its check report as the public may see them.

Nothing is copied as it was sent. Each line is written again from the fields that are known to be harmless.
"""

import re
from collections.abc import Callable, Container, Iterable, Sequence
from functools import lru_cache

from msgspec.structs import replace

from robot.basics import plain
from robot.readers import edi_records, edi_strict
from robot.readers.edi_ascii import transliterate
from rules.radio import call
from rules.radio.log import HeaderLine, Log, Qso
from rules.trofei import header
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.report import Remark, Report
from rules.trofei.rankings.model import Result
from rules.trofei.swl import Exchange, Hearing, HearingVerdict

_EQUIPMENT = ("stxeq", "srxeq", "sante", "santh")
_PERSONAL = ("padr1", "padr2", "radr1", "radr2", "rpoco", "rcity", "rphon", "rhbbs")
_CONTACT = re.compile(
    r"\S+ ?(?:@|\[at\]|\(at\)) ?[\w.-]+\.[a-z]{2,}\S*|\S+@[a-z]\S*|\S*(?:://|www\.)\S*"
    r"|(?:\+|\b00)\d[\d ./-]{7,}\d|\b(?:0\d|3\d\d)(?:[ ./-]?\d){6,9}\b|\d{8,}",
    re.IGNORECASE,
)
_TOKEN = re.compile(r"[A-Z0-9/+-]{0,16}")
_LOCATOR = re.compile(r"[A-Z]{0,3}[0-9][A-Z0-9]{0,5}|")
_PLAIN_SHEET = re.compile(
    r"(?:(?:foglio|sheet|tabella|table|pagina|page|giorno|day|log|swl|sabato|domenica|saturday|sunday"
    r"|ssb|cw|fm|[vus]hf|[mg]hz|c?m|\d{1,4}(?!\d))[ _-]*){1,3}",
    re.IGNORECASE,
)
_DECIDING = {
    HearingVerdict.WRONG_TIME: "time",
    HearingVerdict.WRONG_LOCATOR: "locator",
    HearingVerdict.WRONG_SERIAL: "serial",
    HearingVerdict.WRONG_REPORT: "report",
}
_GAP = "..."
_LONGEST_SEARCHED = 1000


def free_text(log: Log, key: str) -> str:
    """Gives a field such as SAnte, without any name, address or number that was typed into it."""
    return plain.line(_cleared(log.field(key), log, _one_line), 120)


def _ascii_text(log: Log, key: str) -> str:
    """Clears a field as written and again in ASCII, where a name or a number may first be recognised."""
    return _cleared(_cleared(log.field(key), log, _one_line), log, transliterate)


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _cleared(text: str, log: Log, spell: Callable[[str], str]) -> str:
    """Takes personal data out of a whole text. Cut it only afterwards: half an address is not recognised."""
    text = spell(text)
    if len(text) > _LONGEST_SEARCHED:
        return _GAP
    names = [word for word in re.findall(r"\w{3,}", spell(log.field("RName"))) if word.isalpha()]
    details = [value for each in _PERSONAL if len(value := spell(log.field(each))) > 3]
    for secret in sorted((*details, *names), key=len, reverse=True):
        if secret.casefold() in text.casefold():
            text = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", _GAP, text, flags=re.IGNORECASE)
    return _CONTACT.sub(_GAP, text)


@lru_cache(maxsize=1 << 14)
def token(text: str) -> str:
    """Passes a call, a report or a serial, and gives `?` for anything else that stood in its place."""
    return text if _TOKEN.fullmatch(text) and not _CONTACT.search(text) else "?"


def square(text: str) -> str:
    return text if _LOCATOR.fullmatch(text) else "?"


def edi_text(log: Log, result: Result, contest: Contest, *, report: Report | None = None) -> str:
    """Writes the log as strict REG1TEST, from the fields that may be published. `report` gives its ODX."""
    first, last = contest.days
    values = {
        "tname": contest.name,
        "tdate": f"{first:%Y%m%d};{last:%Y%m%d}",
        "psect": result.category or "CHECK",
        "pclub": result.section,
        "rcall": "".join(call.find_all(log.field("RCall"))[:1]),
        "mope1": ";".join(header.operators(log)),
        "spowe": "" if result.watts is None else f"{result.watts:g}",
        **{key: _ascii_text(log, key) for key in _EQUIPMENT},
        "cqsos": f"{result.claimed_qsos};1",
        "cqsop": str(result.claimed_score),
        "ctosc": str(result.claimed_score),
    }
    lines = {key: HeaderLine(None, value, "") for key, value in values.items()}
    qsos = tuple(map(_qso, log.qsos))
    public = Log("edi", result.call, result.band, result.locator, lines, qsos)
    return edi_strict.write(public, odx_among=report.sound if report else None)


def sheet_names(names: Iterable[str]) -> dict[str, str]:
    """Gives a listener's sheets their public names.

    One such as "Sabato" stays. Any other may be personal, and becomes its number.
    """
    return {
        name: name
        if not name or (_PLAIN_SHEET.fullmatch(name) and not _CONTACT.search(name))
        else f"#{number}"
        for number, name in enumerate(dict.fromkeys(names), 1)
    }


def hearings(heard: Sequence[Hearing], check_only: Container[str]) -> tuple[Hearing, ...]:
    """Gives the public form of hearings. `check_only` are the stations whose logs are not published."""
    sheets = sheet_names(each.sheet for each in heard)
    return tuple(
        replace(
            each,
            call=token(each.call),
            correspondent=token(each.correspondent),
            locator=square(each.locator),
            sheet=sheets[each.sheet],
            written=each.written and _exchange(each.written),
            logged=_logged(each, is_public=call.base(each.call) not in check_only),
        )
        for each in heard
    )


def _logged(heard: Hearing, *, is_public: bool) -> Exchange | None:
    """Gives what the station logged: of an unpublished log, only the value that cost the hearing."""
    logged = heard.logged and _exchange(heard.logged)
    if logged is None or is_public:
        return logged
    field = _DECIDING.get(heard.verdict)
    return replace(Exchange(None, "", "", "", "", ""), **{field: getattr(logged, field)}) if field else None


def _exchange(given: Exchange) -> Exchange:
    cleaned = {name: token(getattr(given, name)) for name in ("correspondent", "mode", "report", "serial")}
    return replace(given, **cleaned, locator=square(given.locator))


class Lines:
    """The public form of any QSO line that a check report may quote."""

    def __init__(self, logs: Iterable[Log]) -> None:
        self._by_text = {qso.text: (qso, log.locator) for log in logs for qso in log.qsos}

    def report(self, report: Report) -> Report:
        rows = (replace(row, call=token(row.call), locator=square(row.locator)) for row in report.rows)
        remarks = report.lost, report.miscopied, report.notes
        lost, miscopied, notes = (tuple(map(self._remark, each)) for each in remarks)
        return Report(tuple(rows), lost, miscopied, notes, report.doubted)

    def _remark(self, remark: Remark) -> Remark:
        finding = remark.finding
        clean = square if finding.code.endswith("locator") else token
        values = {key: _value(key, value) for key, value in finding.values.items()}
        values |= {key: clean(str(values[key])) for key in ("logged", "right", "usual") if values.get(key)}
        finding = replace(finding, values=values, sent=self._line(finding.sent), fix=None)
        return Remark(finding, remark.partner and token(remark.partner), self._line(remark.partner_line))

    def _line(self, text: str | None) -> str | None:
        if text not in self._by_text:
            return None
        qso, own_locator = self._by_text[text]
        return edi_records.write(_qso(qso), own_locator)


def _value(key: str, value: object) -> object:
    """Gives the public form of a finding's value. The manager's reasons are for the entrant alone."""
    if key == "reason":
        return ""
    return token(value) if isinstance(value, str) and not key.endswith("time") else value


def _qso(qso: Qso) -> Qso:
    fields = ("call", "mode", "sent_report", "sent_serial", "report", "serial")
    cleaned = {name: token(getattr(qso, name)) for name in fields}
    return replace(qso, **cleaned, locator=square(qso.locator), text="", extra=None)
