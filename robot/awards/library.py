"""The awards' rulebooks, and the table of countries."""

from functools import cache

from robot.core.context import Robot
from robot.rulebooks import books
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.awards.book import Book, RegionsAward
from rules.awards.countries import Countries

_say = Catalogue("awards/refusals")


def awards(robot: Robot) -> dict[str, Book]:
    """Gives the awards' rulebooks by id."""
    return robot.shelf.awards


def award(robot: Robot, name: str) -> Book:
    known = awards(robot)
    if name not in known:
        raise Refused(_say("no-award", name=name, awards=list(known)))
    return known[name]


def events(robot: Robot) -> list[RegionsAward]:
    return [book for book in awards(robot).values() if isinstance(book, RegionsAward)]


def event_of(robot: Robot, code: str) -> RegionsAward | None:
    """Finds the award whose activators give this SASC."""
    return next((book for book in events(robot) if book.has_code(code)), None)


@cache
def countries() -> Countries:
    return Countries((books.PACKAGED / "countries.csv").read_text("utf-8"))
