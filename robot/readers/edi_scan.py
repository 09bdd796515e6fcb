"""Finds the EDI logs in a text: where each starts and ends, and which lines are its own."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from robot.readers import edi_header, edi_records
from robot.readers.damage import Damage, Reading
from robot.readers.edi_header import HEADER_KEYS
from robot.readers.errors import refuse_too_many, refuse_too_many_logs
from robot.readers.text import numbered
from rules.findings import Finding
from rules.radio.log import HeaderLine, Log, Qso

START = re.compile(r"\[ ?REG.?TEST[^\]\n]{0,8}\]", re.IGNORECASE)
_RECORDS = re.compile(r"\[ ?QSO ?Records?[;:, ]{0,3}(?:(\d{1,9}) ?(?:\]|;))?", re.IGNORECASE)
_END = re.compile(r"\[ ?END\b", re.IGNORECASE)
_KEY = "|".join(HEADER_KEYS)
_RUN_TOGETHER = re.compile(rf"{START.pattern} +(?:{_KEY})=", re.IGNORECASE)
_LOST_LINE_END = re.compile(rf" (?=(?:{_KEY})=|\[(?:REG|Remarks|QSO|END))|(?<=\]) ", re.IGNORECASE)
_MOST_PIECES = 2000
_MOST_KEYS = 200
_LINES_OF_A_SIGNATURE = 3
_MORE_KEYS_THAN_A_REPORT_SHOWS = 15


@dataclass
class _Draft:
    line: int
    marked: bool = False
    """It began with [REG1TEST;1]."""
    header: dict[str, HeaderLine] = field(default_factory=dict)
    band: str | None = None
    records_line: int | None = None
    declared: int | None = None
    qsos: list[Qso] = field(default_factory=list)
    placeholders: int = 0
    damaged_records: int = 0
    damage: Damage = field(default_factory=Damage)

    @property
    def records(self) -> int:
        return len(self.qsos) + self.placeholders + self.damaged_records

    @property
    def is_full(self) -> bool:
        """Says whether it has as many records as it declared."""
        return bool(self.declared) and self.declared == self.records

    def add_header(self, key: str, entry: HeaderLine) -> None:
        first = self.header.get(key)
        if first and first.value:
            if entry.value and entry.value != first.value and key in HEADER_KEYS:
                self.damage.add(
                    "repeated-key", entry.line, entry.text, key=HEADER_KEYS[key], kept=first.value
                )
        elif key in HEADER_KEYS or len(self.header) < _MOST_KEYS:
            self.header[key] = entry
            if key == "pband":
                self.band = edi_header.own_band(self.header)

    def is_log(self) -> bool:
        """Says whether the draft is a log.

        A few header and QSO lines are not: a reply or a quoted error report has those.
        """
        if self.marked:
            return True
        if self.records_line is not None and self.qsos and not self._has_prose_before(self.qsos[0].line):
            return True
        whole_header = "tname" in self.header or len(self.header) >= _MORE_KEYS_THAN_A_REPORT_SHOWS
        return whole_header and "pcall" in self.header and (self.records_line is not None or bool(self.qsos))

    def reading(self) -> Reading:
        if not self.qsos and not self._is_truly_empty():
            return self.damage.why_unreadable("EDI", self.line)
        if not self.marked and self.header.keys().isdisjoint(HEADER_KEYS):
            return Finding("no-header", self.line)
        problems = self.damage.findings()
        if self.declared is not None and not len(self.qsos) <= self.declared <= self.records:
            counts = {"declared": self.declared, "found": len(self.qsos)}
            problems = (Finding("record-count", self.records_line, counts), *problems)
        call, locator = edi_header.own_call(self.header), edi_header.own_locator(self.header)
        return Log("edi", call, self.band, locator, self.header, tuple(self.qsos), problems)

    def _has_prose_before(self, line: int) -> bool:
        return any(
            found.code == "damaged-line" and (found.line or 0) < line for found in self.damage.findings()
        )

    def _is_truly_empty(self) -> bool:
        as_declared = self.declared is not None and self.declared <= self.placeholders
        return as_declared and not self.damage.has("damaged-line")


class _Scanner:
    """Takes a line at a time. `take` is the method for the section that the last line was in."""

    def __init__(self) -> None:
        self.readings: list[Reading] = []
        self.total = 0
        self.draft = _Draft(0)
        self.take: Callable[[int, str], None] = self._outside
        self.loose = Damage()
        """Lines after the last record: damage if the log goes on, a signature if not."""
        self.following = _Draft(0)
        """Header lines after the last record: the next band's, if records of its own follow."""
        self.known: set[str] | None = None

    def section(self, number: int, text: str) -> None:
        """Takes a line that starts with a bracket."""
        if START.match(text):
            self._begin(_Draft(number, marked=True))
            self.take = self._header
            if "=" in text:
                self.draft.damage.add("damaged-line", number, text)
        elif records := _RECORDS.match(text):
            self._open_records(number, int(records[1]) if records[1] else None)
        elif _END.match(text):
            self._keep_loose()
            self.take = self._outside
        elif self.take == self._header:
            self.take = self._remarks
        else:
            self.take(number, text)

    def finish(self) -> None:
        if self.draft.is_log():
            self.readings.append(self.draft.reading())
            self.total += len(self.draft.qsos)
            refuse_too_many(self.total)
            refuse_too_many_logs(len(self.readings))

    def _begin(self, draft: _Draft) -> None:
        self.finish()
        self.draft, self.following, self.loose, self.known = draft, _Draft(0), Damage(), None

    def _open_records(self, number: int, declared: int | None) -> None:
        if "pband" in self.following.header or "pcall" in self.following.header:
            if "pcall" not in self.following.header:
                self.following.header = self.draft.header | self.following.header
            self.following.band = edi_header.own_band(self.following.header)
            self._begin(self.following)
        draft = self.draft
        if draft.records_line is None:
            draft.qsos.clear()  # what came before was a remark about a QSO
            draft.placeholders = draft.damaged_records = 0
            draft.line, draft.records_line, draft.declared = draft.line or number, number, declared
        elif draft.declared is not None and declared is not None:
            draft.declared += declared
        self.loose = Damage()
        self.take = self._record

    def _outside(self, number: int, text: str) -> None:
        entry = edi_header.read(number, text)
        if entry and entry[0] in HEADER_KEYS and not self.draft.qsos:
            self._begin(_Draft(number))
            self.take = self._header
            self._header(number, text)
        elif not self._follows(number, text) and self.draft.records_line is not None:
            self._stray(number, text)

    def _stray(self, number: int, text: str) -> None:
        """Reports a record past the log's end. One that repeats a QSO of the log is a quotation."""
        if ";" in text and edi_records.read(number, text, None):
            if self.known is None:
                self.known = {qso.text for qso in self.draft.qsos}
            if text not in self.known:
                self.draft.damage.add("after-the-end", number, text)

    def _header(self, number: int, text: str) -> None:
        if entry := edi_header.read(number, text):
            self.draft.add_header(*entry)
        elif not self._add_records(number, text) and self.draft.marked and not self.draft.qsos:
            self.draft.damage.add("damaged-header", number, text)

    def _remarks(self, number: int, text: str) -> None:
        """Takes a line of the remarks, and records too, for a log that has lost its [QSORecords] line."""
        if self._add_records(number, text):
            return
        if self.draft.qsos and edi_records.resembles(text, expected=False):
            self._add_damaged(number, text)

    def _record(self, number: int, text: str) -> None:
        draft, loose = self.draft, self.loose
        is_usual = not loose.count and text.count(";") == edi_records.SEMICOLONS
        if is_usual and (qso := edi_records.read(number, text, draft.band)):
            self._add(qso)
        elif loose.count >= _LINES_OF_A_SIGNATURE and draft.is_full:
            self.take = self._outside
            self._outside(number, text)
        elif self._ends_wrapped_record(number, text):
            return
        elif self._add_records(number, text):
            if loose.count:
                self._keep_loose()
        elif not self._follows(number, text) and edi_records.resembles(text, expected=not draft.is_full):
            self._add_damaged(number, text)
        else:
            loose.add("damaged-line", number, text)

    def _ends_wrapped_record(self, number: int, text: str) -> bool:
        """Joins the two halves of a record that a mail program broke."""
        qsos = self.draft.qsos
        if not qsos or qsos[-1].line != number - 1 or ";" not in text:
            return False
        whole = qsos[-1].text + text
        if whole.count(";") != edi_records.SEMICOLONS or edi_records.read(number, text, None):
            return False
        qsos[-1] = edi_records.read(number - 1, whole, self.draft.band) or qsos[-1]
        return True

    def _follows(self, number: int, text: str) -> bool:
        entry = edi_header.read(number, text)
        if not entry or entry[0] not in HEADER_KEYS:
            return False
        self.following.line = self.following.line or number
        self.following.add_header(*entry)
        return True

    def _add_records(self, number: int, text: str) -> bool:
        draft = self.draft
        semicolons = text.count(";")
        if semicolons > edi_records.SEMICOLONS + 1 and len(records := edi_records.separate(text)) > 1:
            for record in records:
                if not self._add_records(number, record):
                    self._add_damaged(number, record)
        elif semicolons and (qso := edi_records.read(number, text, draft.band)):
            self._add(qso)
        elif semicolons and edi_records.is_placeholder(text):
            draft.placeholders += 1
        else:
            return False
        return True

    def _add(self, qso: Qso) -> None:
        self.draft.qsos.append(qso)
        refuse_too_many(len(self.draft.qsos))

    def _add_damaged(self, number: int, text: str) -> None:
        self.draft.damaged_records += 1
        self.draft.damage.add("damaged-line", number, text)

    def _keep_loose(self) -> None:
        if self.take == self._record:
            self.draft.damage.take_over(self.loose)
            self.loose, self.following = Damage(), _Draft(0)


def scan(text: str) -> list[Reading]:
    scanner = _Scanner()
    for number, line in _lines(text):
        line = line.strip()
        if '"' in line and line[0] == line[-1] == '"':  # a spreadsheet quotes a cell with semicolons
            line = line[1:-1].strip()
        if "[" in line:
            for part in _cut_before_start(line):
                (scanner.section if part[0] == "[" else scanner.take)(number, part)
        elif line:
            scanner.take(number, line)
    scanner.finish()
    return scanner.readings


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbers the lines.

    A log pasted into a mail may have been made one paragraph: its pieces keep that line's number.
    """
    if text.count("=") > _MOST_PIECES or not _RUN_TOGETHER.search(text):
        return numbered(text)
    return (
        (number, piece)
        for number, line in numbered(text)
        for piece in _LOST_LINE_END.split(line, _MOST_PIECES)
    )


def _cut_before_start(line: str) -> list[str]:
    """Cuts a line where files were joined end to end: the second starts on the last line of the first."""
    start = START.search(line, 1)
    if start and start.end() == len(line) and (line[0] == "[" or line.count(";") > 5):
        return [line[: start.start()].rstrip(), start[0]]
    return [line]
