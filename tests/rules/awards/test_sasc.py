from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from rules.awards import sasc
from rules.awards.sasc import Sasc

OLD = Sasc("E200GV", "IQ4AD", "E13", date(2013, 10, 1), date(2013, 10, 31))
NEW = Sasc("E70PR", "IQ4AD", "E13", date(2016, 1, 1), date(2016, 1, 31))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        *[({"code": code}, []) for code in ("E7A", "E123", "E12345678901", "Y140GM", "H90ARI1", "Z16ANT")],
        *[({"code": code}, ["sasc-malformed"]) for code in ("", "E7", "E123456789012", "E-70", "E70È")],
        *[({"code": code}, ["sasc-ordinary"]) for code in ("E99", "Y01")],
        *[({"code": code}, ["sasc-wrong-letter"]) for code in ("L70PR", "Q70PR", "70PR")],
        ({"section": ""}, ["sasc-needs-section"]),
        ({"section": "", "code": "H90ARI1"}, []),
        ({"code": "E200GV", "section": "E01"}, ["sasc-taken"]),
        ({"last_day": date(2016, 1, 1)}, []),
        ({"last_day": date(2015, 12, 31)}, ["sasc-ends-first"]),
        ({"last_day": date(2016, 12, 31)}, []),
        ({"last_day": date(2017, 1, 1)}, ["sasc-too-long"]),
        ({"first_day": date(2016, 2, 29), "last_day": date(2017, 2, 28)}, []),
        ({"first_day": date(2013, 10, 31), "last_day": date(2013, 11, 5)}, ["sasc-overlap"]),
        ({"first_day": date(2013, 11, 1), "last_day": date(2013, 11, 5)}, []),
        ({"first_day": date(2013, 9, 1), "last_day": date(2013, 10, 1)}, ["sasc-overlap"]),
        ({"first_day": date(2013, 9, 1), "last_day": date(2013, 9, 30)}, []),
        ({"first_day": date(2013, 10, 1), "last_day": date(2013, 10, 5), "section": "E01"}, []),
    ],
)
def test_what_the_register_takes(changes, expected):
    assert [each.code for each in sasc.problems(replace(NEW, **changes), [OLD])] == expected


@pytest.mark.parametrize(
    ("wish", "expected"),
    [("", "E16AD"), ("E200GV", "E200GV2"), ("E70", "E70AD"), ("L70PR", "E70PR"), ("70 pr!", "E70PR")],
)
def test_a_proposal_stays_near_the_wish(wish, expected):
    assert sasc.propose(replace(NEW, code=wish), "E", {"E200GV"}) == expected


@given(st.text("EL07X-é ", max_size=16))
def test_proposals_are_always_valid_and_new(wish):
    taken = set()
    for _ in range(12):
        code = sasc.propose(replace(NEW, code=wish), "E", taken)
        assert sasc.code_problem(code, "E13", taken) is None
        taken.add(code)
