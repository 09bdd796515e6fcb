from datetime import date, time

import pytest

from robot.readers.table import cells


@pytest.mark.parametrize(
    "text",
    [
        "5/9/26", "05.09.2026", "5-9-2026", "5 set 2026", "5 Settembre 2026", "05-SET-26", "5 sett. 2026",
        "2026-09-05", "2026/9/5", "20260905", "05092026", "5092026", "5th September 2026", "Sep 5, 2026",
        "sabato 5 settembre 2026", "Sat, 5 Sep 2026", "46270", "5/9/'26", "2026-09-05 14:05", "5/9/26 14.05",
        "2026-09-05T14:05:00Z", "5 9 2026",
    ],
)  # fmt: skip
def test_dates_are_day_first(text):
    assert cells.parse_date(text) == date(2026, 9, 5)


@pytest.mark.parametrize("text", ["3 mar 2026", "mar 3 mar 2026", "martedì 3 marzo 2026", "Mar 3, 2026"])
def test_mar_is_both_tuesday_and_march(text):
    assert cells.parse_date(text) == date(2026, 3, 3)


@pytest.mark.parametrize("text", ["", "31/2/26", "5/9", "9/13/26", "5 xyz 2026", "1405", "5/9/202", "ieri"])
def test_what_is_no_date(text):
    assert cells.parse_date(text) is None


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (
            ["14:05", "14.05", "14,05", "1405", "14:05:00", "14.05.59", "140500", "14h05", "1405Z"],
            time(14, 5),
        ),
        (["14:05 UTC", "ore 14:05", "2:05 PM", "0.586805555556", "5/9/26 14:05"], time(14, 5)),
        (["14.1", "14,1"], time(14, 10)),
        (["905", "0905", "9:05", "9.05", "9:05 am"], time(9, 5)),
        (["0000", "0:00", "12:00 am"], time(0, 0)),
        (["", "25:00", "14:60", "14", "14:5", "14.050", "sera"], None),
    ],
)
def test_times(texts, expected):
    assert {text: cells.parse_time(text) for text in texts} == dict.fromkeys(texts, expected)


@pytest.mark.parametrize(
    ("parse", "texts", "expected"),
    [
        (cells.parse_band, ["40", "40.0", "40m", "40 mt", "7 MHz", "7", "7.050", "7,05", "7.050.00"], "40m"),
        (cells.parse_band, ["144", "2", "2m", "145.475", "144300", "1.443E+02"], "2m"),
        (cells.parse_band, ["40,00", "40.000", "4.00E+01"], "40m"),
        (cells.parse_band, ["10", "28", "10,00", "28.000"], "10m"),
        (cells.parse_mode, ["cw", "CW."], "CW"),
        (cells.parse_vhf_band, ["10", "10 GHz", "10368"], "3cm"),
        (cells.parse_vhf_band, ["70", "432", "70 cm"], "70cm"),
        (cells.parse_vhf_band, ["23", "1296", "1,2 GHz", "1.296"], "23cm"),
        (cells.parse_mode, ["ssb", "USB", "Fonia"], "SSB"),
        (cells.parse_mode, ["59", "?"], None),
        (cells.parse_report, ["59", "59.0", "5/9", "5-9", "59+20", "5 9"], "59"),
        (cells.parse_report, ["599", "5NN"], "599"),
        (cells.parse_report, ["69", "ok", "5"], None),
        (cells.parse_call, ["ik0abc", "IKØABC", "IK0 ABC"], "IK0ABC"),
        (cells.parse_call, ["IKOABC", "59", "IK2ABC, IK2XYZ"], None),
        (cells.parse_member, ["i5-123/fi"], "I5-123/FI"),
        (cells.parse_locator, ["jn45aa", "JN 45 AA", "JN45AA12"], "JN45AA"),
        (cells.parse_locator, ["JN45", "JN45AZ"], None),
        (cells.parse_code, ["A01", "a01", "ASC-A01", "ASC A01", "A-01", "asca01"], "A01"),
        (cells.parse_section, ["1", "1.0", "0001", "'0001"], "0001"),
        (cells.parse_year, ["2026", "2026.0", "31/12/2026"], "2026"),
        (cells.parse_distance, ["1204", "1.204", "1204,6 km"], "1204"),
    ],
)
def test_other_cells(parse, texts, expected):
    assert {text: parse(text) for text in texts} == dict.fromkeys(texts, expected)
