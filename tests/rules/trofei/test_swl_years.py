from datetime import UTC, datetime

import pytest

from rules.trofei.calendar import ContestCalendar
from rules.trofei.swl_years import year_of
from tests.support.crosscheck import CONTEST

EDITIONS = ContestCalendar([CONTEST.book])
# §2: September's contest is on 5-6 September 2026 and on 4-5 September 2027; November's on 7-8 November 2026.
SEPTEMBER = [(5, 9), (6, 9)]


def year(days=SEPTEMBER, title="", subject="", arrived="2026-09-07"):
    moment = datetime.fromisoformat(arrived).replace(tzinfo=UTC)
    return year_of(days, title, subject=subject, editions=EDITIONS, arrived=moment)


@pytest.mark.parametrize(
    ("title", "subject", "expected"),
    [
        ("IARU VHF 2020", "", 2020),
        ("5-6/9/2020", "log 2026", 2020),
        ("Log SWL", "settembre 2020", 2020),
        ("2020 e 2021", "2020", 2020),
        ("Stagione 2025-2026", "", 2026),
        ("Stagione 2024-2025", "", None),
    ],
)
def test_a_year_that_is_stated(title, subject, expected):
    assert year(title=title, subject=subject) == expected


@pytest.mark.parametrize(
    "title",
    [
        "I5-2020/FI",
        "DE-2020",
        "Sezione ARI 2020",
        "Regolamento 2020",
        "Totale\t2020",
        "2020 km",
        "2320",
        "2030",
    ],
)
def test_other_numbers_are_no_years(title):
    assert year(title=title) == 2026


@pytest.mark.parametrize(
    ("days", "arrived", "expected"),
    [
        ([(7, 11)], "2027-01-10", 2026),
        ([(5, 9)], "2027-09-06", 2027),
        ([(5, 9)], "2027-09-01", None),
        ([(9, 5)], "2026-09-07", None),
        ([*SEPTEMBER, (7, 9)], "2026-09-07", 2026),
        ([(5, 9), (4, 7)], "2026-09-07", None),
    ],
)
def test_else_the_recent_contest_on_most_of_those_days(days, arrived, expected):
    assert year(days, arrived=arrived) == expected
