"""The addresses that a station is remembered by, from one contest to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from robot.core.context import Robot
from storage import remembered
from storage.decisions import of_kind
from storage.holds import OnFile
from storage.remembered import Remembered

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


def of(robot: Robot, station: str, when: datetime) -> Memory:
    """Gathers what is remembered of a station or a listener at that time.

    A manager's word, on the station or on its addresses in a published contest, ends what was known before.
    """
    name, oldest = name_of(station), when - _TWO_SEASONS
    word = remembered.last_word(robot.db, name)
    rows = [row for row in remembered.published(robot.db, name) if _is_recalled(robot, row, oldest)]
    rows = [row for row in rows if word is None or row.since > word.at]
    corrected = max((row.scope for row in rows if row.by_manager and not row.part), default="")
    known = [Known(row.address, row.part, row.scope) for row in rows if row.scope >= corrected]
    if word and word.at > oldest and not corrected:
        known += [Known(address, "", "manager") for address in of_kind([word], Remembered)[0].addresses]
    since_year = max(when.year - 1, word.at.year + 1 if word else 0)
    in_roll = remembered.in_roll(robot.db, name.partition("/")[0], since_year)
    return Memory([*known, *(Known(address, "", "roll") for address in in_roll)])


def _is_recalled(robot: Robot, row: OnFile, oldest: datetime) -> bool:
    """Says whether the contest is recent, and the address on file in time: a late log proves nothing."""
    contest = robot.calendar.contest(row.scope)
    return bool(contest and contest.start > oldest and (row.by_manager or row.since <= contest.deadline))
