"""A season as it stands: derived from the stored outings, the rulebook and the standing decisions.

The decisions' scope is the year. Their kinds and data:

    register   team, name, members, consent, since, addresses, before (name and addresses)
    consent    team, consent
    paid       team, calls
    category, lift, void, qrb, hide   team, and the fields of an `Order`
"""

from pathlib import Path

import msgspec
from msgspec.structs import replace

from robot.core import languages
from robot.core.context import Robot
from robot.rulebooks import books
from rules.dates import edition
from rules.scarpon import verdicts
from rules.scarpon.book import Rulebook
from rules.scarpon.teams import Team
from rules.scarpon.verdicts import Order, Record
from storage import decisions, holds, scarpon
from storage.holds import Owner

DESK = "scarpon"
ORDERS = ("category", "lift", "void", "qrb", "hide")


def rulebooks(home: Path | None) -> list[Rulebook]:
    """Raises ConfigError."""
    return [books.current(path, Rulebook, "scarpon", "year") for path in books.files(home, "scarpon*.toml")]


def book(robot: Robot, year: int) -> Rulebook:
    return edition(robot.shelf.scarpon, year)


def teams(robot: Robot, year: int) -> list[Team]:
    found: dict[str, Team] = {}
    for decision in decisions.standing(robot.db, DESK, str(year)):
        data = decision.data
        team = found.get(data.get("team", ""))
        if decision.kind == "register":
            kept = {"id": data["team"], "paid": team.paid if team else ()}
            consent = bool(team and team.consent) if data["consent"] is None else data["consent"]
            found[data["team"]] = msgspec.convert({**data, **kept, "consent": consent}, Team)
        elif team and decision.kind == "consent":
            found[team.id] = replace(team, consent=data["consent"])
        elif team and decision.kind == "paid":
            found[team.id] = replace(team, paid=(*team.paid, *data["calls"]))
    return sorted(found.values(), key=lambda team: team.name.casefold())


def team(robot: Robot, year: int, team_id: str) -> Team | None:
    return next((one for one in teams(robot, year) if one.id == team_id), None)


def owner(year: int, name: str) -> Owner:
    return Owner(DESK, str(year), name)


def teams_of(robot: Robot, year: int, address: str) -> list[Team]:
    """Those that an address is on file for."""
    filed = {Owner(row.desk, row.scope, row.station) for row in holds.filed_under(robot.db, address)}
    return [one for one in teams(robot, year) if owner(year, one.name) in filed]


def language(of: Team) -> str:
    return "it" if "it" in map(languages.of_call, of.calls) else "en"


def records(robot: Robot, year: int, *only: Team) -> list[Record]:
    """Of all the teams, unless some are named."""
    rules = book(robot, year)
    standing = decisions.standing(robot.db, DESK, str(year))
    orders = [msgspec.convert(decision.data, Order) for decision in standing if decision.kind in ORDERS]
    return [
        verdicts.judge(one, scarpon.of_team(robot.db, year, one.id), orders, rules, year)
        for one in only or teams(robot, year)
    ]


def record(robot: Robot, year: int, of: Team) -> Record:
    return records(robot, year, of)[0]
