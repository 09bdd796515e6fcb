"""The member roll (§1): reading the manager's file, and the roll as the rankings see it."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from robot.core.context import Robot
from robot.readers import listener, table
from robot.readers.errors import Unreadable
from robot.readers.table import columns as c
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from rules import addresses
from rules.radio import call
from rules.sections import Section
from rules.trofei.rankings.model import Roll
from storage import members
from storage.members import Member

_say = Catalogue("publication/refusals")
_reading = Catalogue("readers/findings")
_ADDRESS = c.Column(
    "EMAIL", "email, e-mail, mail, indirizzo email, indirizzo e-mail, posta elettronica, email address"
)


class BadValue(Refused, ValueError):
    """A cell or an option cannot be used. Its phrase is a clause, for the caller to make a sentence of."""


def of_year(robot: Robot, year: int) -> Roll:
    """Builds a year's roll.

    An application counts as membership unless it is rejected. A section's own call needs no listing.
    """
    applications = members.applications(robot.db, year=year)
    rejected = frozenset(listener.stem(each.call) for each in applications if each.state == "rejected")
    if not members.is_loaded(robot.db, year):
        return Roll(None, rejected)
    sections: dict[str, set[str]] = defaultdict(set)
    for section in robot.sections:
        if section.club_call:
            sections[section.club_call].add(section.code)
    for member in members.of_year(robot.db, year):
        sections[listener.stem(member.call)].add(member.section)
    for application in applications:
        sections[listener.stem(application.call)].add(application.section)
    return Roll({station: frozenset(own - {""}) for station, own in sections.items()}, rejected)


@dataclass
class Reading:
    members: list[Member] = field(default_factory=list)
    problems: list[Phrase] = field(default_factory=list)
    """A sentence for each row that cannot be used."""
    without_call: int = 0
    """Members who have no call: the robot will never meet them."""
    addresses: list[tuple[str, int, str]] = field(default_factory=list)
    """Each with its call and its year. A cell that has no valid address does not cost the membership."""


def read(robot: Robot, data: bytes, year: int | None) -> Reading:
    """Reads a roll's file. `year` serves the rows that state none. Raises Refused if it is no roll."""
    try:
        tables = table.find_tables(table.read(data), [c.MEMBER], [c.YEAR, c.SECTION, _ADDRESS])
    except Unreadable as error:
        raise Refused(_reading.of(error.finding)) from None
    tables = [found for found in tables if found.has(c.MEMBER) and found.rows]
    if not tables:
        raise Refused(_say("no-table"))
    if year is None and not all(found.has(c.YEAR) for found in tables):
        raise Refused(_say("no-year-column"))
    reading = Reading()
    names = SectionNames(robot)
    for found in tables:
        if found.problems:
            raise Refused(_reading.of(found.problems[0]))
        for row in found.rows:
            try:
                _take(reading, row, year, names)
            except BadValue as error:
                problem = _say("bad-row", sheet=found.sheet, line=row.line, problem=error.phrase)
                reading.problems.append(problem)
    return reading


class SectionNames:
    """A roll names a section by its four digits, its ASC or its town."""

    def __init__(self, robot: Robot) -> None:
        self._known = robot.sections
        self._by_town: dict[str, list[Section]] = defaultdict(list)
        for section in self._known:
            self._by_town[_town(section.name)].append(section)

    def code(self, text: str) -> str:
        """Finds a section's four digits, or gives none for an empty text. Raises BadValue."""
        if not text:
            return ""
        in_town = self._by_town.get(_town(text), [])
        section = self._known.find(text.zfill(4) if text.isdecimal() else text)
        if section is None and len(in_town) != 1:
            raise BadValue(_say("no-section", text=text))
        return (section or in_town[0]).code


def _town(name: str) -> str:
    return " ".join(word for word in c.plain_name(name).split() if word not in ("ari", "sez", "sezione"))


def _take(reading: Reading, row: table.Row, year: int | None, names: SectionNames) -> None:
    if not row.as_written(c.MEMBER):
        reading.without_call += 1
        return
    if not row[c.MEMBER]:
        raise BadValue(_say("no-call", text=row.as_written(c.MEMBER)))
    stated = int(row[c.YEAR]) if row[c.YEAR] else None if row.as_written(c.YEAR) else year
    if stated is None:
        raise BadValue(_say("no-year", text=row.as_written(c.YEAR)))
    reading.members.append(Member(call.base(row[c.MEMBER]), stated, names.code(row[c.SECTION])))
    written = map(addresses.parse, re.split(r"[\s,;]+", row.as_written(_ADDRESS)))
    name = listener.stem(reading.members[-1].call)
    reading.addresses += [(name, stated, address) for address in written if address]
