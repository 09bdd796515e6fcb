"""What results, decisions and prizes belong to: a series' season, or one round of it."""

import re
from dataclasses import dataclass, replace
from datetime import date

TROFEI = "trofei"
_ID = re.compile(
    r"(?:(?P<series>[a-z][a-z0-9-]*?)-)?(?P<season>[0-9]{4})(?:-(?P<round>[0-9]{2}(?:-[0-9]{2})?))?"
)


@dataclass(frozen=True, order=True)
class Scope:
    """`str` gives its id: `2026-09` and `2026` for the Trofei, else `NAME-2026-09-05` and `NAME-2026`."""

    series: str
    season: int
    round: str = ""
    """The month of a Trofei contest; the month and first day of another's. Empty for the whole season."""

    def __str__(self) -> str:
        name = "" if self.series == TROFEI else self.series
        return "-".join(filter(None, (name, f"{self.season:04}", self.round)))

    @property
    def is_season(self) -> bool:
        return not self.round

    @property
    def month(self) -> date:
        """Gives the first day of the round's month, or of the season."""
        return date(self.season, int(self.round.partition("-")[0] or 1), 1)

    @property
    def whole_season(self) -> "Scope":
        return replace(self, round="")

    @classmethod
    def parse(cls, text: str) -> "Scope | None":
        """Reads an id, or gives None. Whether there is such a contest is for the calendar to say."""
        found = _ID.fullmatch(text)
        if found is None or found["series"] == TROFEI:
            return None
        scope = cls(found["series"] or TROFEI, int(found["season"]), found["round"] or "")
        names_a_day = "-" in scope.round
        return scope if scope.is_season or names_a_day == (scope.series != TROFEI) else None

    @classmethod
    def of(cls, stored_id: str) -> "Scope":
        """Reads an id that the robot itself wrote. Raises ValueError."""
        if scope := cls.parse(stored_id):
            return scope
        raise ValueError(f"{stored_id!r} names no contest or season")
