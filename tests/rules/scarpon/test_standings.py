"""CATEGORIE/CLASSIFICHE: the three rankings, and what the manager is asked about."""

import pytest
from msgspec.structs import replace

from rules.scarpon.outing import Category
from rules.scarpon.standings import doubts, standings
from rules.scarpon.verdicts import Order
from tests.support.scarpon_rules import BOOK, TEAM, THERE, july, mail, qso, run_of, season, utc


def table(*records):
    return [(row.ranking, row.rank, row.name, row.score, row.outings) for row in standings(records)]


def test_points_go_to_each_outings_category_and_distances_to_top_qrb():
    record = season(
        mail(1, run_of(2), day=july(1), qrb={"2m": 100}),
        mail(2, [qso(), qso(band="70cm")], day=july(2), qrb={"2m": 200, "70cm": 30}),
        mail(3, run_of(3), day=july(3), category=Category.MOTORIZZATO, qrb={"2m": 4}),
        mail(4, day=july(4), locator=THERE, walk=29),
    )
    assert table(record) == [
        ("camminando", 1, "Stambecchi", 10 + 11, 2),
        ("motorizzato", 1, "Stambecchi", 15 + 5, 2),
        ("top-qrb", 1, "Stambecchi", 100 + 200 + 30 + 4, 3),
    ]


def test_equal_scores_share_a_rank():
    qsos = {"Aquile": 1, "Volpi": 2, "Camosci": 2, "Orsi": 3}
    records = [season(mail(1, run_of(n)), team=replace(TEAM, name=name)) for name, n in qsos.items()]
    assert [row[1:4] for row in table(*records)] == [
        (1, "Orsi", 15),
        (2, "Camosci", 10),
        (2, "Volpi", 10),
        (4, "Aquile", 5),
    ]


@pytest.mark.parametrize(
    ("fields", "orders"),
    [({"arrived": utc("09-01 12:00")}, []), ({"altitude": None}, []), ({}, [Order(1, voids=True)])],
    ids=["excluded", "incomplete", "void"],
)
def test_an_outing_that_does_not_count_is_in_no_ranking(fields, orders):
    assert table(season(mail(qrb={"2m": 100}, **fields), orders=orders)) == []


@pytest.mark.parametrize(("breaches", "scores"), [(2, [5, 100]), (3, [])])
def test_a_disqualified_team_loses_its_good_outings_too(breaches, scores):
    late = [mail(n, day=july(n), arrived=utc("09-01 12:00")) for n in range(1, breaches + 1)]
    assert [row.score for row in standings([season(mail(9, qrb={"2m": 100}), *late)])] == scores


@pytest.mark.parametrize(
    ("fields", "codes"),
    [
        ({}, []),
        ({"locator": "JN45OL"}, ["outside-region"]),
        ({"qsos": [qso(locator="JN55NB")], "qrb": {"2m": 500}}, ["doubtful-qrb"]),
        ({"qsos": run_of(40, has_serial=True)}, []),
        ({"qsos": run_of(41, has_serial=True)}, ["like-a-contest"]),
        ({"qsos": run_of(41, has_serial=True), "contest": True}, []),
        ({"qsos": run_of(41)}, []),
    ],
)
def test_a_doubt_goes_to_the_manager_and_the_outing_still_counts(fields, codes):
    (verdict,) = season(mail(**fields)).verdicts
    assert ([doubt.code for doubt in doubts(verdict, BOOK)], verdict.counts) == (codes, True)
