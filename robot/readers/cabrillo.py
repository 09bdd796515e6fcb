"""Cabrillo 2 and 3, the contest format of the HF world."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from robot.readers import fields
from robot.readers.damage import Damage, Reading, cites_a_line
from robot.readers.errors import refuse_too_many_lines, refuse_too_many_logs, refuse_too_many_records
from robot.readers.text import numbered
from rules.radio import band, call, mode
from rules.radio.log import HeaderLine, Log, Qso

_START = re.compile(r"-(?<=(?i:START)-)(?i:OF-LOG)")
_FIRST_QSO = re.compile(r":(?<=(?i:QSO):)(?<!\w .{4}) {0,12}\d")
_QSO_TAG = re.compile(r"\n ?(?i:QSO):")
_TAGGED = re.compile(r"([A-Za-z][A-Za-z0-9-]{1,39}) ?(?::|(?<=(?i:-LOG))$)")
_QSO_START = re.compile(r"(?:(\S+) )??(?:([A-Z]\S*) )?(\d\S{5,9}) (\d[\d:.]{2,7})Z? ")
_MISTAGGED_QSO = re.compile(r"\d\S{0,9} {1,9}[A-Za-z]{2} {1,9}\d{4}-\d\d-")
_REST = re.compile(r"(?!QSO|END)[A-Z0-9/ ]{1,40}")
_MAIL_WIDTH = 64
_MOST_KEYS = 200
_LONGEST_VALUE = 4000
_MODE_CODES = {"SSB": "PH", "RTTY": "RY", "DATA": "DG"}
_DESIGNATORS = {
    **{"6m": "50", "4m": "70", "2m": "144", "1.25m": "222", "70cm": "432", "33cm": "902", "23cm": "1.2G"},
    **{"13cm": "2.3G", "9cm": "3.4G", "6cm": "5.7G", "3cm": "10G", "1.25cm": "24G", "6mm": "47G"},
    **{"4mm": "75G", "2.5mm": "122G", "2mm": "134G", "1mm": "241G"},
}


@dataclass
class _Draft:
    line: int
    marked: bool
    """It began with START-OF-LOG."""
    ended: bool = False
    header: dict[str, HeaderLine] = field(default_factory=dict)
    qsos: list[Qso] = field(default_factory=list)
    own_squares: Counter[str] = field(default_factory=Counter)
    damage: Damage = field(default_factory=Damage)
    loose: Damage = field(default_factory=Damage)
    """Untagged lines: damage if the log goes on, a signature if not."""

    def take(self, number: int, text: str, tag: str, value: str) -> None:
        if tag in ("qso", "x-qso", "end-of-log") and self.loose.count:
            self.damage.take_over(self.loose)
            self.loose = Damage()
        if tag == "qso":
            self._add_qso(number, text, value)
        elif tag == "x-qso":
            self.damage.add("x-qso", number, text)
        elif tag == "end-of-log":
            self.ended = True
        elif tag and (tag == "soapbox" or not _MISTAGGED_QSO.match(value)):
            self._add_header(number, text, tag, value)
        elif self.marked or self.qsos:
            self.loose.add("damaged-line", number, text)

    def _add_header(self, number: int, text: str, tag: str, value: str) -> None:
        """Adds a header line. Tags such as OPERATORS and SOAPBOX may be repeated: their values are joined."""
        first = self.header.get(tag)
        if first and first.value and tag != "callsign":
            joined = f"{first.value} {value}".strip()[:_LONGEST_VALUE]
            self.header[tag] = HeaderLine(first.line, joined, first.text)
        elif not (first and first.value) and len(self.header) < _MOST_KEYS:
            self.header[tag] = HeaderLine(number, value[:_LONGEST_VALUE], text[:_LONGEST_VALUE])

    def _add_qso(self, number: int, text: str, value: str) -> None:
        found = (
            _qso(number, text, value, self._stated("callsign")) if len(text) <= fields.LONGEST_LINE else None
        )
        if found:
            self.qsos.append(found[0])
            self.own_squares[found[1]] += 1
        else:
            self.damage.add("damaged-line", number, text)

    def _stated(self, tag: str) -> str:
        return fields.word(self.header[tag].value[:40]) if tag in self.header else ""

    def reading(self) -> Reading:
        if not self.qsos and not (self.ended and not self.damage.has("damaged-line")):
            self.damage.take_over(self.loose)
            return self.damage.why_unreadable("Cabrillo", self.line)
        if self.marked and not self.ended:
            self.damage.add("no-end-of-log", self.qsos[-1].line)
        senders = Counter(qso.extra["OPERATOR"] for qso in self.qsos if qso.extra and "OPERATOR" in qso.extra)
        own = self._stated("callsign") or max(senders, key=senders.__getitem__, default="")
        del self.own_squares[""]
        sent_square = max(self.own_squares, key=self.own_squares.__getitem__, default="")
        square = max(fields.locator(self._stated("grid-locator")), sent_square, key=len)
        bands = {qso.band for qso in self.qsos} - {None}
        name = bands.pop() if len(bands) == 1 else None
        return Log("cabrillo", own, name, square, self.header, tuple(self.qsos), self.damage.findings())


def read(text: str) -> list[Reading]:
    """Reads the Cabrillo logs in a text whose line ends are LF."""
    mark = _START.search(text) or _FIRST_QSO.search(text)
    if not mark:
        return []
    refuse_too_many_records(text, _QSO_TAG)
    refuse_too_many_lines(text)
    drafts = [_Draft(1, marked=False)]
    for number, line in _unwrapped(text):
        tagged = _TAGGED.match(line)
        tag, value = (tagged[1].lower(), line[tagged.end() :].strip()) if tagged else ("", "")
        if tag == "end-of-log" and value.upper().startswith("START-OF-LOG"):
            drafts[-1].take(number, line, tag, "")
            tag, value = "start-of-log", value.partition(":")[2].strip()
        if tag == "start-of-log":
            drafts.append(_Draft(number, marked=True))
            refuse_too_many_logs(len(drafts) - 1)
        if not drafts[-1].ended:
            drafts[-1].take(number, line, tag, value)
        elif tag == "qso":
            drafts[-1].damage.add("after-the-end", number, line)
    dated = any(qso.time for qso in drafts[0].qsos)
    if not dated or ("callsign" not in drafts[0].header and cites_a_line(text, mark.start())):
        del drafts[0]
    return [draft.reading() for draft in drafts]


def _unwrapped(text: str) -> Iterator[tuple[int, str]]:
    """Gives the lines, with a QSO line whole again where a mail program has wrapped it."""
    held_number, held = 0, ""
    for number, written in numbered(text):
        line = written.strip().rstrip("\x00")
        if number == held_number + 1 and _was_wrapped(held, line):
            held = f"{held} {line}"
        elif line:
            if held:
                yield held_number, held
            held_number, held = number, line
    if held:
        yield held_number, held


def _was_wrapped(line: str, rest: str) -> bool:
    return line.startswith("QSO:") and len(line) + len(rest) >= _MAIL_WIDTH and bool(_REST.fullmatch(rest))


def _tidy(value: str) -> str:
    return " ".join(value[: fields.LONGEST_LINE].upper().split())


def _qso(number: int, text: str, value: str, own_call: str) -> tuple[Qso, str] | None:
    """Reads `freq mode date time own-call exchange call exchange` as the QSO and the locator sent."""
    value = _tidy(value)
    if start := _QSO_START.match(value):
        frequency, code, date, time = start.groups("")
        words = value[start.end() :].split()
    else:
        frequency, code, date, time, *words = [*value.split(), "", "", "", ""]
    words = [fields.word(word) for word in words if word]
    at = _worked_position(words, own_call)
    if at is None:
        return None
    mode_name = mode.normalise(code)
    sent_words, received_words = words[1:at], words[at + 1 :]
    if len(received_words) == len(sent_words) + 1 and received_words[-1] in ("0", "1"):
        received_words.pop()  # which transmitter of a multi-two station
    extra = {
        "OPERATOR": words[0] if at else "",
        "STX_STRING": " ".join(sent_words),
        "SRX_STRING": " ".join(received_words),
    }
    sent = fields.exchange(extra["STX_STRING"], cw=mode_name == "CW", starts_with_report=True)
    received = fields.exchange(extra["SRX_STRING"], cw=mode_name == "CW", starts_with_report=True)
    qso = Qso(
        line=number,
        text=text,
        time=fields.moment(date, time),
        call=words[at],
        band=fields.band_at(frequency),
        mode=mode_name,
        sent_report=sent.report,
        sent_serial=sent.serial,
        report=received.report,
        serial=received.serial,
        locator=received.locator,
        extra={name: written for name, written in extra.items() if written} or None,
    )
    return qso, sent.locator


def _worked_position(words: list[str], own_call: str) -> int | None:
    """Finds the other station: the likeliest call nearest the middle, as exchanges may differ in length."""
    likeness = [_call_likeness(word) for word in words]
    if likeness.count(1) % 2 == 0:  # locators come in pairs: only an odd one can be a call
        likeness = [0 if score == 1 else score for score in likeness]
    places = [at for at in range(1, len(words)) if likeness[at]]
    has_only_a_locator = len(words) > 2 and places == [len(words) - 1] and likeness[-1] == 1
    only_call_is_first = words and likeness[0] == 3 and (not places or has_only_a_locator)
    if only_call_is_first and own_call and call.base(words[0]) != call.base(own_call):
        return 0  # the sender's side is left out
    return max(places, key=lambda at: (likeness[at], -abs(at - len(words) // 2)), default=None)


def _call_likeness(word: str) -> int:
    """Scores a word: 3 for a valid call, 2 for a miscopied one, 1 for a locator that could also be a call."""
    if word.isdigit() or not fields.could_be_call(word):
        return 0
    if fields.is_locator(word):
        return int(call.is_valid(word))
    return 3 if call.is_valid(word) else 2 * (len(word) > 3)


def write(log: Log) -> str:
    """Writes the log as a clean Cabrillo 3 file, with report, serial and locator as the exchange."""
    header = {"start-of-log": "3.0", "callsign": log.call, "grid-locator": log.locator}
    header |= {key: entry.value for key, entry in log.header.items() if log.format == "cabrillo"}
    lines = [
        *(f"{key.upper()}: {value}" for key, value in header.items() if value),
        *(_line(log, qso) for qso in log.qsos),
        "END-OF-LOG:",
    ]
    return "".join(f"{line}\r\n" for line in lines)


def _line(log: Log, qso: Qso) -> str:
    frequency = "0"
    if qso.band:
        frequency = _DESIGNATORS.get(qso.band) or f"{band.BANDS[band.order(qso.band)].low * 1000:.9g}"
    words = (
        *(frequency, _MODE_CODES.get(qso.mode, qso.mode)),
        f"{qso.time:%Y-%m-%d %H%M}" if qso.time else "0000-00-00 0000",
        *((qso.extra or {}).get("OPERATOR", log.call), qso.sent_report, qso.sent_serial, log.locator),
        *(qso.call, qso.report, qso.serial, qso.locator),
    )
    return "QSO: " + " ".join(filter(None, words))
