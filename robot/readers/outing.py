"""Sorts what a mail to ScarponRadio holds: logs, the sheet, reports and photos."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from robot.basics.file import File
from robot.publish import pictures
from robot.readers import documents, meter, native, outing_logs, outing_sheet, table
from robot.readers.errors import Unreadable
from robot.readers.logs import plain_text, read_logs
from robot.readers.text import decode
from rules.findings import Finding
from rules.radio.log import Log
from rules.scarpon.outing import Logbook, Sheet

MOST_QSOS = 10_000
"""In one mail."""
_REPORT = re.compile(r"relazione|report|racconto|resoconto|diario|foto|photo", re.IGNORECASE)
_PDF_MARK = b"%PDF-"


@dataclass
class Contents:
    sheet: Sheet = field(default_factory=Sheet)
    logs: list[Logbook] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    """Where a form may be: what was typed first, then the attached documents less their tables."""
    sources: list[File] = field(default_factory=list)
    """The files that the logs and the sheet came from."""
    pictures: list[File] = field(default_factory=list)
    """Reports in PDF, and photos."""
    lost: list[Finding] = field(default_factory=list)
    """Logs and forms that could not be read."""
    notes: list[Finding] = field(default_factory=list)


def read(files: Sequence[File], written: str, subject: str) -> Contents:
    with meter.running(files):
        return _read(list({file.data: file for file in files}.values()), written, subject)


def _read(files: Sequence[File], written: str, subject: str) -> Contents:
    found = Contents(texts=[written])
    # PDFs come last: one that only repeats the log or the sheet is a report.
    for file in sorted(files, key=lambda file: (_is_pdf(file), not file.in_body)):
        try:
            _take(found, file, subject)
        except Unreadable as error:
            is_prose = _is_pdf(file) or error.finding.code == "table-other-format"
            (found.notes if is_prose else found.lost).append(error.finding.in_file(file.name))
    if sum(len(log.contacts) for log in found.logs) > MOST_QSOS:
        found.logs = []
        found.lost.append(Finding("too-many-qsos", values={"limit": MOST_QSOS}))
    found.sheet = outing_sheet.read(*found.texts)
    return found


def _is_pdf(file: File) -> bool:
    return not file.in_body and _PDF_MARK in file.data[:1024]


def _take(found: Contents, file: File, subject: str) -> None:
    if _is_pdf(file):
        _take_pdf(found, file, subject)
    elif pictures.is_photo(file.data):
        found.pictures.append(file)
    elif pictures.is_heif(file.data):
        found.notes.append(Finding("heic-photo", values={"name": file.name}))
    elif logs := read_logs(file.data):
        found.sources.append(file)
        found.logs += [outing_logs.from_log(log, file.name, subject) for log in logs if log.qsos]
        found.notes += _of_file((problem for log in logs for problem in log.problems), file)
        if file.in_body:
            found.texts.append(decode(file.data))
        elif documents.is_document(file.data):
            found.texts.append(_beside(logs, plain_text(file.data)))
    elif program := native.recognise(file.name, file.data):
        found.lost.append(Finding("native-file", values={"name": file.name, "program": program}))
    else:
        _take_document(found, file, table.read(file.data), subject)


def _beside(logs: list[Log], text: str) -> str:
    """Gives the text beside the logs: the sheet may stand in the document into which a log was pasted."""
    own = {entry.line for log in logs for entry in log.header.values()}
    own |= {qso.line for log in logs for qso in log.qsos}
    return "\n".join(line for number, line in enumerate(text.split("\n"), 1) if number not in own)


def _take_document(found: Contents, file: File, document: table.Document, subject: str) -> None:
    tables = outing_logs.tables_in(document)
    for one in tables:
        log, problems = outing_logs.from_table(one, file.name, subject)
        if not one.missing:
            found.logs.append(log)
            found.notes += _of_file(problems, file)
        elif not file.in_body:
            found.lost += _of_file(one.problems, file)
    text = decode(file.data) if file.in_body else tables[0].title if tables else document.text
    found.texts.append(text)
    if tables or outing_sheet.read(text) != Sheet():
        found.sources.append(file)
    elif document.format and not file.in_body:
        found.notes.append(Finding("unused-file", values={"name": file.name}))


def _take_pdf(found: Contents, file: File, subject: str) -> None:
    """Takes a PDF as a report, unless it gives QSOs or lines of the sheet that nothing else does."""
    if not _REPORT.search(file.name):
        document = table.read(file.data)
        known = {contact.call for log in found.logs for contact in log.contacts}
        tables = [one for one in outing_logs.tables_in(document) if not one.missing]
        listed = {row[table.columns.CALL] for one in tables for row in one.rows}
        is_sheet = outing_sheet.read(*found.texts).lacking and not outing_sheet.read(document.text).lacking
        if is_sheet or len(listed - known) * 2 > len(listed):
            _take_document(found, file, document, subject)
            return
    found.pictures.append(file)


def _of_file(findings: Iterable[Finding], file: File) -> list[Finding]:
    return [finding.in_file(file.name) for finding in findings]
