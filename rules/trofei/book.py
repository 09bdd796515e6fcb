"""The shape of a Trofei rulebook. rules/books/trofei-2020.toml explains each value."""

from collections.abc import Iterable
from datetime import date, time
from typing import Annotated, Literal

from msgspec import Meta

from rules.config import Count, Positive, Share, Table
from rules.radio import band, mode


def _check_bands(key: str, names: Iterable[str]) -> None:
    for name in names:
        if not band.is_band(name):
            raise ValueError(f"`{key}` has {name!r}, which is no band: use names such as 2m, 70cm, 23cm")


def _check_modes(key: str, names: Iterable[str]) -> None:
    known = [name for name in mode.EDI_CODES.values() if name]
    for name in names:
        if name not in known:
            raise ValueError(f"`{key}` has {name!r}, which is none of {', '.join(known)}")


def _check_unique(key: str, values: list[object]) -> None:
    for value in values:
        if values.count(value) > 1:
            raise ValueError(f"`{key}` is {value} twice")


class Calendar(Table, frozen=True):
    starts: time
    hours: Annotated[int, Meta(gt=0, le=168)]
    log_days: Annotated[int, Meta(ge=0, le=366)]
    results_days: Positive
    correction_days: Positive
    prize_days: Positive


class ContestRules(Table, frozen=True):
    month: Annotated[int, Meta(ge=1, le=12)]
    name: str
    organiser: str
    bands: Annotated[tuple[str, ...], Meta(min_length=1)]
    modes: tuple[str, ...] | None = None
    saturday: date | None = None
    deadline: date | None = None

    def __post_init__(self) -> None:
        _check_bands("bands", self.bands)
        _check_modes("modes", self.modes or ())
        if self.deadline and self.saturday and self.deadline <= self.saturday:
            raise ValueError("`deadline` must come after `saturday`")


class Category(Table, frozen=True):
    code: Annotated[str, Meta(pattern="^[0-9A-Z]{2,4}$")]
    band: str
    operators: Literal["single", "multi", "any"]
    six_hours: bool = False
    single_system: bool = False
    max_watts: Positive | None = None

    def __post_init__(self) -> None:
        _check_bands("band", [self.band])


class Logs(Table, frozen=True):
    incomplete_share: Share
    claim_tolerance_km: Count
    short_replacement_share: Share
    control_words: tuple[str, ...]
    categories: tuple[Category, ...]

    def __post_init__(self) -> None:
        _check_unique("categories.code", [category.code for category in self.categories])


class Points(Table, frozen=True):
    km_per_degree: Annotated[float, Meta(gt=0)]
    modes: tuple[str, ...]
    fm_from: str
    italian_portable_scores: bool
    window_minutes: Positive
    pause_minutes: Positive

    def __post_init__(self) -> None:
        _check_bands("fm_from", [self.fm_from])
        _check_modes("modes", self.modes)


class Crosscheck(Table, frozen=True):
    time_tolerance_minutes: Count
    call_edits: Count
    punish_missing_suffix: bool
    faulty_share: Share
    faulty_minimum: Positive
    locator_witnesses: Positive
    uniques_minimum: Positive
    uniques_factor: Annotated[float, Meta(gt=0)]
    missing_minimum: Positive
    missing_share: Share
    sender_stations: Positive = 3
    lost_share: Share = 0.5
    pattern_qsos: Positive = 3


class Rankings(Table, frozen=True):
    qrp_watts: float
    qrp_bands: tuple[str, ...]
    overall_from: str
    overall_bands: Positive
    season_contests: Positive
    area_bands: tuple[str, ...]
    areas: dict[str, tuple[str, ...]]

    def __post_init__(self) -> None:
        _check_bands("qrp_bands", self.qrp_bands)
        _check_bands("overall_from", [self.overall_from])
        _check_bands("area_bands", self.area_bands)


class Sections(Table, frozen=True):
    stations: Positive
    club_call_alone: bool
    weights: dict[str, Count]
    areas: dict[str, str]

    def __post_init__(self) -> None:
        _check_bands("weights", self.weights)


class Swl(Table, frozen=True):
    hearings_per_station: Positive
    scoring: Literal["distance", "hearings"]


class Prizes(Table, frozen=True):
    places: Count
    overall: bool
    pass_down: bool
    qrp_diploma: bool


class Rulebook(Table, frozen=True):
    year: Annotated[int, Meta(ge=1950, le=2999)]
    calendar: Calendar
    contests: Annotated[tuple[ContestRules, ...], Meta(min_length=1)]
    logs: Logs
    points: Points
    crosscheck: Crosscheck
    rankings: Rankings
    sections: Sections
    swl: Swl
    prizes: Prizes

    def __post_init__(self) -> None:
        _check_unique("contests.month", [contest.month for contest in self.contests])
        for contest in self.contests:
            for name in contest.bands:
                if not self.categories_on(name):
                    raise ValueError(f"`contests.bands` has {name}, for which `logs.categories` has no entry")

    def category(self, code: str | None) -> Category | None:
        return next((category for category in self.logs.categories if category.code == code), None)

    def categories_on(self, band_name: str | None) -> list[Category]:
        return [category for category in self.logs.categories if category.band == band_name]
