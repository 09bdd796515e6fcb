"""§5: the year of a listener's dates, where they state only the day and the month."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta

from rules.spelling import fold
from rules.trofei.calendar import ContestCalendar

DayAndMonth = tuple[int, int]

_OLDEST = 10
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
# The blank form's example, an identifier, a radio, a section's code, the regulation's edition, a total.
_OTHER_NUMBERS = re.compile(
    r"\b(?:come|as|es|esempio|example|e\.g)\W{1,3}\d\d?/\d\d?/20\d\d"
    r"|\b(?:[a-z]{1,2}\d[-/_ ]|[a-z]{2}-)20\d\d"
    r"|\b(?:sez|sezione|section|regolamento|rules|dal|since|totale|total|punti|punteggio|points|score)"
    r"(?:\W{1,3}(?:ari|n|del))?[^\w\n]{1,3}20\d\d"
    r"|20\d\d ?(?:km|punti|points|m|mt)\b"
)


def year_of(
    days: Sequence[DayAndMonth], title: str, *, subject: str, editions: ContestCalendar, arrived: datetime
) -> int | None:
    """Works out the year of dates that state none, or returns None.

    It is the one that the title states, else the subject, else that of the contest on those days.

    `days` has an item for each hearing. Of several years that are stated, it must be one.
    """
    in_title, in_subject = _stated(title, arrived), _stated(subject, arrived)
    stated = in_title & in_subject or in_title or in_subject
    if len(stated) == 1:
        return stated.pop()
    year = _of_contest(days, editions, arrived)
    return year if year in stated or not stated else None


def _stated(text: str, arrived: datetime) -> set[int]:
    years = map(int, _YEAR.findall(_OTHER_NUMBERS.sub(" ", fold(text))))
    return {year for year in years if arrived.year - _OLDEST <= year <= arrived.year}


def _of_contest(days: Sequence[DayAndMonth], editions: ContestCalendar, arrived: datetime) -> int | None:
    """Returns the year of the recent contest on whose days most hearings fall, or None.

    After eleven months, the next edition may be the one meant.
    """
    counted = Counter(days)
    for contest in reversed(editions.around(arrived)):
        is_recent = arrived - timedelta(days=335) <= contest.start <= arrived
        if is_recent and sum(counted[day.day, day.month] for day in set(contest.days)) * 2 > len(days):
            return contest.year
    return None
