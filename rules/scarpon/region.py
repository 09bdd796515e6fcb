"""Whether a locator lies in Trentino-Alto Adige, where outings must be made."""

from itertools import pairwise
from math import cos, radians

from rules.radio import locator
from rules.scarpon.book import Region


def seems_outside(square: str, region: Region) -> bool:
    """Opening paragraphs: tells whether a locator lies outside the region by more than the margin.

    The outline is rough and a locator is 6 km wide, so the margin gives the benefit of the doubt.
    """
    latitude, longitude = locator.centre(square)
    squeeze = cos(radians(latitude))
    corners = [
        complex((lon - longitude) * squeeze, lat - latitude) * locator.KM_PER_DEGREE
        for lat, lon in (*region.outline, region.outline[0])
    ]
    sides = [(start, end) for start, end in pairwise(corners) if start != end]
    is_inside = sum(_passes_east(*side) for side in sides) % 2 == 1
    return not is_inside and all(_km_away(*side) > region.margin_km for side in sides)


def _passes_east(start: complex, end: complex) -> bool:
    """Tells whether a side of the outline passes due east of the locator's centre.

    Points are kilometres east (real) and north (imaginary) of the locator's centre.
    """
    if (start.imag > 0) == (end.imag > 0):
        return False
    return (start + (end - start) * start.imag / (start.imag - end.imag)).real > 0


def _km_away(start: complex, end: complex) -> float:
    along = min(1.0, max(0.0, (-start / (end - start)).real))
    return abs(start + along * (end - start))
