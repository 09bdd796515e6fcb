"""TOP QRB. The locators lie due south of JN56NB, where a degree is 111.2 km; a started kilometre counts."""

import pytest
from msgspec.structs import replace

from rules.scarpon import distances
from tests.support.scarpon_rules import BOOK, mail, qso, run_of, season, sheet

KM_112, KM_223 = "JN55NB", "JN54NB"
LOCATED = [qso(locator=KM_112), qso("IK4AAA", locator=KM_223), qso("IK4BBB")]


def best(qsos, declared, decided=None, rules=BOOK.qrb):
    found = distances.best(sheet(qrb=declared), qsos, rules, decided or {})
    return {each.band: (each.km, each.is_doubtful) for each in found}


@pytest.mark.parametrize(
    ("qsos", "declared", "decided", "scores"),
    [
        pytest.param([qso()], {"2m": 312}, {}, {"2m": (312, False)}, id="declared, and no locators"),
        pytest.param([qso()], {}, {}, {}, id="neither"),
        pytest.param(LOCATED, {}, {}, {"2m": (223, False)}, id="computed"),
        pytest.param(LOCATED, {"2m": 200}, {}, {"2m": (200, False)}, id="a modest claim"),
        pytest.param(LOCATED, {"2m": 233}, {}, {"2m": (233, False)}, id="10 km over"),
        pytest.param(LOCATED, {"2m": 234}, {}, {"2m": (234, True)}, id="11 km over"),
        pytest.param(LOCATED, {"2m": 900}, {"2m": 250}, {"2m": (250, False)}, id="the manager's figure"),
        pytest.param([qso()], {"70cm": 80}, {}, {"70cm": (0, True)}, id="a band with no QSO"),
        pytest.param([qso()], {"": 80}, {}, {"2m": (80, False)}, id="no band named, one worked"),
        pytest.param([qso(), qso(band="6m")], {"": 80}, {}, {}, id="no band named, two worked"),
    ],
)
def test_a_bands_distance_and_whether_the_manager_is_asked(qsos, declared, decided, scores):
    assert best(qsos, declared, decided) == scores


def test_the_rulebook_can_give_a_doubtful_claim_the_logs_distance():
    rules = replace(BOOK.qrb, unsupported_claim="computed")
    assert best(LOCATED, {"2m": 900}, rules=rules) == {"2m": (223, True)}


@pytest.mark.parametrize(
    ("qsos", "fields", "km"),
    [
        pytest.param([*LOCATED, qso(band="70cm", locator=KM_112)], {}, 223 + 112, id="bands add up"),
        pytest.param([qso(mode="CW", locator=KM_112)], {}, 112, id="CW does not double"),
        pytest.param(
            [qso(locator=KM_112), qso("IK4AAA", locator=KM_223, relayed=True)], {}, 112, id="relayed"
        ),
        pytest.param([*run_of(40), qso(locator=KM_223)], {"contest": True}, 223, id="a contest's 41st"),
    ],
)
def test_an_outing_scores_each_bands_best_valid_qso(qsos, fields, km):
    assert season(mail(1, qsos, **fields)).verdicts[0].km == km
