"""A season as it stands: derived from the stored outings, the rulebook and the standing decisions."""

from pathlib import Path

from msgspec.structs import replace

from robot.core import languages
from robot.core.context import Robot
from robot.rulebooks import books
from robot.scarpon import kinds
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.dates import edition
from rules.scarpon import verdicts
from rules.scarpon.book import Rulebook
from rules.scarpon.teams import Team
from rules.scarpon.verdicts import Record
from storage import decisions, holds, scarpon
from storage.holds import Owner

DESK = "scarpon"
ORDERS = tuple(shape.KIND for shape in kinds.ORDERS)
FIRST_YEAR, LAST_YEAR = 2005, 2199
_say = Catalogue("scarpon/refusals")


def checked_year(year: int) -> int:
    """Gives back a year that can be a season's. Raises Refused."""
    if FIRST_YEAR <= year <= LAST_YEAR:
        return year
    raise Refused(_say("no-season", year=year, first=FIRST_YEAR, last=LAST_YEAR))


def rulebooks(home: Path | None) -> list[Rulebook]:
    """Loads the rulebook of every edition. Raises ConfigError."""
    return [books.current(path, Rulebook, "scarpon", "year") for path in books.files(home, "scarpon*.toml")]


def book(robot: Robot, year: int) -> Rulebook:
    return edition(robot.shelf.scarpon, year)


def _decided(robot: Robot, year: int) -> list[kinds.OnTeam]:
    return list(filter(None, map(kinds.on_team, decisions.standing(robot.db, DESK, str(year)))))


def teams(robot: Robot, year: int) -> list[Team]:
    found: dict[str, Team] = {}
    for decided in _decided(robot, year):
        team = found.get(decided.team)
        if isinstance(decided, kinds.Registered):
            consent = bool(team and team.consent) if decided.consent is None else decided.consent
            paid = team.paid if team else ()
            found[decided.team] = Team(
                decided.team, decided.name, decided.members, consent, decided.since, paid
            )
        elif team and isinstance(decided, kinds.Consented):
            found[team.id] = replace(team, consent=decided.consent)
        elif team and isinstance(decided, kinds.Paid):
            found[team.id] = replace(team, paid=(*team.paid, *decided.calls))
    return sorted(found.values(), key=lambda team: team.name.casefold())


def team(robot: Robot, year: int, team_id: str) -> Team | None:
    return next((one for one in teams(robot, year) if one.id == team_id), None)


def owner(year: int, name: str) -> Owner:
    return Owner(DESK, str(year), name)


def teams_of(robot: Robot, year: int, address: str) -> list[Team]:
    """Lists the teams that an address is on file for."""
    filed = {Owner(row.desk, row.scope, row.station) for row in holds.filed_under(robot.db, address)}
    return [one for one in teams(robot, year) if owner(year, one.name) in filed]


def language(of: Team) -> str:
    return "it" if "it" in map(languages.of_call, of.calls) else "en"


def records(robot: Robot, year: int, *only: Team) -> list[Record]:
    """Judges the season of every team, or of those that are named."""
    rules = book(robot, year)
    orders = [each.order for each in _decided(robot, year) if isinstance(each, kinds.OnOuting)]
    return [
        verdicts.judge(one, scarpon.of_team(robot.db, year, one.id), orders, rules, year)
        for one in only or teams(robot, year)
    ]


def record(robot: Robot, year: int, of: Team) -> Record:
    return records(robot, year, of)[0]
