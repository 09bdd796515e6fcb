"""A file that is plainly a log or a list, but cannot be used."""

import re
from collections.abc import Iterable
from itertools import islice

from robot.basics import limits
from robot.readers import meter
from rules.findings import Finding

MOST_LINES = 5 * limits.QSOS_PER_FILE
"""Of an EDI or Cabrillo file: room for the largest log with blank lines between its records."""
_FILLED_LINE = re.compile(r"\S.*")


class Unreadable(Exception):
    """`finding` tells the sender why, through the catalogue `readers/findings`."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding

    def __str__(self) -> str:
        return self.finding.code


def refuse_too_many(qsos: int) -> None:
    if qsos > limits.QSOS_PER_FILE:
        raise Unreadable(Finding("too-many-qsos", values={"limit": limits.QSOS_PER_FILE}))


def refuse_too_many_records(text: str, record: re.Pattern[str]) -> None:
    """Counts the matches without keeping any, so that a huge file is refused before it is parsed."""
    meter.count_each(meter.Cost.QSOS, text, record.finditer(text))
    refuse_too_many(sum(1 for _ in islice(record.finditer(text), limits.QSOS_PER_FILE + 1)))


def refuse_too_many_lines(text: str) -> None:
    meter.count_each(meter.Cost.ROWS, text, _FILLED_LINE.finditer(text))
    if len(text) > MOST_LINES and text.count("\n") > MOST_LINES:
        raise Unreadable(Finding("too-many-lines", values={"limit": MOST_LINES}))


def refuse_too_much_markup(source: str, marks: Iterable[str]) -> None:
    """Refuses RTF or HTML with too many of these marks: each costs the reader a turn of its loop."""
    if sum(map(source.count, marks)) > 2 * MOST_LINES:
        raise Unreadable(Finding("too-many-lines", values={"limit": MOST_LINES}))


def refuse_too_many_logs(logs: int) -> None:
    if logs > limits.UNPACKED_FILES:
        raise Unreadable(Finding("too-many-logs", values={"limit": limits.UNPACKED_FILES}))
