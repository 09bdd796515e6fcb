"""The outline and its margin, on a shape that can be measured by eye. test_book.py tries real places."""

import pytest

from rules.scarpon.book import Region
from rules.scarpon.region import seems_outside

# From 46 to 47 north and from 11 to 12 east, less the north-eastern quarter.
L_SHAPE = ((46, 11), (47, 11), (47, 11.5), (46.5, 11.5), (46.5, 12), (46, 12))


@pytest.mark.parametrize(
    "outline", [L_SHAPE, L_SHAPE[::-1], (*L_SHAPE, L_SHAPE[0])], ids=["clockwise", "reversed", "closed"]
)
@pytest.mark.parametrize(
    ("square", "margin_km", "outside"),
    [
        pytest.param("JN56PG", 0, False, id="well inside"),
        pytest.param("JN56VS", 4, True, id="in the missing quarter"),
        pytest.param("JN55PX", 4, False, id="2.3 km south"),
        pytest.param("JN55PX", 2, True, id="2.3 km south of a narrow margin"),
        pytest.param("JN55PW", 4, True, id="6.9 km south"),
        pytest.param("JN56LG", 4, False, id="3.2 km west"),
        pytest.param("JN56KG", 4, True, id="9.6 km west"),
        pytest.param("JN45PX", 4, True, id="in line with the southern side, far west"),
    ],
)
def test_a_locator_is_outside_only_beyond_the_margin(outline, square, margin_km, outside):
    assert seems_outside(square, Region(margin_km, outline)) == outside
