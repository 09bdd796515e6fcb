"""What is ranked, and the rankings. Published editions store these: add fields only with a default."""

from collections.abc import Iterable, Mapping
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from rules import ranks
from rules.radio import call as calls


class Status(StrEnum):
    ACCEPTED = "accepted"
    CONTROL = "control"
    DISQUALIFIED = "disqualified"
    ANNULLED = "annulled"
    """§1: the membership application was rejected."""


class Result(Struct, frozen=True):
    """How one log did: a station's or a listener's."""

    call: str
    band: str
    category: str | None
    """None for a listener, and for a control log that names none."""
    score: int
    status: Status = Status.ACCEPTED
    listener: bool = False
    multi: bool = False
    locator: str = ""
    section: str = ""
    """The four digits of the section that its PClub names."""
    watts: float | None = None
    antenna: str = ""
    qsos: int = 0
    claimed_qsos: int = 0
    claimed_score: int = 0
    odx_call: str = ""
    odx_locator: str = ""
    odx_km: int = 0

    @property
    def station(self) -> str:
        return calls.base(self.call)

    @property
    def lost_percent(self) -> float:
        """Returns the percentage of the claimed score that was lost.

        A log that claimed too little has lost nothing.
        """
        if self.claimed_score <= self.score:
            return 0.0
        return tenths_of_percent(self.claimed_score - self.score, self.claimed_score) / 10


class Kind(StrEnum):
    CATEGORY = "category"
    OVERALL = "overall"
    AREA = "area"
    SWL = "swl"
    SECTIONS = "sections"


class Place(Struct, frozen=True):
    rank: int
    name: str
    """A call, or a section's four digits."""
    score: int | float
    parts: dict[str, int | float] = {}
    """What the score is made of: by band in a contest, by contest in a season."""
    qrp: bool = False


class Ranking(Struct, frozen=True):
    name: str
    """`01`, `overall-single`, `nord-01`, `swl-2m` or `sections-A`."""
    kind: Kind
    places: tuple[Place, ...]
    band: str = ""
    category: str = ""
    group: str = ""
    """The area; for an Overall, `single` or `multi`."""


class Roll(Struct, frozen=True):
    """§1: who is a member in one year. It lists a listener without the province, which people leave out."""

    sections: Mapping[str, frozenset[str]] | None = None
    """Each member's sections, empty if unknown. None when no roll is loaded: then all are members."""
    rejected: frozenset[str] = frozenset()

    def is_member(self, station: str) -> bool:
        listed = self.sections is None or station.partition("/")[0] in self.sections
        return listed and not self.has_rejected(station)

    def has_rejected(self, station: str) -> bool:
        return station.partition("/")[0] in self.rejected

    def belongs_to(self, station: str, section: str) -> bool:
        own = (self.sections or {}).get(station)
        return self.is_member(station) and (not own or section in own)


def ranked(places: Iterable[Place]) -> tuple[Place, ...]:
    """Sorts the places, best first, and gives each its rank."""
    ordered = sorted(places, key=lambda place: (-place.score, place.name))
    rank = ranks.by_score(place.score for place in ordered)
    return tuple(replace(place, rank=rank[place.score]) for place in ordered)


def tenths_of_percent(part: int, whole: int) -> int:
    """Returns `part` in tenths of a percent of `whole`.

    It is rounded half up, in whole numbers so that no float decides a rank.
    """
    return (2000 * part + whole) // (2 * whole) if whole else 0
