import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rules.radio import band, call, locator

LOCATORS = st.from_regex(r"[A-R]{2}[0-9]{2}[A-X]{2}", fullmatch=True)
IARU_EXAMPLE = {
    "JO65FR": 1, "JO65ER": 6, "JO42LT": 396, "JO40XL": 608,
    "IO87WI": 911, "KO29FX": 851, "KP20LG": 891, "IP62OA": 1302,
}  # fmt: skip


@pytest.mark.parametrize(("other", "points"), IARU_EXAMPLE.items())
def test_points_of_iarus_example(other, points):
    assert locator.qrb("JO65FR", other) == points


def test_a_whole_number_of_kilometres_is_not_rounded_down():
    assert locator.qrb("JN45AA", "JN46AG") == 140  # 1.25 degrees of latitude are 139 km


@given(LOCATORS, LOCATORS)
def test_distance_agrees_with_the_angle_between_two_vectors(one, other):
    def vector(name):
        latitude, longitude = map(math.radians, locator.centre(name))
        return (
            math.cos(latitude) * math.cos(longitude),
            math.cos(latitude) * math.sin(longitude),
            math.sin(latitude),
        )

    chord = math.dist(vector(one), vector(other))
    expected = math.degrees(2 * math.asin(min(1, chord / 2))) * 111.2
    assert locator.distance(one, other) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("sign", "station"),
    [
        ("IK2ABC/4", "IK2ABC"),
        ("S50AAA/P", "S50AAA"),
        ("DL/S50AAA", "S50AAA"),
        ("9A/IK2ABC/P", "IK2ABC"),
        ("IS0/YT0B", "YT0B"),
        ("IT9/I4X/QRP", "I4X"),
        ("I5-123/FI", "I5-123/FI"),
    ],
)
def test_a_prefix_or_suffix_makes_no_new_station(sign, station):
    assert call.base(sign) == station


@pytest.mark.parametrize("sign", ["IK2ABC/P", "IK2ABC/M", "IK2ABC/4/P", "IS0ABC/P", "IS0/IK2ABC/P"])
def test_italian_portables(sign):
    assert call.is_italian_portable(sign)


@pytest.mark.parametrize("sign", ["IK2ABC", "IK2ABC/4", "DL1ABC/P", "9A/IK2ABC/P", "M/IK2ABC", "IK2ABC/QRP"])
def test_not_italian_portables(sign):
    assert not call.is_italian_portable(sign)


@pytest.mark.parametrize("text", ["", "ABC", "12345", "IK2", "IK2ABC/", "IK2 ABC", "IK2ABC;", "=IK2ABC"])
def test_what_is_no_call(text):
    assert not call.is_valid(text)


def test_calls_in_text_leave_out_locators_and_words():
    assert call.find_all("Log di ikØabc/4 da JN61FV con 9A1A; 144MHz 73") == ["IK0ABC/4", "9A1A"]


@pytest.mark.parametrize(
    ("name", "spellings"),
    {
        "2m": ["144", "145 MHz", "144MHz", "2 m", "144.300", "144300"],
        "70cm": ["432", "430 MHz", "435 MHz", "70 cm"],
        "23cm": ["1296", "1,3 GHz", "1.2 GHz", "1.296 MHz"],
        "3cm": ["10 GHz", "10", "10368"],
        "30m": ["10120", "10.120", "10 MHz"],
        "4mm": ["76 GHz"],
        None: ["", "VHF", "999 MHz"],
    }.items(),
)
def test_band_spellings(name, spellings):
    assert {band.parse(text) for text in spellings} == {name}
