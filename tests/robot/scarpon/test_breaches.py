"""Each reason for not counting, through mail and from both sides of its limit; the manager's decisions."""

from datetime import date, timedelta

import pytest

from tests.support.office import MANAGER, SCARPON
from tests.support.outings import (
    DAY,
    EXAMPLE,
    TEAM,
    adif,
    evening,
    many,
    outing,
    points,
    post,
    register,
    reply,
    scores,
    sheet,
)  # fmt: skip

WITH_MATE = (*EXAMPLE, ("1000", "2m", "FM", "IN3BBB/P"))
ELSEWHERE = "JN56OC"


@pytest.fixture(autouse=True)
def _team(office):
    register(office.at("2026-03-01T10:00:00Z"))


def assert_counts(answer, counts, because):
    assert answer.kind == ("receipt" if counts else "error-report")
    assert (because in answer.words) != counts
    assert ("Infrazioni: nessuna" if counts else "Infrazioni del gruppo: 1, questa compresa") in answer.words


def statuses(office):
    return {row["id"]: row["reasons"] or row["status"] for row in office.json("scarpon", "outings", 2026)}


@pytest.mark.parametrize(
    ("month", "day", "counts"), [(3, 31, False), (4, 1, True), (10, 31, True), (11, 1, False)]
)
def test_the_season(office, month, day, counts):
    assert_counts(outing(office, day=date(2026, month, day)), counts, "fuori stagione")
    assert points(office) == 37 * counts


@pytest.mark.parametrize(
    ("arrives", "counts"), [("2026-07-22T23:59:59Z", True), ("2026-07-23T00:00:00Z", False)]
)
def test_ten_days(office, arrives, counts):
    assert_counts(outing(office, at=arrives), counts, "entro 10 giorni")
    assert points(office) == 37 * counts


@pytest.mark.parametrize(
    ("arrives", "counts"), [("2026-07-22T23:59:59Z", True), ("2026-07-23T00:00:00Z", False)]
)
def test_the_sheet_must_be_complete_in_time(office, arrives, counts):
    asked = outing(office, Quota=None)
    assert_counts(reply(office.at(arrives), asked, "Quota: 2098"), counts, "entro 10 giorni")


def test_a_late_repeat_leaves_the_outing_that_came_in_time(office):
    outing(office)
    late = outing(office, many(10), at=evening(DAY + timedelta(11)))
    assert late.kind == "error-report" and "Infrazioni: nessuna" in late.words
    assert points(office) == 37
    office.run("scarpon", "lift", 1, "late")
    assert points(office) == 60


@pytest.mark.parametrize(("worked", "counts"), [("IN3BBB/P", False), ("IN3CCC", True), ("IN3AAA", True)])
def test_a_qso_with_a_team_mate(office, worked, counts):
    """Another team's member is fine, and one's own call is only a slip of the pen."""
    register(office, "Camosci", "IN3CCC", email="camosci@example.org")
    assert_counts(
        outing(office, [*EXAMPLE, ("1000", "2m", "FM", worked)]), counts, "stesso gruppo (IN3BBB/P)"
    )
    assert points(office) == {"IN3BBB/P": 0, "IN3CCC": 43, "IN3AAA": 37}[worked]


def test_the_fourth_from_one_locator_until_the_manager_accepts_it(office):
    for n in range(3):
        third = outing(office, day=DAY + timedelta(n))
    assert_counts(third, True, "già attivato")
    assert "3 su 3 da JN56NB" in third.words
    assert outing(office, day=DAY + timedelta(3), Locatore=ELSEWHERE).kind == "receipt"
    assert_counts(outing(office, day=DAY + timedelta(4)), False, "già attivato 3 volte il locatore JN56NB")
    office.run("scarpon", "accept", 5, "--why", "È l'altra cima")
    (told,) = [mail for mail in office.tick() if mail.to == TEAM]
    assert told.kind == "receipt" and "È l'altra cima" in told.words
    assert "4 (il limite è 3) da JN56NB" in told.words
    assert points(office) == 5 * 37


@pytest.mark.parametrize(
    ("days", "call", "counts"), [(0, "IN3AAA", False), (1, "IN3AAA", True), (0, "IN3BBB", True)]
)
def test_an_operators_second_place_that_day(office, days, call, counts):
    outing(office)
    second = outing(office, many(2, start="1500"), DAY + timedelta(days), call=call, Locatore=ELSEWHERE)
    assert_counts(second, counts, "due luoghi nello stesso giorno")
    assert points(office) == 37 + 12 * counts


@pytest.mark.parametrize(
    ("start", "square", "counts"),
    [("0925", ELSEWHERE, False), ("0926", ELSEWHERE, True), ("0910", "JN56NB", True)],
)
def test_overlapping_a_team_mate_elsewhere(office, start, square, counts):
    outing(office)
    second = outing(office, many(2, start=start), call="IN3BBB", Locatore=square)
    assert_counts(second, counts, "dalle 09:00 alle 09:25 UTC")
    assert points(office) == 37 + 12 * counts


def test_nameless_logs_from_two_places_are_cleared_by_naming_their_operators(office):
    office.at(evening(DAY))
    first = post(office, sheet(), {"log.adi": adif(call="")})
    second = post(office, sheet(Locatore=ELSEWHERE), {"log.adi": adif(many(2, start="1500"), call="")})
    assert_counts(second, False, "con la riga Operatore")
    reply(office, first, "Operatore: IN3AAA")
    assert reply(office, second, "Operatore: IN3BBB").kind == "receipt"
    assert points(office) == 49


def test_the_third_breach_disqualifies_until_one_is_lifted(office):
    outing(office)
    outing(office, WITH_MATE, DAY + timedelta(1), at=evening(DAY + timedelta(12)))
    second = outing(office, WITH_MATE, DAY + timedelta(13))
    assert "Infrazioni del gruppo: 2" in second.words and points(office) == 37
    third = outing(office, WITH_MATE, DAY + timedelta(14))
    assert "squalificato: ha 3 infrazioni" in third.words
    assert scores(office) == {} and office.waiting() == ["disqualified"]
    assert outing(office, day=DAY + timedelta(15)).kind == "error-report"
    office.run("scarpon", "lift", 4)
    assert points(office) == 3 * 37 and office.waiting() == []


def test_a_corrected_log_in_time_ends_the_breach(office):
    refused = outing(office, WITH_MATE)
    assert_counts(reply(office, refused, "Era IN3BBC", files={"log.adi": adif()}), True, "stesso gruppo")


def test_one_rule_can_be_lifted_alone(office):
    outing(office, WITH_MATE, at=evening(DAY + timedelta(11)))
    office.run("scarpon", "lift", 1, "late")
    assert statuses(office) == {1: ["team-mate"]}
    assert "does not break `overlap`" in office.run("scarpon", "lift", 1, "overlap", status=1)
    assert "no outing 9" in office.run("scarpon", "void", 9, status=1)


def test_decisions_are_recorded_survive_a_repeat_and_can_be_undone(office):
    outing(office, qrb=None)
    office.run("scarpon", "category", 1, "motorizzato", "--why", "In funivia")
    office.tick()
    outing(office, qrb=None)
    assert scores(office) == {"motorizzato": {"Stambecchi": 37}}
    office.run("scarpon", "void", 1)
    assert scores(office) == {} and office.json("scarpon", "teams", 2026)[0]["breaches"] == 0
    recorded = [
        (row["kind"], row["target"], row["who"], row["why"]) for row in office.json("decisions", "list")
    ]
    assert ("category", "outing 1", "tester", "In funivia") in recorded
    office.run("decisions", "undo", 3)
    office.run("decisions", "undo", 2)
    assert scores(office) == {"camminando": {"Stambecchi": 37}}
    assert "ritirato la sua decisione" in [mail for mail in office.tick() if mail.to == TEAM][-1].words


def test_a_manager_decides_by_mail(office):
    outing(office, WITH_MATE)
    (asked,) = office.send(MANAGER, to=SCARPON, subject="comando", body="scarpon lift 1")
    office.reply(asked, "CONFERMO")
    assert points(office) == 37


def test_the_rulebook_can_be_changed(office):
    from robot.rulebooks.books import PACKAGED

    text = (PACKAGED / "scarpon-2026.toml").read_text().replace("metres = 1800", "metres = 1880")
    (office.home / "rulebooks").mkdir()
    (office.home / "rulebooks/scarpon-2026.toml").write_text(text.replace('= "declared"', '= "computed"'))
    outing(office, [(*qso, {"GRIDSQUARE": "JN57NB"}) for qso in EXAMPLE[3:4]], Quota="1850")
    assert scores(office) == {"camminando": {"Stambecchi": 5}, "top-qrb": {"Stambecchi": 112}}
    (office.home / "rulebooks/scarpon-2026.toml").write_text(text.replace("cw_factor", "cw"))
    office.restart()
    assert "unknown key `points.cw`" in office.run("scarpon", "standings", 2026)
