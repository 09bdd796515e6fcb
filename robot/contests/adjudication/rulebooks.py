"""Operations on what logs are judged by: the installation's rulebooks, and its table of sections."""

import re
from dataclasses import astuple, dataclass
from pathlib import Path

from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.rulebooks import books, sections
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.sections import Section
from rules.trofei.calendar import YEARS

_say = Catalogue("adjudication/refusals")


@dataclass(frozen=True)
class ListedSection:
    section: Section
    area: str | None


@dataclass(frozen=True)
class SavedSection:
    section: Section
    path: Path


@operation("rulebook", Role.OPERATOR)
def start(home: Path, actor: Actor, year: int) -> Path:
    """Starts a year's Trofei rulebook in the home, as a copy of the one that applies to it now."""
    target = home / "rulebooks" / f"trofei-{checked_year(year)}.toml"
    if target.exists():
        raise Refused(_say("rulebook-exists", path=str(target)))
    [source] = books.files(home, f"trofei-{books.trofei(home).book(year).year}.toml")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(
        re.sub(r"(?m)^\s*?year\s*=\s*\d+", f"\nyear = {year}", books.text_of(source), count=1), "utf-8"
    )
    return target


@operation("sections.list", Role.OPERATOR)
def find_sections(robot: Robot, actor: Actor, text: str = "") -> list[ListedSection]:
    """Lists the sections with `text` in their ASC, code, name or club call."""
    areas = robot.calendar.book(robot.now().year).sections.areas
    return [
        ListedSection(section, next((a for a in areas if section.asc[0] in areas[a]), None))
        for section in sorted(robot.sections, key=lambda section: section.asc)
        if any(text.casefold() in value.casefold() for value in astuple(section))
    ]


@operation("sections.add", Role.OPERATOR)
def add_section(
    robot: Robot, actor: Actor, asc: str, code: str, name: str, *, club_call: str = ""
) -> SavedSection:
    """Adds a section, or corrects the one with this ASC."""
    try:
        section = sections.checked(asc, code, name, club_call)
        path = sections.add(robot.home, section)
    except ValueError as error:
        raise Refused(_say("bad-section", problem=getattr(error, "phrase", str(error)))) from None
    robot.refresh()
    return SavedSection(section, path)


def checked_year(year: int) -> int:
    """Passes a year that can have a rulebook. Raises Refused."""
    if year not in YEARS:
        raise Refused(_say("no-year", year=year, first=YEARS[0], last=YEARS[-1]))
    return year
