"""EDI, the REG1TEST format of IARU Region 1 contests."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from robot.basics import limits
from robot.readers import edi_header, edi_records, edi_scan, meter
from robot.readers.damage import Reading
from robot.readers.edi_header import HEADER_KEYS
from robot.readers.errors import refuse_too_many_lines, refuse_too_many_records
from rules.radio.log import HeaderLine, Log

__all__ = ["HEADER_KEYS", "amend", "read", "write"]

_SECTION = re.compile(r"\[ ?(?i:REG.?TEST|QSO ?Record)")
_OWN_CALL = re.compile(r"=(?<=(?i:PCall)=)(?<!\w .{6})")
_RECORD = re.compile(r";\d\d[:.]?\d\d ?; ?\d?[A-Za-z]{1,3}[\dØ]")
_SHORTEST_RECORD = 10


def read(text: str) -> list[Reading]:
    """Reads the EDI logs in a text whose line ends are LF."""
    if not _SECTION.search(text) and not _OWN_CALL.search(text):
        return []
    if meter.is_on() or len(text) > limits.QSOS_PER_FILE * _SHORTEST_RECORD:
        refuse_too_many_records(text, _RECORD)
    refuse_too_many_lines(text)
    return edi_scan.scan(text)


def amend(log: Log, changes: Mapping[str, str]) -> Log:
    """Gives the log with other header values. A changed line keeps its number; an added one has none."""
    header = dict(log.header)
    for written, value in changes.items():
        key, value = written.strip().lower(), " ".join(value.split())
        line = header[key].line if key in header else None
        header[key] = HeaderLine(line, value, f"{HEADER_KEYS.get(key, written.strip())}={value}")
    changed = {key.strip().lower() for key in changes}
    log = replace(
        log, header=header, problems=tuple(p for p in log.problems if not _settles(changed, p.values))
    )
    if "pcall" in changed:
        log = replace(log, call=edi_header.own_call(header))
    if "pwwlo" in changed:
        log = replace(log, locator=edi_header.own_locator(header))
    if "pband" in changed:
        name = edi_header.own_band(header)
        log = replace(log, band=name, qsos=tuple(replace(qso, band=name) for qso in log.qsos))
    return log


def _settles(changed: set[str], problem: Mapping[str, object]) -> bool:
    """Says whether the changes settle a problem: a key given twice is no longer in doubt once amended."""
    return str(problem.get("key", "")).lower() in changed


def write(log: Log) -> str:
    """Writes the log as a clean EDI file, with each QSO's distance as its points."""
    values = {"pcall": log.call, "pwwlo": log.locator, "pband": edi_header.band_label(log.band)}
    values |= {key: entry.value for key, entry in log.header.items()}
    keys = [key for key in HEADER_KEYS if key in values] + [key for key in values if key not in HEADER_KEYS]
    lines = [
        "[REG1TEST;1]",
        *(f"{HEADER_KEYS.get(key, key)}={values[key]}" for key in keys),
        "[Remarks]",
        f"[QSORecords;{len(log.qsos)}]",
        *(edi_records.write(qso, log.locator) for qso in log.qsos),
        "[END;ari-robot]",
    ]
    return "".join(f"{line}\r\n" for line in lines)
