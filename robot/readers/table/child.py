"""Runs `robot.readers.extract` on a file, and remembers the outcome: each desk in turn asks about a file."""

import hashlib
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import robot
from robot.basics.limits import DOCUMENT_MEGABYTES, UNPACKED_BYTES, UNPACKED_FILES
from robot.readers import meter
from robot.readers.errors import Unreadable
from robot.readers.extract import records
from robot.readers.table import kinds, limits
from rules.findings import Finding

_REMEMBERED_BYTES = 32 * 1024 * 1024
_REMEMBERED_FILES = 4 * UNPACKED_FILES

_outcomes: dict[tuple[str, bytes], bytes | Finding] = {}
"""By kind and digest, the one used last at the end."""


def output(kind: str, data: bytes) -> bytes:
    """Gives the lines that `extract.records` describes; none if the file only embeds an object of this kind.

    Raises `Unreadable`.
    """
    meter.count(meter.Cost.DOCUMENTS, data, 1)
    key = (kind, hashlib.sha256(data).digest())
    outcome = _outcomes.pop(key, None)
    if outcome is None:
        outcome = _run(kind, data)
        _make_room()
    _outcomes[key] = outcome
    if isinstance(outcome, Finding):
        raise Unreadable(outcome)
    meter.count(meter.Cost.BYTES, data, len(outcome))
    return outcome


def _make_room() -> None:
    size = 0
    for age, (key, outcome) in enumerate(reversed(list(_outcomes.items()))):
        size += len(outcome) if isinstance(outcome, bytes) else 0
        if size > _REMEMBERED_BYTES or age >= _REMEMBERED_FILES:
            _outcomes.pop(key, None)


def _run(kind: str, data: bytes) -> bytes | Finding:
    bounds = records.Limits(
        limits.ROWS_WITH_TITLES,
        limits.CELLS,
        limits.PDF_PAGES,
        UNPACKED_BYTES,
        DOCUMENT_MEGABYTES * meter.MEGABYTE if meter.is_on() else limits.MEMORY_BYTES,
        limits.CPU_SECONDS,
    )
    with tempfile.NamedTemporaryFile(suffix=f".{kind}") as file, tempfile.TemporaryFile() as printed:
        file.write(data)
        file.flush()
        child = subprocess.run(
            [sys.executable, "-m", "robot.readers.extract", file.name, *map(str, bounds)],
            cwd=Path(robot.__file__).parents[1],  # so that it is this very copy of the robot
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=subprocess.PIPE,
            check=False,
        )
        if child.returncode in (0, records.ONLY_EMBEDDED):
            meter.count(meter.Cost.BYTES, data, printed.seek(0, os.SEEK_END))
            printed.seek(0)
            return printed.read()
    return _failure(child.returncode, child.stderr.decode(errors="replace")).finding


def _failure(status: int, complaint: str) -> Unreadable:
    """Gives the `Unreadable` for the child's exit status.

    What is not the file's fault raises an ordinary error, so that the mail is kept and tried again.
    """
    if status == records.PROTECTED:
        return Unreadable(Finding("table-protected"))
    if status == records.WORD_95:
        return kinds.other_format("Word 6/95")
    is_out_of_memory = status == records.OUT_OF_MEMORY or "memory allocation" in complaint
    if is_out_of_memory and meter.is_on():
        meter.refuse("document-memory", DOCUMENT_MEGABYTES)
    if is_out_of_memory or status in (records.TOO_LARGE, -signal.SIGXCPU):
        return limits.too_large()
    if status in (records.DAMAGED, -signal.SIGABRT, -signal.SIGSEGV):
        return Unreadable(Finding("table-damaged"))
    raise RuntimeError(f"the document reader stopped with status {status}: {complaint[-500:]}")
