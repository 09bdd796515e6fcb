from io import BytesIO

import pytest
from PIL import Image

from robot.publish import outlines, qso_map
from rules.trofei.crosscheck.report import Row
from rules.trofei.points import QsoVerdict

LEGEND = qso_map.Legend("IK2AAA", "QSO validi", "QSO persi")


def row(call, locator, verdict=QsoVerdict.CONFIRMED):
    return Row(1, None, call, locator, verdict, 100)


def drawn(home, *rows):
    """The map without its legend."""
    image = Image.open(BytesIO(qso_map.draw(home, rows, LEGEND)))
    assert (image.format, image.size) == ("PNG", (900, 720))
    return image.convert("RGB").crop((0, 0, 900, 675))


def red_box(image):
    red, green, _ = image.split()
    bright_red = red.point(lambda value: 255 * (value > 180))
    return Image.composite(
        bright_red, Image.new("L", image.size), green.point(lambda v: 255 * (v < 90))
    ).getbbox()


def test_a_lost_qso_is_marked_where_it_lies():
    left, top, _, _ = red_box(drawn("JN45OL", row("I0AAA", "JN61GV", QsoVerdict.WRONG_SERIAL)))
    assert left > 450
    assert top > 500


def test_neither_a_good_qso_nor_its_dupe_is_marked_as_lost():
    assert red_box(drawn("JN45OL", row("I0AAA", "JN61GV"), row("I0AAA", "JN61GV", QsoVerdict.DUPE))) is None


def test_a_wild_locator_in_a_lost_qso_does_not_change_the_map():
    good = row("I0AAA", "JN61GV")
    assert drawn("JN45OL", good, row("I1AAA", "AA00AA", QsoVerdict.WRONG_LOCATOR)) == drawn("JN45OL", good)


@pytest.mark.parametrize(
    ("home", "locators"), [("", []), ("", ["JN45AA"]), ("JN45AA", ["", "JN45"]), ("RR99XX", ["AA00AA"])]
)
def test_any_log_gives_a_map(home, locators):
    assert len(drawn(home, *(row("I0AAA", each) for each in locators)).getcolors()) > 2


def test_italy_reaches_from_lampedusa_to_the_alps():
    assert outlines.country("Italy").bounds == pytest.approx((6.63, 35.49, 18.52, 47.09), abs=0.05)
