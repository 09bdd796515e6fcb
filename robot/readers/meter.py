"""Adds up what the files of one mail cost to read, and stops at a limit before the work is done.

The readers report to the meter that is running. Without one, as for an import or a stored log, only the
limits of a single file apply.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NoReturn

from robot.basics import limits
from robot.basics.file import File
from robot.readers import text
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

MEGABYTE = 1024 * 1024
_DOCUMENTS = (text.ZIP, text.OLE, b"%PDF-", b"{\\rtf")
_say = Catalogue("desk/limits")


class Cost(StrEnum):
    """Each value names its sentence in the catalogue `desk/limits`."""

    BYTES = "mail-megabytes"
    LOGS = "mail-logs"
    QSOS = "mail-qsos"
    ROWS = "mail-rows"
    CELLS = "mail-cells"
    TAGS = "mail-tags"
    DOCUMENTS = "mail-documents"


class Exceeded(Refused):
    """All that came together is refused: to take a part of it would lose the rest unnoticed."""

    def __init__(self, code: str, **values: object) -> None:
        super().__init__(_say(code, **values))
        self.code = code


@dataclass
class _Meter:
    is_lifted: bool
    totals: Counter[Cost] = field(default_factory=Counter)
    by_source: Counter[tuple[Cost, int]] = field(default_factory=Counter)
    passed: tuple[str, int] | None = None


_running: ContextVar[_Meter | None] = ContextVar("meter", default=None)


@contextmanager
def running(files: Iterable[File] = (), *, lifted: bool = False) -> Iterator[None]:
    """Meters a block that reads these files, and raises Exceeded. Inside another, it adds to that one."""
    meter = _running.get() or _Meter(lifted)
    token = _running.set(meter)
    try:
        for file in files:
            count(Cost.BYTES, file.data, len(file.data))
            count(Cost.DOCUMENTS, file.data, int(file.data.startswith(_DOCUMENTS)))
        yield
        if meter.passed:  # a reader or a desk has caught it
            refuse(*meter.passed)
    finally:
        _running.reset(token)


def is_on() -> bool:
    meter = _running.get()
    return meter is not None and not meter.is_lifted


def is_lifted() -> bool:
    """Says whether a manager has asked for the mail in hand to be taken whatever its size."""
    meter = _running.get()
    return meter is not None and meter.is_lifted


def most(cost: Cost) -> int:
    return {
        Cost.BYTES: limits.MEGABYTES_PER_MAIL * MEGABYTE,
        Cost.LOGS: limits.LOGS_PER_MAIL,
        Cost.QSOS: limits.QSOS_PER_MAIL,
        Cost.ROWS: limits.ROWS_PER_MAIL,
        Cost.CELLS: limits.CELLS_PER_MAIL,
        Cost.TAGS: limits.TAGS_PER_MAIL,
        Cost.DOCUMENTS: limits.DOCUMENTS_PER_MAIL,
    }[cost]


def count(cost: Cost, source: bytes | str, amount: int) -> None:
    """Notes what a file or a text costs. Several desks may read the same one: its highest figure counts."""
    meter = _running.get()
    if meter is None or meter.is_lifted:
        return
    key = cost, hash(source)
    more = max(0, amount - meter.by_source[key])
    meter.by_source[key] += more
    meter.totals[cost] += more
    if meter.totals[cost] > most(cost):
        refuse(cost.value, most(cost) // (MEGABYTE if cost is Cost.BYTES else 1))


def count_each(cost: Cost, source: bytes | str, items: Iterable[object]) -> None:
    """Counts items without keeping any, and no further than the limit."""
    if is_on():
        count(cost, source, sum(1 for _ in zip(range(most(cost) + 1), items, strict=False)))


def refuse(code: str, limit: int) -> NoReturn:
    if meter := _running.get():
        meter.passed = code, limit
    raise Exceeded(code, limit=limit)
