"""Special codes: what the register takes (ASC Award, introduction and point 5)."""

import re
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from itertools import count

from msgspec import Struct

from rules.awards.regions import REGIONS, RESERVED
from rules.findings import Finding
from rules.radio import call

SHORTEST, LONGEST = 3, 12


class Sasc(Struct, frozen=True):
    code: str
    call: str
    section: str
    """An ASC. Empty for a station that is no section's, such as Headquarters'."""
    first_day: date
    last_day: date
    event: str = ""

    @property
    def station(self) -> str:
        """Returns the holder's base call, since portable operation is allowed."""
        return call.base(self.call)

    def covers(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day

    def facts(self) -> dict[str, str]:
        """Returns the code, the call and the period as the values of a finding."""
        first, last = self.first_day.isoformat(), self.last_day.isoformat()
        return {"code": self.code, "call": self.call, "first": first, "last": last}


def is_ordinary(code: str) -> bool:
    """Point 4: tells whether a code has the form of an ordinary ASC, a letter and two digits."""
    return bool(re.fullmatch(r"[A-Z][0-9]{2}", code))


def is_special(code: str) -> bool:
    """Point 5: tells whether a code has the form of a SASC.

    That is a region's or a reserved letter, then letters and digits, but not just two digits.
    """
    return _is_alphanumeric(code) and code[0] in (*REGIONS, *RESERVED) and not is_ordinary(code)


def _is_alphanumeric(code: str) -> bool:
    return SHORTEST <= len(code) <= LONGEST and bool(re.fullmatch(r"[A-Z0-9]+", code))


def problems(new: Sasc, register: Collection[Sasc]) -> list[Finding]:
    """Introduction and point 5: lists all that keeps a SASC out of the register."""
    code = code_problem(new.code, new.section, {each.code for each in register})
    return [*filter(None, [code]), *period_problems(new, register)]


def code_problem(code: str, section: str, taken: Collection[str]) -> Finding | None:
    values = {"code": code, "letter": section[:1], "shortest": SHORTEST, "longest": LONGEST}
    if not _is_alphanumeric(code):
        return Finding("sasc-malformed", values=values)
    if is_ordinary(code):
        return Finding("sasc-ordinary", values=values)
    if code[0] not in (section[:1], *RESERVED):
        return Finding("sasc-wrong-letter" if section else "sasc-needs-section", values=values)
    return Finding("sasc-taken", values=values) if code in taken else None


def period_problems(new: Sasc, register: Iterable[Sasc]) -> Iterator[Finding]:
    """Introduction: yields what is wrong with a SASC's period.

    It lasts a year at most, and a section has one at a time.
    """
    first, last = new.first_day, new.last_day
    if last < first:
        yield Finding("sasc-ends-first")
        return
    if (last.year - 1, last.month, last.day) >= (first.year, first.month, first.day):
        yield Finding("sasc-too-long")
    for other in register:
        same_holder = other.section == new.section if new.section else other.station == new.station
        if same_holder and other.first_day <= last and first <= other.last_day:
            yield Finding("sasc-overlap", values=other.facts())


def propose(wish: Sasc, letter: str, taken: Collection[str]) -> str:
    """Allegato 1, note: makes up a valid code, as near to the one wished for as can be.

    With no wish it is made of the year and the call's suffix: `E27AD` for IQ4AD in 2027.
    """
    wished = re.sub(r"[^A-Z0-9]", "", wish.code.upper())
    suffix = re.sub(r".*\d", "", wish.station)
    stem = letter + (re.sub(r"^[A-Z]", "", wished) or f"{wish.first_day:%y}{suffix}")
    if not is_special(stem[:LONGEST]):
        stem += suffix.ljust(2, "X")
    numbered = (f"{stem[: LONGEST - len(str(n))]}{n}" for n in count(2))
    code = stem[:LONGEST]
    while code in taken or not is_special(code):
        code = next(numbered)
    return code
