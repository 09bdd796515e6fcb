"""The shape of a ScarponRadio rulebook. rules/books/scarpon-2026.toml explains each key."""

from datetime import date, datetime, timedelta
from typing import Annotated, Literal

from msgspec import Meta

from rules.config import Count, Positive, Table
from rules.dates import end_of_day
from rules.radio import band

_COMMON_YEAR = 2001


class DayOfYear(Table, frozen=True):
    month: Positive
    day: Positive

    def __post_init__(self) -> None:
        self.of(_COMMON_YEAR)

    def of(self, year: int) -> date:
        return date(year, self.month, self.day)


class SeasonRules(Table, frozen=True):
    first_day: DayOfYear
    last_day: DayOfYear
    log_days: Annotated[int, Meta(ge=0, le=365)]
    activations: Positive
    breaches_allowed: Count
    utc_offset_hours: Annotated[int, Meta(ge=0, le=12)]

    def __post_init__(self) -> None:
        if self.last_day.of(_COMMON_YEAR) < self.first_day.of(_COMMON_YEAR):
            raise ValueError("`last_day` comes before `first_day`")

    def deadline(self, day: date) -> datetime:
        """LOG: returns the last instant at which an outing of that day is in time."""
        return end_of_day(day + timedelta(days=self.log_days))

    def closes(self, year: int) -> datetime:
        return self.deadline(self.last_day.of(year))

    def local_day(self, instant: datetime) -> date:
        return (instant + timedelta(hours=self.utc_offset_hours)).date()


class TeamRules(Table, frozen=True):
    most_members: Positive
    most_outsiders: Count
    fee_euro: Annotated[float, Meta(ge=0)]
    section_letter: Annotated[str, Meta(pattern="^[A-Z]$")]


class BandPoints(Table, frozen=True):
    lowest: str
    points: Count

    def __post_init__(self) -> None:
        if not band.is_band(self.lowest):
            raise ValueError(f"`lowest` is {self.lowest!r}: write a band's ADIF name, such as 2m or 70cm")


class PointRules(Table, frozen=True):
    bands: tuple[BandPoints, ...]
    cw_factor: Positive
    contest_points: Count
    contest_qsos: Positive

    def of_band(self, name: str) -> int:
        below = [entry for entry in self.bands if band.order(entry.lowest) <= band.order(name)]
        return max(below, key=lambda entry: band.order(entry.lowest)).points if below else 0


class WalkingRules(Table, frozen=True):
    minutes: Count
    bonus_above_metres: Count
    bonus_after_minutes: Count
    bonus_points: Count


class QrbRules(Table, frozen=True):
    tolerance_km: Count
    unsupported_claim: Literal["declared", "computed"]


class Region(Table, frozen=True):
    margin_km: Annotated[float, Meta(ge=0)]
    outline: Annotated[tuple[tuple[float, float], ...], Meta(min_length=3)]


class Rulebook(Table, frozen=True):
    year: int
    season: SeasonRules
    teams: TeamRules
    points: PointRules
    walking: WalkingRules
    qrb: QrbRules
    region: Region
