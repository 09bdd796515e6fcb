from datetime import date, time

import pytest
from msgspec.structs import replace

from robot.scarpon.seasons import rulebooks
from rules.dates import edition
from rules.radio.band import BANDS
from rules.scarpon.outing import Contact, Sheet, is_during
from rules.scarpon.region import seems_outside

(BOOK,) = rulebooks(None)


def test_every_bands_points():
    def wanted(mhz):
        return 6 if mhz < 5 else 3 if mhz < 50 else 5 if mhz < 420 else 6

    assert [BOOK.points.of_band(band.name) for band in BANDS] == [wanted(band.low) for band in BANDS]


@pytest.mark.parametrize(("year", "takes"), [(2020, 2026), (2027, 2026), (2028, 2028), (2030, 2028)])
def test_a_year_takes_the_nearest_earlier_rulebook(year, takes):
    assert edition([replace(BOOK, year=2028), BOOK], year).year == takes


@pytest.mark.parametrize(
    ("day", "clock", "during"),
    [(11, "21:59", False), (11, "22:00", True), (12, "23:59", True), (13, "00:00", False)],
)
def test_an_outings_day_is_that_of_utc_or_of_italy(day, clock, during):
    contact = Contact(1, "IK2AAA", "2m", "FM", date(2026, 7, day), time.fromisoformat(clock))
    assert is_during(contact, Sheet(day=date(2026, 7, 12)), BOOK.season) == during


def test_the_regions_corners_are_inside_and_its_neighbours_outside():
    inside = {
        "Trento": "JN56NB", "Brennero": "JN57SA", "Ortles": "JN56GM", "Vetta d'Italia": "JN67CB",
        "Marmolada": "JN56WK", "Avio": "JN55LR", "Sesto": "JN66EQ", "Storo": "JN55GU", "Primiero": "JN56VE",
    }  # fmt: skip
    outside = {
        "Verona": "JN55LK", "Innsbruck": "JN57QG", "Belluno": "JN66CD", "Sondrio": "JN46WE",
        "Lienz": "JN66JT", "Schio": "JN55QR", "Milano": "JN45OL", "New Zealand": "RE78JS",
    }  # fmt: skip
    assert {name for name, square in (inside | outside).items() if seems_outside(square, BOOK.region)} == set(
        outside
    )
