"""Which calls and addresses are one person's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from robot.core import admission
from robot.core.context import Robot
from robot.readers import listener
from robot.scarpon import seasons
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules import addresses
from rules.radio import call
from storage import personal, scarpon

_say = Catalogue("upkeep/refusals")


@dataclass(frozen=True)
class Person:
    stations: frozenset[str]
    addresses: frozenset[str]
    shared: dict[str, list[str]]
    """The addresses that they use together with others, each with who those others are."""


def identify(robot: Robot, names: Sequence[str], *, only: bool = False) -> Person:
    """Finds the calls and addresses of the person who is named.

    An address that serves one station alone stands for it, and the other way round.
    One that serves several, such as a club secretary's, is the person's only if it is named.
    """
    if not names:
        raise Refused(_say("nobody-named"))
    users = _users(robot)
    named = {address for name in names if (address := addresses.parse(name))}
    stations = {_station(name) for name in names if not addresses.parse(name)}
    stations |= {known for each in users.values() for known in each if listener.stem(known) in stations}
    if not only:
        stations |= {station for each in named if len(users[each]) == 1 for station in users[each]}
    stations -= {station for station in stations if station.startswith("team ")}
    used = named | {address for address, each in users.items() if each & stations}
    used |= _team_addresses(robot, stations)
    others = {address: _others(robot, address, users[address], stations) for address in sorted(used)}
    found = named if only else named | {address for address in used if not others[address]}
    return Person(frozenset(stations), frozenset(found), {a: who for a, who in others.items() if who})


def _station(name: str) -> str:
    sign = call.normalise(name)
    if call.is_valid(sign):
        return call.base(sign)
    if identifier := listener.parse(name):
        return identifier
    raise Refused(_say("no-person", name=name))


def _users(robot: Robot) -> defaultdict[str, set[str]]:
    """Lists, by address, the stations that it serves. A team counts unless it is a member's own address."""
    users: defaultdict[str, set[str]] = defaultdict(set)
    for station, address in personal.links(robot.db):
        users[address].add(station.removesuffix("/SWL"))
    for name, calls, on_file in teams(robot):
        for address in on_file:
            if len(calls) == 1:
                users[address].update(calls)
            elif users[address].isdisjoint(calls):
                users[address].add(f"team {name}")
    return users


def teams(robot: Robot) -> list[tuple[str, list[str], list[str]]]:
    """Lists the name, the calls and the addresses on file of each team, in every season."""
    return [
        (team.name, team.calls, admission.addresses(robot, seasons.owner(year, team.name)))
        for year in scarpon.years(robot.db)
        for team in seasons.teams(robot, year)
    ]


def _team_addresses(robot: Robot, stations: set[str]) -> set[str]:
    return {address for _, calls, on_file in teams(robot) if stations & set(calls) for address in on_file}


def _others(robot: Robot, address: str, users: set[str], stations: set[str]) -> list[str]:
    return [*sorted(users - stations), *(["a manager"] if robot.settings.is_manager(address) else [])]
