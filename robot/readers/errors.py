"""A file that is plainly a log or a list, but cannot be used."""

from robot import limits
from rules.findings import Finding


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
