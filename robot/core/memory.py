"""The addresses that a station is remembered by, from one contest to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from robot.core.context import Robot
from storage import remembered
from storage.decisions import of_kind
from storage.holds import OnFile
from storage.remembered import Remembered

WARNING_TOPIC = "guard.newcomer"
_TWO_SEASONS = timedelta(days=730)


@dataclass(frozen=True)
class Known:
    address: str
    part: str
    """The one band that it is remembered for; empty for the whole station."""
    source: str
    """A contest, `manager` or `roll`."""


@dataclass(frozen=True)
class Memory:
    known: Sequence[Known] = ()

    def addresses(self, part: str) -> list[str]:
        """Lists those that are remembered for the whole station or for this band."""
        return list(dict.fromkeys(each.address for each in self.known if each.part in ("", part)))

    def weight(self, address: str) -> int:
        """Ranks an address: 2 if it is remembered for the whole station, 1 if for some band, else 0."""
        return max((1 if each.part else 2 for each in self.known if each.address == address), default=0)


def name_of(station: str) -> str:
    """Gives the name under which a station is remembered: a listener's is without the province."""
    return station if station.endswith("/SWL") else station.partition("/")[0]


def of(robot: Robot, station: str, when: datetime, *, without: str = "") -> Memory:
    """Gathers what is remembered of a station or a listener at that time, but for the contest `without`.

    A manager's word, on the station or on its addresses in a published contest, ends what was known before.
    """
    name, oldest = name_of(station), when - _TWO_SEASONS
    word = remembered.last_word(robot.db, name)
    rows = [row for row in remembered.published(robot.db, name) if _is_recalled(robot, row, oldest)]
    rows = [row for row in rows if row.scope != without and (word is None or row.since > word.at)]
    corrected = max((row.scope for row in rows if row.by_manager and not row.part), default="")
    given = []
    if word and word.at > oldest and not corrected:
        given += [Known(address, "", "manager") for address in of_kind([word], Remembered)[0].addresses]
    since_year = max(when.year - 1, word.at.year + 1 if word else 0)
    in_roll = remembered.in_roll(robot.db, name.partition("/")[0], since_year)
    given += [Known(address, "", "roll") for address in in_roll]
    known: list[Known] = []
    for scope in sorted({row.scope for row in rows if row.scope >= corrected}):
        before = Memory([*known, *given])
        earned = (row for row in rows if row.scope == scope and _is_earned(robot, row, before))
        known += [Known(row.address, row.part, scope) for row in earned]
    return Memory([*known, *given])


def _is_earned(robot: Robot, row: OnFile, before: Memory) -> bool:
    """Says whether an address may be remembered: a new one only once the others have been told of it.

    Nobody is told of an import, whose new address is on file for its band alone.
    """
    others = before.addresses(row.part)
    if row.by_manager or row.address in others:
        return True
    if others and row.part and not remembered.came_by_mail(robot.db, row):
        return False
    return not remembered.awaits_warning(robot.db, row, WARNING_TOPIC)


def _is_recalled(robot: Robot, row: OnFile, oldest: datetime) -> bool:
    """Says whether the contest is recent, and the address on file in time: a late log proves nothing."""
    contest = robot.calendar.contest(row.scope)
    return bool(contest and contest.start > oldest and (row.by_manager or row.since <= contest.deadline))
