"""The shape of an award's rulebook. Its `kind` says which of the two it is."""

import re
from datetime import date
from typing import Annotated, Literal

from msgspec import Meta

from rules.awards.regions import REGIONS, RESERVED
from rules.config import Count, Positive, Table
from rules.radio import band

Origin = Literal["italy", "europe", "elsewhere"]
Colour = Annotated[str, Meta(pattern="^#[0-9A-Fa-f]{6}$")]
Regions = Annotated[int, Meta(ge=1, le=len(REGIONS))]
MODE_ENDORSEMENTS = ("phone", "cw", "digital", "satellite")


class Award(Table, frozen=True, tag_field="kind"):
    id: Annotated[str, Meta(pattern="^[a-z][a-z0-9]*$")]
    title: str
    names: tuple[str, ...]
    """What applicants call it besides its title."""
    colour: Colour
    first_day: date


class Step(Table, frozen=True):
    above: Positive
    by: Positive


class SectionsAward(Award, frozen=True, tag="sections"):
    """For collecting the sections' codes."""

    level_prefix: str
    base: Positive
    endorsement_base: Positive
    steps: tuple[Step, ...]
    months_between_levels: Count
    other_codes: tuple[str, ...]
    """Ordinary codes that are no section's."""
    endorsements: dict[str, Colour]

    def __post_init__(self) -> None:
        for name in self.endorsements:
            if name not in MODE_ENDORSEMENTS and not band.is_band(name):
                raise ValueError(f"`endorsements` has {name!r}: use a band, or one of {MODE_ENDORSEMENTS}")
        starts = [step.above for step in self.steps]
        if not starts or starts != sorted(set(starts)):
            raise ValueError("`steps` needs one entry or more, in rising order of `above`")


class Needed(Table, frozen=True):
    italy: Regions
    europe: Regions
    elsewhere: Regions


class Honour(Table, frozen=True):
    id: Annotated[str, Meta(pattern="^[a-z][a-z0-9-]*$")]
    title: str
    regions: Regions
    specials: Count
    """How many kinds of special station it takes."""
    colour: Colour


class RegionsAward(Award, frozen=True, tag="regions"):
    """For working activators in the regions, checked against their logs."""

    last_day: date
    applications_close: date
    code_mark: Annotated[str, Meta(pattern="^[A-Z0-9]{2,9}$")]
    lowest_band: str
    highest_band: str
    minutes_apart: Count
    log_due_day: Annotated[int, Meta(ge=1, le=28)]
    reminder_days: Count
    regions_needed: Needed
    specials: tuple[str, ...] = ()
    substitutes_for: tuple[Origin, ...] = ()
    honours: tuple[Honour, ...] = ()
    months: dict[str, Annotated[int, Meta(ge=1, le=12)]] = {}  # noqa: RUF012

    def __post_init__(self) -> None:
        if not self.first_day <= self.last_day <= self.applications_close:
            raise ValueError("`first_day`, `last_day` and `applications_close` must come in this order")
        for key in ("lowest_band", "highest_band"):
            if not band.is_band(getattr(self, key)):
                raise ValueError(f"`{key}` must be a band such as 160m or 70cm")
        if not set(self.specials) <= set(RESERVED):
            raise ValueError(f"`specials` may have only the letters {', '.join(RESERVED)}")
        if not set(self.months) <= set(REGIONS):
            raise ValueError("`months` may have only the letters of regions")
        if any(honour.specials > len(self.specials) for honour in self.honours):
            raise ValueError("one of `honours` asks for more kinds of special station than `specials` has")

    def has_code(self, code: str) -> bool:
        """Tells whether a SASC is one of this award's, such as `L90ARI1`.

        That is a region's or a special's letter, the mark, and perhaps a number.
        """
        letters = "".join((*REGIONS, *self.specials))
        return bool(re.fullmatch(rf"[{letters}]{self.code_mark}\d*", code))

    def has_band(self, name: str) -> bool:
        return band.order(self.lowest_band) <= band.order(name) <= band.order(self.highest_band)


Book = SectionsAward | RegionsAward
