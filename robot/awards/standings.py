"""Who holds what, and the awards' pages on the site. They show calls, never names or addresses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from robot.awards import activators, library
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.publish import workbook
from rules import ranks
from rules.awards import event
from rules.awards.book import Book, RegionsAward, SectionsAward
from rules.awards.regions import REGIONS
from storage import awards, awards_logs, awards_register
from storage.awards import DESK, Diploma

if TYPE_CHECKING:
    from robot.core.pages import Site


@dataclass(frozen=True)
class Place:
    rank: int
    diploma: Diploma
    country: str


@operation("awards.standings", Role.MANAGER, desk=DESK)
def holders(robot: Robot, actor: Actor, award: str = "asc") -> dict[str, list[Place]]:
    """Lists who holds an award, by ranking."""
    return of(robot, library.award(robot, award))


def of(robot: Robot, book: Book) -> dict[str, list[Place]]:
    """Ranks each station's last diploma: by endorsement (`mixed` first), or by level, highest first."""
    last = {(each.station, each.endorsement): each for each in awards.diplomas(robot.db, book.id)}.values()
    if isinstance(book, SectionsAward):
        groups = {
            name or "mixed": [each for each in last if each.endorsement == name]
            for name in ("", *book.endorsements)
        }
    else:
        groups = {
            name: [each for each in last if each.level == name] for name in reversed(event.levels(book))
        }
    return {name: _ranked(diplomas) for name, diplomas in groups.items() if diplomas}


def _ranked(diplomas: list[Diploma]) -> list[Place]:
    """Ranks diplomas by their count. Equal counts share a rank."""
    ordered = sorted(diplomas, key=lambda each: (-each.count, each.number))
    rank = ranks.by_score(each.count for each in ordered)
    countries = (library.countries().of(each.call) for each in ordered)
    return [
        Place(rank[each.count], each, country.name if country else "")
        for each, country in zip(ordered, countries, strict=True)
    ]


def pages(robot: Robot, site: Site) -> None:
    shown = []
    for book in library.awards(robot).values():
        groups = of(robot, book)
        if isinstance(book, SectionsAward):
            values = {"register": list(awards_register.load(robot.db).values())[::-1]}
            site.page(f"awards/{book.id}.html", "awards/sections", {"book": book, "groups": groups, **values})
        elif not _event_page(robot, site, book, groups):
            continue
        site.file(f"awards/{book.id}.xlsx", xlsx(book, groups))
        shown.append((book, len({place.diploma.station for places in groups.values() for place in places})))
    site.page(
        "awards/index.html", "awards/index", {"awards": shown, "address": robot.settings.addresses.awards}
    )
    site.link("awards/index.html", "awards", "awards")


def _event_page(robot: Robot, site: Site, book: RegionsAward, groups: dict[str, list[Place]]) -> bool:
    stations = sorted(
        (each for b, each in activators.registered(robot) if b is book), key=lambda each: each.code
    )
    if not stations and not groups:
        return False
    values = {
        "book": book,
        "groups": groups,
        "titles": _titles(book),
        "activators": stations,
        "received": awards_logs.received(robot.db),
        "regions": REGIONS,
    }
    site.page(f"awards/{book.id}.html", "awards/regions", values)
    return True


def _titles(book: RegionsAward) -> dict[str, str]:
    return {event.DIPLOMA: "Diploma", **{honour.id: honour.title for honour in book.honours}}


def xlsx(book: Book, groups: dict[str, list[Place]]) -> bytes:
    """Writes the standings as a workbook, in Italian, for Radio Rivista (point 17 of the ASC Award)."""
    from robot.core.pages import words

    t = words("awards", "it")
    titles = (
        _titles(book)
        if isinstance(book, RegionsAward)
        else {name: str(t.group(name)) for name in (*groups, "mixed")}
    )
    header = [
        t.rank,
        t.call,
        t.country,
        t.regions if isinstance(book, RegionsAward) else t.codes,
        t.level,
        t.number,
        t.granted,
    ]
    sheets = [
        workbook.Sheet(titles[name], header, list(map(_row, places)), title=[f"{book.title}: {titles[name]}"])
        for name, places in groups.items()
    ]
    return workbook.xlsx(sheets or [workbook.Sheet(book.title, header, title=[book.title])])


def _row(place: Place) -> list[workbook.Cell]:
    diploma = place.diploma
    return [
        place.rank,
        diploma.call,
        place.country,
        diploma.count,
        diploma.level,
        diploma.number,
        diploma.granted.date(),
    ]
