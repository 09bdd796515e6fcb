"""The lines of a GCR list, how they are counted, and the verdict on them all."""

import datetime as dt
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

from msgspec import Struct

from rules.findings import Finding

Route = Literal["", "satellite", "repeater", "internet"]
Qsl = Literal["", "electronic", "none"]


class Claim(Struct, frozen=True, omit_defaults=True):
    """A QSO or a hearing. What the line lacks, or has in a form that cannot be read, is empty or None."""

    line: int
    sent: str = ""
    code: str = ""
    call: str = ""
    day: dt.date | None = None
    time: dt.time | None = None
    band: str = ""
    mode: str = ""
    correspondent: str = ""
    route: Route = ""
    """EME is `satellite`."""
    qsl: Qsl = ""
    """Empty for a paper card, and when the list does not say."""
    unread: dict[str, str] = {}
    """By field, what was written and could not be read."""
    source: str = ""
    """The file or sheet, when the list has several."""

    def finding(self, name: str, /, **values: Any) -> Finding:
        known = {"code": self.code, "call": self.call, "file": self.source}
        return Finding(name, self.line, known | values, self.sent)

    def gaps(self, needed: Iterable[str]) -> Finding | None:
        absent = [name for name in needed if getattr(self, name) in ("", None)]
        if not absent:
            return None
        unread = {name: self.unread[name] for name in absent if name in self.unread}
        return self.finding("gaps", missing=[name for name in absent if name not in unread], unread=unread)


class Grant(Struct, frozen=True):
    """A diploma that the applicant holds."""

    endorsement: str
    level: str
    codes: tuple[str, ...]
    day: dt.date


@dataclass(frozen=True)
class Request:
    """An application, with what the manager has decided on it."""

    call: str
    claims: tuple[Claim, ...]
    day: dt.date
    endorsement: str = ""
    listener: bool = False
    grants: tuple[Grant, ...] = ()
    """Oldest first."""
    credited: frozenset[str] = frozenset()
    struck: frozenset[str] = frozenset()
    dates_waived: bool = False


class Status(StrEnum):
    ELIGIBLE = "eligible"
    PENDING = "pending"
    REFUSED = "refused"
    GRANTED = "granted"


@dataclass(frozen=True)
class Ruling:
    """On one line: the code that it stands for, and why it does not count, or does not yet."""

    code: str
    why: Finding | None = None
    waits: bool = False


@dataclass
class Tally:
    lines: int
    codes: set[str]
    """Those that hold, and those carried over."""
    first_lines: dict[str, int] = field(default_factory=dict)
    """By code, the line that it counts by."""
    lost: list[Finding] = field(default_factory=list)
    waiting: dict[str, Finding] = field(default_factory=dict)
    """By code."""


def tally(request: Request, carried: Iterable[str], rule: Callable[[Claim], Ruling]) -> Tally:
    """Counts a list's codes, each once by its first line that holds, and notes what is lost or waits."""
    result = Tally(len(request.claims), set(carried))
    first_lines = result.first_lines
    for claim in request.claims:
        ruling = rule(claim)
        if ruling.code in request.struck:
            result.lost.append(claim.finding("struck", code=ruling.code))
        elif ruling.code in first_lines:
            result.lost.append(claim.finding("repeated", code=ruling.code, first=first_lines[ruling.code]))
        elif ruling.why is None or ruling.code in request.credited:
            first_lines[ruling.code] = claim.line
        elif ruling.waits:
            result.waiting.setdefault(ruling.code, ruling.why)
        else:
            result.lost.append(ruling.why)
    result.codes.update(first_lines)
    result.waiting = {code: why for code, why in result.waiting.items() if code not in result.codes}
    return result


@dataclass(frozen=True)
class ApplicationVerdict:
    status: Status
    count: int
    """The codes, or the regions, that hold."""
    level: str | None
    """What those reach."""
    hoped: str | None
    """What they would reach with the lines that wait."""
    is_new_level: bool
    """`level` is above the one that the applicant holds."""
    tally: Tally
    carried: int
    obstacles: tuple[Finding, ...]
    """Why `level` cannot be granted, whatever the count."""
    missing: Finding | None
    """What the next level takes."""


def status(level: int, hoped: int, held: int, obstacles: Iterable[Finding]) -> Status:
    """Decides an application's status from the ranks of three levels, 0 being none.

    It is pending while what waits could raise it.
    """
    if any(obstacles) or hoped <= held:
        return Status.REFUSED
    return Status.PENDING if hoped > level else Status.ELIGIBLE
