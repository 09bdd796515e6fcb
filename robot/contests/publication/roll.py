"""The member roll (§1): reading the manager's file, and the roll as the rankings see it."""

from collections import defaultdict
from dataclasses import dataclass, field

from robot.core.context import Robot
from robot.readers import listener, table
from robot.readers.errors import Unreadable
from robot.readers.table import columns as c
from robot.wording.refusal import Refused
from rules.radio import call
from rules.sections import Section
from rules.trofei.rankings.model import Roll
from storage import members
from storage.members import Member


def of_year(robot: Robot, year: int) -> Roll:
    """An application counts as membership unless it is rejected. A section's own call needs no listing."""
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
    problems: list[str] = field(default_factory=list)
    """A sentence for each row that cannot be used."""
    without_call: int = 0
    """Members who have no call: the robot will never meet them."""


def read(robot: Robot, data: bytes, year: int | None) -> Reading:
    """`year` serves the rows that state none. Raises Refused if the file is no roll."""
    try:
        tables = table.find_tables(table.read(data), [c.MEMBER], [c.YEAR, c.SECTION])
    except Unreadable as error:
        raise Refused(robot.templates.say(error.finding, "en")) from None
    tables = [found for found in tables if found.has(c.MEMBER) and found.rows]
    if not tables:
        raise Refused("The file has no table of members. It needs the headings Call, Year and Section.")
    if year is None and not all(found.has(c.YEAR) for found in tables):
        raise Refused("The file has no Year column. Say which year it is for, as in --year 2026.")
    reading = Reading()
    names = SectionNames(robot)
    for found in tables:
        if found.problems:
            raise Refused(robot.templates.say(found.problems[0], "en"))
        for row in found.rows:
            try:
                _take(reading, row, year, names)
            except ValueError as error:
                sheet = f"Sheet {found.sheet}, row" if found.sheet else "Row"
                reading.problems.append(f"{sheet} {row.line}: {error}.")
    return reading


class SectionNames:
    """A roll names a section by its four digits, its ASC or its town."""

    def __init__(self, robot: Robot) -> None:
        self._known = robot.sections
        self._by_town: dict[str, list[Section]] = defaultdict(list)
        for section in self._known:
            self._by_town[_town(section.name)].append(section)

    def code(self, text: str) -> str:
        """Empty for an empty text. Raises ValueError."""
        if not text:
            return ""
        in_town = self._by_town.get(_town(text), [])
        section = self._known.find(text.zfill(4) if text.isdecimal() else text)
        if section is None and len(in_town) != 1:
            raise ValueError(f"{text!r} is no section: correct it, or add it with `ari-robot sections add`")
        return (section or in_town[0]).code


def _town(name: str) -> str:
    return " ".join(word for word in c.plain_name(name).split() if word not in ("ari", "sez", "sezione"))


def _take(reading: Reading, row: table.Row, year: int | None, names: SectionNames) -> None:
    if not row.as_written(c.MEMBER):
        reading.without_call += 1
        return
    if not row[c.MEMBER]:
        raise ValueError(f"{row.as_written(c.MEMBER)!r} is neither a call nor a listener's identifier")
    stated = int(row[c.YEAR]) if row[c.YEAR] else None if row.as_written(c.YEAR) else year
    if stated is None:
        raise ValueError(f"the year is {row.as_written(c.YEAR)!r}, not one such as 2026")
    reading.members.append(Member(call.base(row[c.MEMBER]), stated, names.code(row[c.SECTION])))
