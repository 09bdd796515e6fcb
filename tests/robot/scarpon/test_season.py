"""A whole season: standings worked out apart from the rules, the digest, the winners and the site."""

import random
from collections import Counter
from datetime import date, timedelta

import pytest

from robot.mail import handling
from tests.support.browser import Browser
from tests.support.office import MANAGER, SCARPON, Office, letter
from tests.support.outings import (
    DAY,
    STRANGER,
    adif,
    evening,
    many,
    outing,
    photo,
    post,
    register,
    reply,
    report,
    sheet,
)  # fmt: skip

TEAMS = {"Stambecchi": ["IN3AAA", "IN3BBB"], "Camosci": ["IN3CCC", "IN3DDD", "IK2EEE"], "Aquila": ["IN3FFF"]}
BAND_POINTS = {
    "160m": 6,
    "80m": 6,
    "60m": 3,
    "20m": 3,
    "10m": 3,
    "6m": 5,
    "4m": 5,
    "2m": 5,
    "70cm": 6,
    "3cm": 6,
}
STATIONS = [f"OE{n}X{letter}" for n in range(1, 5) for letter in "ABC"]


def plan(seed):
    """Seven outings a team, from locators of which the first is used once too often, and one that is late."""
    chance = random.Random(seed)
    for name, calls in TEAMS.items():
        days = sorted(chance.sample(range(200), 7))
        squares = ["JN56NB", "JN56OC", "JN56NB", "JN56NB", "JN56PE", "JN56NB", "JN56OC"]
        late = chance.choice([1, 4, 6])
        for n, (days_in, square) in enumerate(zip(days, squares, strict=True)):
            qsos = [
                (
                    f"{9 + m // 60:02}{m % 60:02}",
                    *map(chance.choice, ([*BAND_POINTS], ["SSB", "CW"], STATIONS)),
                )
                for m in range(chance.choice([8, 20, 60]))
            ]
            yield {
                "team": name,
                "day": date(2026, 4, 1) + timedelta(days_in),
                "delay": 11 if n == late else chance.randrange(11),
                "square": square,
                "is_fourth": n == 5,
                "on_foot": chance.random() < 0.7,
                "altitude": chance.choice([900, 1800, 1801, 3000]),
                "walk": chance.choice([29, 30, 60, 61, 200]),
                "contest": chance.random() < 0.4,
                "qrb": {qsos[0][1]: chance.randrange(20, 900)},
                "logs": {call: qsos[at :: len(calls)] for at, call in enumerate(calls)},
            }


def expected(outings):
    totals = Counter()
    for one in outings:
        if one["delay"] > 10 or one["is_fourth"]:
            continue
        in_order = sorted(qso for log in one["logs"].values() for qso in log)
        distinct = list(dict.fromkeys(qso[1:] for qso in in_order))[: 40 if one["contest"] else None]
        ranking = "camminando" if one["on_foot"] and one["walk"] >= 30 else "motorizzato"
        for band, mode, _ in distinct:
            base = 1 if one["contest"] else BAND_POINTS[band]
            bonus = one["altitude"] > 1800 and one["walk"] > 60
            totals[ranking, one["team"]] += base * (2 if mode == "CW" else 1) + bonus
        totals["top-qrb", one["team"]] += sum(one["qrb"].values())
    return {
        (ranking, 1 + sum(r == ranking and s > score for (r, _), s in totals.items()), name, score)
        for (ranking, name), score in totals.items()
    }


def mail_of(one):
    lines = {
        "Gruppo": one["team"],
        "Locatore": one["square"],
        "Categoria": "Camminando" if one["on_foot"] else "Motorizzato",
        "Quota": one["altitude"],
        "Cammino": one["walk"],
        "Contest": "sì" if one["contest"] else "no",
        "QRB 2m": None,
        **{f"QRB {band}": km for band, km in one["qrb"].items()},
    }
    files = {f"{call}.adi": adif(log, one["day"], call) for call, log in one["logs"].items()}
    return letter(f"{one['team']}@example.org", to=SCARPON, body=sheet(one["day"], **lines), files=files)


@pytest.mark.parametrize("order", ["as they arrive", "shuffled, before the teams are registered"])
def test_a_simulated_season_in_any_order_of_handling(office, order):
    def register_all():
        for name, calls in TEAMS.items():
            register(office, name, *calls, email=f"{name}@example.org")

    outings = sorted(plan(seed=3), key=lambda one: one["day"] + timedelta(one["delay"]))
    if order == "as they arrive":
        register_all()
    else:
        random.Random(1).shuffle(outings)
    for one in outings:
        office.at(evening(one["day"] + timedelta(one["delay"]))).store(mail_of(one))
        assert handling.handle_next(office.robot)
    register_all()
    rows = office.json("scarpon", "standings", 2026)
    assert {(row["ranking"], row["rank"], row["name"], row["score"]) for row in rows} == expected(outings)
    assert len(rows) == 9
    assert [row["breaches"] for row in office.json("scarpon", "teams", 2026)] == [2, 2, 2]


def test_two_mails_about_one_outing_give_the_same_whichever_is_handled_first(office):
    register(office)
    outing(office, many(2), at=evening(DAY + timedelta(1)))
    outing(office, many(5, "20m"))
    assert [row["score"] for row in office.json("scarpon", "outings", 2026)] == [12]


def test_the_digest_has_the_rankings_the_breaches_and_the_unpaid_fees(office):
    register(office.at(evening(DAY)))
    outing(office)
    outing(office, day=DAY - timedelta(11), at=evening(DAY))
    (digest,) = [mail for mail in office.wait(days=1).tick() if mail.kind == "digest"]
    for words in ("Camminando Uscite Punti", "1 Stambecchi 1 37", "1 Stambecchi 1 312", "infrazioni 1"):
        assert words in digest.words
    assert "non ancora pagata da IN3AAA, IN3BBB (10 euro)" in digest.words


def test_the_winners_go_to_the_manager_once_and_again_if_they_change(office):
    def winners():
        return [(mail.to, mail.words) for mail in office.tick() if mail.kind == "winners"]

    register(office)
    register(office, "Aquila", "IN3FFF", email="aquila@example.org")
    outing(office)
    outing(office, many(2), call="IN3FFF", sender="aquila@example.org", Gruppo="Aquila")
    office.at("2026-11-10T23:59:59Z")
    assert winners() == []
    office.wait(seconds=1)
    ((to, words),) = winners()
    assert to == MANAGER and "Camminando: Stambecchi (IN3AAA, IN3BBB) con 37 punti" in words
    assert "TOP QRB: Aquila" in words and "TOP QRB: Stambecchi" in words
    office.run("scarpon", "paid", "Aquila")
    assert winners() == []
    office.run("scarpon", "void", 1)
    assert "Camminando: Aquila (IN3FFF) con 12 punti" in winners()[0][1]


def pictures(office):
    office.tick()
    return sorted(
        path
        for path in (office.home / "site/scarpon/2026/teams").rglob("*")
        if path.suffix in (".jpg", ".pdf")
    )


def test_pictures_are_published_only_with_consent_and_without_metadata(office):
    register(office)
    receipt = outing(
        office, files={"SECRET.jpg": photo(), "Palon.pdf": report(), "rotto.pdf": b"%PDF-1.4 rotto"}
    )
    assert receipt.kind == "receipt" and pictures(office) == []
    post(office, "Consenso: sì", sender=STRANGER)
    assert pictures(office) == []
    reply(office, receipt, "Consenso: sì")
    assert [path.suffix for path in pictures(office)] == [".jpg", ".pdf"]
    assert not any(b"SECRET" in path.read_bytes() + path.name.encode() for path in pictures(office))
    office.wait(days=30)
    assert reply(office, receipt, "Un'altra", files={"b.png": photo("PNG", (500, 400))}).kind == "receipt"
    assert len(pictures(office)) == 3
    office.run("scarpon", "hide", 1)
    assert pictures(office) == []
    office.run("decisions", "undo", 3)
    assert len(pictures(office)) == 3
    post(office, "Consenso: no")
    assert pictures(office) == []


def test_erasing_a_person_keeps_the_scores_and_takes_down_the_pictures(office):
    register(office, more=["--consent"])
    outing(office, files={"cima.jpg": photo()})
    outing(office, many(2))
    assert len(pictures(office)) == 1
    office.run("person", "erase", "team@example.org", "--yes")
    assert pictures(office) == []
    assert [row["score"] for row in office.json("scarpon", "outings", 2026)] == [12]


def test_the_pages(tmp_path):
    office = Office(tmp_path / "home")
    name = "<b>Stambecchi</b> & Co."
    register(office, name, "IN3AAA", "IN3BBB", more=["--consent"])
    outing(office, Gruppo=name, files={"cima.jpg": photo(), "relazione.pdf": report()})
    outing(office, day=DAY - timedelta(11), at=evening(DAY), Gruppo=name)
    team = "scarpon/2026/teams/b-stambecchi-b-co/index"
    office.tick()
    with Browser(office.home / "site") as browser:
        browser.check("scarpon/2026/index.html")
        assert all(
            words in browser.text() for words in (name, "Motorizzato & Contest", "TOP QRB", "37", "312")
        )
        browser.check(f"{team}.en.html")
        assert all(words in browser.text() for words in ("Cima Palon", "Report (PDF)", "Not counted: late"))
        assert browser.evaluate("document.images.length") == 1
    assert "scarpon/2026/index.html" in (office.home / "site/index.html").read_text()
    assert "team@example.org" not in (office.home / f"site/{team}.html").read_text()
    office.robot.close()


def test_every_mail_of_a_season_in_english(office):
    office.configure(f'[managers]\nlanguage = "en"\nscarpon = ["{MANAGER}"]')
    own = {"Gruppo": "Gamsbock", "call": "DL1XYZ"}
    office.at(evening(DAY))
    mails = [
        post(office, "Team: Gamsbock\nOperators: DL1XYZ none, OE7XYZ none", subject="Registration, please")
    ]
    mails.append(reply(office, mails[0], "Operators: DL1XYZ Bozen, OE7XYZ none"))
    mails.append(outing(office, **own))
    office.run("scarpon", "confirm", 2)
    mails += office.tick()
    mails.append(outing(office, many(2, start="0910"), Gruppo="Gamsbock", call="OE7XYZ", Locatore="JN56OC"))
    mails.append(outing(office, [("0900", "2m", "FM", "OE7XYZ")], date(2026, 3, 1), at=evening(DAY), **own))
    mails.append(outing(office, sender=STRANGER, **own))
    mails.append(post(office, "Consent: yes"))
    mails.append(post(office, "STATUS", subject="STATUS please"))
    office.run("held", "refuse", 1)
    mails += office.wait(days=1).tick() + office.at("2026-11-11T08:00:00Z").tick()
    words = " ".join(mail.words for mail in mails)
    for sentence in (
        "at most 1 operator from outside",
        "held until the manager confirms",
        "How to send an outing",
        "The outing counts: 37 points",
        "overlaps a team mate's outing 1",
        "out of season",
        "It is late",
        "before the team registered",
        "a member of the same team (OE7XYZ)",
        "The team's breaches: 2, this one included",
        "not an address registered",
        "was not confirmed",
        "will be published on the site",
        "fee not yet paid by DL1XYZ, OE7XYZ (10 euro)",
        "These are the winners",
    ):
        assert sentence in words
