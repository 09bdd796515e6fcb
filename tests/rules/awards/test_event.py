from datetime import date, time

import pytest
from msgspec.structs import replace

from robot.awards import library
from rules.awards import activators, event
from rules.awards.activators import NO_TIME, Contact
from rules.awards.claims import Claim, Grant, Request
from tests.support.awards import ARI90, LETTERS, activator

STATIONS = [activator(letter) for letter in LETTERS + "HY"]
DAY = date(2017, 7, 22)
CLAIM = Claim(1, "", "L90ARI", "IQ2MI", DAY, time(10, 0), "40m", "SSB")


def judge(claims, logged, *, origin="italy", missing="", day=date(2018, 1, 10), **request):
    received = {each.code for each in STATIONS if each.code[0] not in missing}
    logs = event.Logs(STATIONS, received, lambda code, call: [c for c in logged if c.call == call])
    return event.judge(ARI90, logs, origin, Request("IK2ABC/P", tuple(claims), day, **request))


def worked(letters, **how):
    stations = [activator(letter) for letter in letters]
    claims = [replace(CLAIM, code=each.code, call=each.call, day=each.first_day) for each in stations]
    return judge(claims, [Contact("IK2ABC", each.first_day, 600, "40m", "SSB") for each in stations], **how)


def fate(minute=600, logged_day=DAY, listener=False, **changes):
    logged = [Contact("IK2ABC", logged_day, minute, changes.pop("logged_band", "40m"), "SSB")]
    tally = judge([replace(CLAIM, **changes)], logged, listener=listener, missing="J").tally
    whys = [why.code for why in tally.lost] + [f"waits: {why.code}" for why in tally.waiting.values()]
    return whys[0] if whys else tally.codes.pop()


@pytest.mark.parametrize(
    ("origin", "regions", "specials", "level"),
    [
        ("italy", 19, [], None),
        ("italy", 20, [], "diploma"),
        ("italy", 19, ["H90ARI1"], "diploma"),
        ("italy", 19, ["Y90ARI3"], "diploma"),
        ("italy", 19, ["H90ARI1", "Y90ARI3"], "diploma"),
        ("italy", 18, ["H90ARI1"], None),
        ("italy", 18, ["H90ARI1", "Y90ARI3"], "diploma"),
        ("italy", 18, ["H90ARI1", "H90ARI2"], None),
        ("italy", 18, ["Y90ARI1", "Y90ARI2"], None),
        ("italy", 17, ["H90ARI1", "H90ARI2", "Y90ARI3"], None),
        ("italy", 20, ["H90ARI1"], "honor-roll"),
        ("italy", 20, ["Y90ARI1", "Y90ARI2"], "honor-roll"),
        ("italy", 20, ["H90ARI2", "Y90ARI1"], "super-honor-roll"),
        ("europe", 14, ["H90ARI1", "Y90ARI3"], None),
        ("europe", 15, [], "diploma"),
        ("europe", 19, ["H90ARI1", "Y90ARI3"], "diploma"),
        ("europe", 20, ["Y90ARI3"], "honor-roll"),
        ("elsewhere", 9, ["H90ARI1", "Y90ARI3"], None),
        ("elsewhere", 10, [], "diploma"),
    ],
)
def test_levels(origin, regions, specials, level):
    codes = [f"{letter}90ARI{n}" for letter in LETTERS[:regions] for n in (1, 2)] + specials
    assert [None, *event.levels(ARI90)][event.rank(ARI90, origin, codes)] == level


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        *[({"minute": minute}, "L90ARI") for minute in (570, 630, NO_TIME)],
        *[({"minute": minute}, "other-time") for minute in (569, 631)],
        ({"time": None, "minute": 1400, "mode": ""}, "L90ARI"),
        ({"time": None, "logged_day": date(2017, 7, 23)}, "not-in-log"),
        ({"logged_day": date(2017, 7, 23)}, "not-in-log"),
        ({"time": time(23, 55), "minute": 5, "logged_day": date(2017, 7, 23)}, "L90ARI"),
        ({"band": "20m"}, "not-in-log"),
        *[({"band": band, "logged_band": band}, "L90ARI") for band in ("160m", "70cm")],
        *[({"band": band, "logged_band": band}, "other-band") for band in ("630m", "23cm")],
        *[({"day": day, "logged_day": day}, "L90ARI") for day in (date(2017, 7, 1), date(2017, 7, 28))],
        *[({"day": d, "logged_day": d}, "outside-period") for d in (date(2017, 6, 30), date(2017, 7, 29))],
        *[({"code": code, "call": "IQ2MI/2"}, "L90ARI") for code in ("", "P90ARI")],
        ({"call": "IQ2VA"}, "other-holder"),
        ({"call": "IQ2VA", "code": "L06"}, "no-activator"),
        ({"call": "IQ2VA", "code": "L90ARI6"}, "waits: unregistered"),
        ({"call": "IQ7DV", "code": "J90ARI"}, "waits: log-missing"),
        ({"listener": True}, "gaps"),
        ({"listener": True, "correspondent": "IK2ABC"}, "L90ARI"),
        ({"listener": True, "correspondent": "DL1ABC"}, "not-in-log"),
    ],
)
def test_a_claim(how, expected):
    assert fate(**how) == expected


@pytest.mark.parametrize(
    ("origin", "letters", "missing", "expected"),
    [
        ("italy", LETTERS, "R", ("pending", None, 19)),
        ("italy", LETTERS[:19], "M", ("refused", None, 18)),
        ("italy", LETTERS + "H", "H", ("pending", "diploma", 20)),
        ("europe", LETTERS[:16], "P", ("eligible", "diploma", 15)),
        ("europe", LETTERS[:15], "P", ("pending", None, 14)),
    ],
)
def test_pending_only_while_a_missing_log_could_change_the_outcome(origin, letters, missing, expected):
    verdict = worked(letters, origin=origin, missing=missing)
    assert (verdict.status, verdict.level, verdict.count) == expected


def test_applications_close_on_31_march():
    assert worked(LETTERS, day=date(2018, 3, 31)).status == "eligible"
    assert worked(LETTERS, day=date(2018, 4, 1)).status == "refused"


def test_it_names_what_is_missing():
    assert worked(LETTERS[:18]).missing.values["regions"] == ["Marche (M)", "Lazio (R)"]
    assert worked(LETTERS + "H").missing.values["specials"] == ["Y"]
    assert worked(LETTERS + "HY").missing is None


def test_a_holder_can_rise_but_not_repeat():
    grants = (Grant("", "diploma", tuple(each.code for each in STATIONS[:20]), date(2018, 1, 1)),)
    assert (worked("H", grants=grants).status, worked("H", grants=grants).level) == ("eligible", "honor-roll")
    assert worked(LETTERS, grants=grants).status == "refused"


def test_logs_are_due_on_the_20th_of_the_next_month():
    assert activators.log_due(ARI90, activator("C")) == date(2017, 12, 20)
    assert activators.log_due(ARI90, activator("R")) == date(2018, 1, 20)


@pytest.mark.parametrize(
    ("origin", "calls"),
    [
        ("italy", "IK2ABC IS0ABC IT9ABC IH9ABC DL/IK2ABC I5-123/FI"),
        ("europe", "DL1ABC T77A HV0A UA3ABC UA2FF TA1AB TF3AB I2/G4ABC NL-1234 OE1-0140 UA9XAB"),
        ("elsewhere", "K1ABC JA1ABC EA8AB CT3AB UA9CAB UA0ABC TA2AB 5B4AB VK2AB OX3AB"),
    ],
)
def test_origins(origin, calls):
    assert {call: library.countries().origin(call) for call in calls.split()} == dict.fromkeys(
        calls.split(), origin
    )
