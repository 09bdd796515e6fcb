"""Coasts and borders, from Natural Earth (public domain). tests/tools/make_outlines.py writes the data.

They are true to about 1 km in Italy, 2 km in the rest of Europe and 20 km elsewhere.
"""

import gzip
import json
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate
from pathlib import Path

DATA = Path(__file__).with_name("outlines.json.gz")
STEPS_PER_DEGREE = 500

Point = tuple[float, float]
"""Longitude and latitude, in degrees."""


@dataclass(frozen=True)
class Country:
    name: str
    rings: tuple[tuple[Point, ...], ...]
    """The mainland and each island, closed. Enclaves are not cut out: they are countries of their own."""

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """Gives its west, south, east and north."""
        longitudes = [longitude for ring in self.rings for longitude, _ in ring]
        latitudes = [latitude for ring in self.rings for _, latitude in ring]
        return min(longitudes), min(latitudes), max(longitudes), max(latitudes)


@cache
def countries() -> tuple[Country, ...]:
    stored = json.loads(gzip.decompress(DATA.read_bytes()))["countries"]
    return tuple(Country(name, tuple(map(_ring, rings))) for name, rings in stored.items())


def country(name: str) -> Country:
    """Finds a country by Natural Earth's English name, such as `Italy`. Raises KeyError."""
    return {each.name: each for each in countries()}[name]


def _ring(steps: list[int]) -> tuple[Point, ...]:
    points = zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True)
    return tuple((x / STEPS_PER_DEGREE, y / STEPS_PER_DEGREE) for x, y in points)
