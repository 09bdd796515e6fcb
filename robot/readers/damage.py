"""What a reader could not use, kept so that nothing is dropped in silence."""

import re
from typing import Any

from robot.readers.fields import LONGEST_LINE
from rules.findings import Finding
from rules.radio.log import Log

LISTED = 100
"""Problems listed for one log. The rest are counted."""

Reading = Log | Finding
"""A log, or why the one that starts at the finding's line cannot be used."""

_LINE_NUMBER = re.compile(r"\b(?:riga|line) \d", re.IGNORECASE)


class Damage:
    def __init__(self) -> None:
        self.count = 0
        self._listed: list[Finding] = []

    def add(self, code: str, line: int | None, sent: str | None = None, **values: Any) -> None:
        self.count += 1
        if len(self._listed) < LISTED:
            self._listed.append(Finding(code, line, values, sent and sent[:LONGEST_LINE]))

    def take_over(self, other: "Damage") -> None:
        self.count += other.count
        self._listed += other._listed[: LISTED - len(self._listed)]

    def has(self, code: str) -> bool:
        return any(finding.code == code for finding in self._listed)

    def why_unreadable(self, format_name: str, first_line: int) -> Finding:
        """Gives the finding that explains a log in which no QSO was found."""
        for finding in self._listed:
            if finding.code == "damaged-line":
                return Finding("no-readable-qso", finding.line, {"format": format_name}, finding.sent)
        return Finding("cut-short", first_line, {"format": format_name})

    def findings(self) -> tuple[Finding, ...]:
        listed = sorted(self._listed, key=lambda finding: finding.line or 0)
        if self.count > len(listed):
            listed.append(Finding("more-problems", values={"count": self.count - len(listed)}))
        return tuple(listed)


def cites_a_line(text: str, position: int) -> bool:
    """Says whether the record at `position` is introduced as an error report does it, so is no new log."""
    return bool(_LINE_NUMBER.search(text, max(0, position - LONGEST_LINE), position))
