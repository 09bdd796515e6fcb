"""ADIF in its ADI form, the format in which general loggers exchange QSOs."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from robot.readers import fields, meter
from robot.readers.adif_scan import Block, blocks
from robot.readers.damage import Damage, Reading, cites_a_line
from robot.readers.errors import refuse_too_many, refuse_too_many_logs, refuse_too_many_records
from rules.memo import shared
from rules.radio import band, mode
from rules.radio.log import HeaderLine, Log, Qso

_KNOWN_FIELD = re.compile(r"<(?i:CALL|QSO_DATE|ADIF_VER|PROGRAMID): ?\d{1,7}(?::\w?)?>|<(?i:EOH)>\s{0,80}\Z")
_CALL_FIELD = re.compile(r"<(?i:CALL):")
_FIELD_NAME = re.compile(r"<([\w-]{1,64}):")
_LONGEST_FIELD = 40
_HEADER_FIELDS = frozenset({"ADIF_VER", "PROGRAMID"})
_MODES_WITH_TRIVIAL_SUBMODES = ("SSB", "CW", "RTTY", "FM", "AM")


@dataclass
class _Draft:
    line: int
    header: dict[str, HeaderLine] = field(default_factory=dict)
    qsos: list[Qso] = field(default_factory=list)
    damage: Damage = field(default_factory=Damage)

    def add(self, line: int, written: str, block: Block) -> None:
        values = block.values
        if not fields.word(values.get("CALL", "")[:_LONGEST_FIELD]):
            self.damage.add("damaged-line", line, written)
            return
        for name in block.misfits:
            self.damage.add(
                "wrong-length", line, written, field=name, value=values.get(name, "")[:_LONGEST_FIELD]
            )
        if not block.closed_by:
            self.damage.add("unfinished-record", line, written)
        self.qsos.append(_qso(line, written, values))

    def reading(self) -> Reading:
        if not self.qsos:
            return self.damage.why_unreadable("ADIF", self.line)
        square = next(map(fields.locator, self._all("MY_GRIDSQUARE")), "")
        bands = {qso.band for qso in self.qsos} - {None}
        name = bands.pop() if len(bands) == 1 else None
        qsos, problems = tuple(self.qsos), self.damage.findings()
        return Log("adif", self._own_call(), name, square, self.header, qsos, problems)

    def _own_call(self) -> str:
        """Finds the station's call.

        OPERATOR stands for the station, as ADIF says, unless the operators took turns.
        """
        for name in ("STATION_CALLSIGN", "OPERATOR", "OWNER_CALLSIGN"):
            calls = [call for call in self._all(name) if fields.could_be_call(call)]
            if len(calls) == 1 or (calls and name != "OPERATOR"):
                return calls[0]
        return ""

    def _all(self, name: str) -> list[str]:
        """Lists the values of a field, commonest first: in the records, or failing those in the header."""
        counts = Counter([qso.extra.get(name, "") for qso in self.qsos if qso.extra])
        entry = self.header.get(name.lower())
        written = [value for value, _ in counts.most_common() if value] or ([entry.value] if entry else [])
        return list(dict.fromkeys(fields.word(value[:_LONGEST_FIELD]) for value in written))


def read(text: str) -> list[Reading]:
    """Reads the ADIF logs in a text whose line ends are LF. Each header starts another."""
    if not _KNOWN_FIELD.search(text):
        return []
    refuse_too_many_records(text, _CALL_FIELD)
    meter.count(meter.Cost.TAGS, text, text.count("<"))
    drafts: list[_Draft] = []
    line, counted, records = 1, 0, 0
    for block in blocks(text):
        line, counted = line + text.count("\n", counted, block.start), block.start
        if _is_header(block, first=not drafts):
            drafts.append(_Draft(line, _header(text, block, line)))
            refuse_too_many_logs(len(drafts))
        elif block.values:
            if not drafts and cites_a_line(text, block.start):
                continue
            drafts = drafts or [_Draft(line)]
            drafts[-1].add(line, text[block.start : block.end].rstrip(), block)
            refuse_too_many(records := records + 1)
    with_records = [draft for draft in drafts if draft.qsos or draft.damage.count]
    return [draft.reading() for draft in with_records or drafts[:1]]


def _is_header(block: Block, *, first: bool) -> bool:
    if "CALL" in block.values and "QSO_DATE" in block.values:
        return False
    cut_short = first and not block.closed_by and not _HEADER_FIELDS.isdisjoint(block.values)
    return block.closed_by == "EOH" or cut_short


def _header(text: str, block: Block, first_line: int) -> dict[str, HeaderLine]:
    lines: dict[str, int] = {}
    line, counted = first_line, block.start
    for tag in _FIELD_NAME.finditer(text, block.start, block.end):
        if (name := tag[1].upper()) in block.values and name not in lines:
            line, counted = line + text.count("\n", counted, tag.start()), tag.start()
            lines[name] = line
    return {
        name.lower(): HeaderLine(lines.get(name, first_line), value, _field(name, value))
        for name, value in block.values.items()
    }


def _qso(line: int, written: str, values: dict[str, str]) -> Qso:
    """Takes the model's fields out of `values`. What is left, unreadable ones too, is the QSO's `extra`."""

    def take(name: str) -> str:
        return values.pop(name, "")[:_LONGEST_FIELD]

    mode_name = _mode(take("MODE"), values.get("SUBMODE", "")[:_LONGEST_FIELD])
    cw = mode_name == "CW"
    sent = fields.exchange(values.get("STX_STRING", "")[:_LONGEST_FIELD], cw=cw)
    received = fields.exchange(values.get("SRX_STRING", "")[:_LONGEST_FIELD], cw=cw)
    sent_report, sent_serial = fields.report_and_serial(take("RST_SENT"), take("STX"), cw)
    report, serial = fields.report_and_serial(take("RST_RCVD"), take("SRX"), cw)
    return Qso(
        line=line,
        text=written,
        time=_time(values),
        call=fields.word(take("CALL")),
        band=_band(values),
        mode=mode_name,
        sent_report=sent_report or sent.report,
        sent_serial=sent_serial or sent.serial,
        report=report or received.report,
        serial=serial or received.serial,
        locator=fields.locator(take("GRIDSQUARE")) or received.locator,
        extra={shared(name): shared(value) for name, value in values.items()} or None,
    )


def _time(values: dict[str, str]) -> datetime | None:
    for date, time in (("QSO_DATE", "TIME_ON"), ("QSO_DATE_OFF", "TIME_OFF"), ("QSO_DATE", "TIME_OFF")):
        if found := fields.moment(
            values.get(date, "")[:_LONGEST_FIELD], values.get(time, "")[:_LONGEST_FIELD]
        ):
            values.pop("QSO_DATE", None)
            values.pop("TIME_ON", None)
            return found
    return None


def _band(values: dict[str, str]) -> str | None:
    if name := band.parse(values.get("BAND", "")[:_LONGEST_FIELD], bare_metres=True):
        del values["BAND"]
        return name
    return fields.band_at(values.get("FREQ", "")[:_LONGEST_FIELD])


@lru_cache(maxsize=256)
def _mode(written: str, submode: str) -> str:
    """Names the mode. People say FT4 and PSK31, which ADIF files under MFSK and PSK; but USB is SSB."""
    name = mode.normalise(written)
    return name if name in _MODES_WITH_TRIVIAL_SUBMODES else mode.normalise(submode) or name


def write(log: Log) -> str:
    """Writes the log as a clean ADI file, one record a line."""
    header = {"ADIF_VER": "3.1.6", "PROGRAMID": "ari-robot"}
    header |= {key.upper(): entry.value for key, entry in log.header.items() if log.format == "adif"}
    lines = ["ADIF export", _fields(header) + "<EOH>", *(_record(log, qso) + "<EOR>" for qso in log.qsos)]
    return "".join(f"{line}\r\n" for line in lines)


def _record(log: Log, qso: Qso) -> str:
    return _fields(
        {
            "CALL": qso.call,
            "QSO_DATE": f"{qso.time:%Y%m%d}" if qso.time else "",
            "TIME_ON": f"{qso.time:%H%M%S}" if qso.time else "",
            "BAND": qso.band or "",
            "MODE": qso.mode,
            "RST_SENT": qso.sent_report,
            "STX": qso.sent_serial,
            "RST_RCVD": qso.report,
            "SRX": qso.serial,
            "GRIDSQUARE": qso.locator,
            "STATION_CALLSIGN": log.call,
            "MY_GRIDSQUARE": log.locator,
            **(qso.extra or {}),
        }
    )


def _fields(values: Mapping[str, str]) -> str:
    return "".join(f"{_field(name, value)} " for name, value in values.items() if value)


def _field(name: str, value: str) -> str:
    return f"<{name}:{len(value)}>{value}"
