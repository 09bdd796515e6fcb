from datetime import UTC, date, datetime

import pytest

from robot.rulebooks import books
from rules.config import ConfigError

BOOK = (books.PACKAGED / "trofei-2020.toml").read_text()


def edited(home, *edits, year=2027, encoding="utf-8"):
    text = BOOK.replace("year = 2020", f"year = {year}")
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    (home / "rulebooks").mkdir(exist_ok=True)
    (home / "rulebooks" / "trofei-2027.toml").write_text(text, encoding)
    return books.trofei(home)


@pytest.mark.parametrize(
    ("name", "saturday", "due"),
    [("2020-03", 7, 16), ("2026-09", 5, 14), ("2026-11", 7, 16), ("2016-05", 7, 16), ("2027-05", 1, 10)],
)
def test_first_saturday_and_second_monday(name, saturday, due):
    year, month = map(int, name.split("-"))
    contest = books.trofei().contest(name)
    assert contest.start == datetime(year, month, saturday, 14, tzinfo=UTC)
    assert contest.end == datetime(year, month, saturday + 1, 14, tzinfo=UTC)
    assert contest.deadline == datetime(year, month, due, 23, 59, 59, tzinfo=UTC)


def test_bands_of_each_month():
    spans = {contest.id[5:]: (contest.bands[0], contest.bands[-1]) for contest in books.trofei().season(2026)}
    assert spans == {
        "03": ("2m", "1.25cm"),
        "05": ("2m", "4mm"),
        "06": ("70cm", "4mm"),
        "07": ("2m", "4mm"),
        "09": ("2m", "2m"),
        "10": ("70cm", "4mm"),
        "11": ("2m", "2m"),
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_year_takes_the_nearest_earlier_rulebook_else_the_oldest(tmp_path, encoding):
    editions = edited(tmp_path, ("Città di Firenze", "Città di Forlì"), encoding=encoding)
    names = [editions.contest(f"{year}-03").name for year in (2016, 2026, 2027, 2030)]
    assert names == ["Città di Firenze", "Città di Firenze", "Città di Forlì", "Città di Forlì"]


def test_a_moved_weekend_applies_to_its_year_alone(tmp_path):
    editions = edited(tmp_path, ("month = 3\n", "month = 3\nsaturday = 2027-03-13\n"))
    assert editions.contest("2027-03").deadline.date() == date(2027, 3, 22)
    assert editions.contest("2028-03").days == (date(2028, 3, 4), date(2028, 3, 5))


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("log_days = 8", "log_dais = 8", "unknown key `calendar.log_dais`"),
        ("log_days = 8", "", "`calendar.log_days` is missing"),
        ("log_days = 8", 'log_days = "otto"', "`calendar.log_days`: Expected a whole number"),
        ("month = 5", "month = 13", "`contests[2].month`"),
        ("month = 5", "month = 3", "`contests.month` is 3 twice"),
        ('bands = ["2m"]', 'bands = ["144"]', "`contests[5]`: `bands` has '144'"),
        ('bands = ["2m"]', 'bands = ["6m"]', "`logs.categories` has no entry"),
        ('operators = "multi"', 'operators = "team"', "`logs.categories[3].operators`"),
        ('fm_from = "13cm"', 'fm_from = "2.3"', "`fm_from`"),
        ("hours = 24", "hours = = 24", "line 12"),
        ("year = 2027", "year = 2020", "`year` is 2020"),
    ],
)
def test_a_mistake_in_a_rulebook_names_its_key(tmp_path, old, new, named):
    with pytest.raises(ConfigError, match=r"trofei-2027\.toml") as raised:
        edited(tmp_path, (old, new))
    assert named in str(raised.value)


def test_the_rulebook_command_starts_a_new_year(office):
    office.run("rulebook", 2027)
    path = office.home / "rulebooks" / "trofei-2027.toml"
    path.write_text(path.read_text().replace("log_days = 8", "log_days = 9"))
    office.run("rulebook", 2028)
    editions = books.trofei(office.home)
    assert [(book.year, book.calendar.log_days) for book in map(editions.book, (2026, 2027, 2028))] == [
        (2020, 8),
        (2027, 9),
        (2028, 9),
    ]
    assert "already there" in office.run("rulebook", 2027, status=1)
