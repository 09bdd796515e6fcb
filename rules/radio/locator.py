"""Maidenhead locators and the distance between them."""

import re
from math import asin, cos, degrees, radians, sin, sqrt

from rules.memo import memo

KM_PER_DEGREE = 111.2
_SIX = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}")


@memo
def is_valid(locator: str) -> bool:
    """Tells whether this is a locator of six characters, in upper case."""
    return bool(_SIX.fullmatch(locator))


def centre(locator: str) -> tuple[float, float]:
    """Returns the latitude and longitude, in degrees, of the centre of a six-character locator."""
    a, b, c, d, e, f = tuple(locator)
    longitude = (ord(a) - 65) * 20 + int(c) * 2 + (ord(e) - 65 + 0.5) / 12 - 180
    latitude = (ord(b) - 65) * 10 + int(d) + (ord(f) - 65 + 0.5) / 24 - 90
    return latitude, longitude


@memo
def _on_sphere(locator: str) -> tuple[float, float, float]:
    latitude, longitude = map(radians, centre(locator))
    return latitude, longitude, cos(latitude)


def distance(one: str, other: str, km_per_degree: float = KM_PER_DEGREE) -> float:
    """Measures the kilometres between two locators along the great circle.

    The result is rounded to six decimals, so that 139 is not 138.999...
    """
    lat1, lon1, cos1 = _on_sphere(one)
    lat2, lon2, cos2 = _on_sphere(other)
    haversine = sin((lat2 - lat1) / 2) ** 2 + cos1 * cos2 * sin((lon2 - lon1) / 2) ** 2
    return round(degrees(2 * asin(min(1.0, sqrt(haversine)))) * km_per_degree, 6)


def qrb(one: str, other: str, km_per_degree: float = KM_PER_DEGREE) -> int:
    """Trofei §10: returns the kilometres that score, by IARU's method: the distance truncated, plus 1."""
    return int(distance(one, other, km_per_degree)) + 1
