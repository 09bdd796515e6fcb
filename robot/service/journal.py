"""The running robot's log, on standard error."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager

from robot.basics import plain
from robot.basics.clock import Clock

_SYSLOG_PRIORITIES = {logging.INFO: 6, logging.WARNING: 4}


class _Lines(logging.Formatter):
    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self._clock = clock

    def format(self, record: logging.LogRecord) -> str:
        text = plain.text(super().format(record))
        if "JOURNAL_STREAM" in os.environ and not os.isatty(2):
            return f"<{_SYSLOG_PRIORITIES.get(record.levelno, 3)}>{text}"
        level = "" if record.levelno == logging.INFO else f"{record.levelname.lower()}: "
        return f"{self._clock.now():%Y-%m-%d %H:%M:%S} {level}{text}"


@contextmanager
def to_stderr(clock: Clock, level: int = logging.INFO) -> Iterator[None]:
    """Sends the log to standard error for the length of the block.

    Libraries are heard only for errors: below that they report on strangers, or quote the protocol.
    """
    handler = logging.StreamHandler()
    handler.setFormatter(_Lines(clock))
    handler.addFilter(lambda record: record.name.startswith("robot.") or record.levelno >= logging.ERROR)
    ours, root = logging.getLogger("robot"), logging.getLogger()
    previous = ours.level
    ours.setLevel(level)
    root.addHandler(handler)
    try:
        yield
    finally:
        root.removeHandler(handler)
        ours.setLevel(previous)


class Setbacks:
    """Logs a trouble once while it lasts, and says how long to wait before the next try."""

    LONGEST_WAIT = 8.0

    def __init__(self, log: logging.Logger, what: str) -> None:
        self._log = log
        self._what = what
        self._last = ""
        self._wait = 0.0

    def note(self, error: Exception) -> float:
        words = plain.line(str(error) or type(error).__name__)
        if words != self._last:
            self._log.error("%s has to wait: %s", self._what, words)
        self._last = words
        self._wait = min(2 * self._wait or 0.5, self.LONGEST_WAIT)
        return self._wait

    def clear(self) -> None:
        if self._last:
            self._log.info("%s goes on", self._what)
        self._last, self._wait = "", 0.0
