"""§21.4: a log and its check report as the public may see them.

Nothing is copied as it was sent. Each line is written again from the fields that are known to be harmless.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from msgspec.structs import replace

from robot import plain
from robot.readers import edi, edi_records
from rules.radio import band, call
from rules.radio.log import HeaderLine, Log, Qso
from rules.trofei import header
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.report import Remark, Report
from rules.trofei.rankings.model import Result
from rules.trofei.swl import Hearing

_EQUIPMENT = ("stxeq", "srxeq", "sante", "santh")
_PERSONAL = ("padr1", "padr2", "radr1", "radr2", "rpoco", "rcity", "rphon", "rhbbs")
_CONTACT = re.compile(
    r"\S+ ?(?:@|\[at\]|\(at\)) ?[\w.-]+\.[a-z]{2,}\S*|\S+@[a-z]\S*|\S*(?:://|www\.)\S*"
    r"|(?:\+|\b00)\d[\d ./-]{7,}\d|\b(?:0\d|3\d\d)(?:[ ./-]?\d){6,9}\b|\d{8,}",
    re.IGNORECASE,
)
_TOKEN = re.compile(r"[A-Z0-9/+-]{0,16}")
_LOCATOR = re.compile(r"[A-Z]{0,3}[0-9][A-Z0-9]{0,5}|")
_GAP = "..."


def free_text(log: Log, key: str) -> str:
    """A field such as SAnte, without any name, address or number that was typed into it."""
    text = plain.line(log.field(key), 120)
    names = [word for word in re.findall(r"\w{3,}", log.field("RName")) if word.isalpha()]
    details = [value for each in _PERSONAL if len(value := log.field(each)) > 3]
    for secret in sorted((*details, *names), key=len, reverse=True):
        if secret.casefold() in text.casefold():
            text = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", _GAP, text, flags=re.IGNORECASE)
    return _CONTACT.sub(_GAP, text)


@lru_cache(maxsize=1 << 14)
def token(text: str) -> str:
    """A call, a report or a serial; `?` for anything else that stood in its place."""
    return text if _TOKEN.fullmatch(text) and not _CONTACT.search(text) else "?"


def square(text: str) -> str:
    return text if _LOCATOR.fullmatch(text) else "?"


def edi_text(log: Log, result: Result, contest: Contest) -> str:
    first, last = contest.days
    values = {
        "tname": contest.name,
        "tdate": f"{first:%Y%m%d};{last:%Y%m%d}",
        "pcall": result.call,
        "pwwlo": result.locator,
        "psect": result.category or "CHECK",
        "pband": band.label(result.band),
        "pclub": result.section,
        "rcall": "".join(call.find_all(log.field("RCall"))[:1]),
        "mope1": ";".join(header.operators(log)),
        "spowe": "" if result.watts is None else f"{result.watts:g}",
        **{key: free_text(log, key) for key in _EQUIPMENT},
        "cqsos": f"{result.claimed_qsos};1",
        "ctosc": str(result.claimed_score),
    }
    lines = {key: HeaderLine(None, value, "") for key, value in values.items()}
    return edi.write(replace(log, header=lines, qsos=tuple(map(_qso, log.qsos))))


def hearing(heard: Hearing) -> Hearing:
    calls = {"call": token(heard.call), "correspondent": token(heard.correspondent)}
    return replace(heard, **calls, locator=square(heard.locator))


class Lines:
    """The public form of any QSO line that a check report may quote."""

    def __init__(self, logs: Iterable[Log]) -> None:
        self._by_text = {qso.text: (qso, log.locator) for log in logs for qso in log.qsos}

    def report(self, report: Report) -> Report:
        rows = (replace(row, call=token(row.call), locator=square(row.locator)) for row in report.rows)
        remarks = (tuple(map(self._remark, each)) for each in (report.lost, report.miscopied, report.notes))
        return Report(tuple(rows), *remarks)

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
    """The manager's reasons are for the entrant alone."""
    if key == "reason":
        return ""
    return token(value) if isinstance(value, str) and not key.endswith("time") else value


def _qso(qso: Qso) -> Qso:
    fields = ("call", "mode", "sent_report", "sent_serial", "report", "serial")
    cleaned = {name: token(getattr(qso, name)) for name in fields}
    return replace(qso, **cleaned, locator=square(qso.locator), text="", extra=None)
