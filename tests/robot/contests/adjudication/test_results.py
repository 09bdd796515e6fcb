import pytest

from robot.contests.adjudication import results
from storage import jobs, notices
from tests.support.adjudication import (
    AFTER_DEADLINE,
    GERMAN,
    ITALIAN,
    address,
    german,
    italian,
    log_of,
    record,
)


def send(office, call, data):
    return office.send(address(call), files={"log.edi": data})


def adjudication(office):
    return results.checked(office.robot, office.robot.calendar.contest("2026-09"))


def scores(office):
    return {entry.call: entry.score for entry in adjudication(office).entries}


def stored(office):
    return office.robot.db.column("SELECT fingerprint FROM results")


def news(office):
    return [n.finding.code for n in notices.news_after(office.robot.db, 0) if n.catalogue.startswith("adjud")]


def test_the_contest_is_checked_when_the_deadline_passes_and_not_before(office):
    send(office, ITALIAN, italian())
    send(office, GERMAN, german())
    office.at("2026-09-14T23:59:59Z").tick()
    assert (stored(office), news(office)) == ([], [])
    assert scores(office) == {GERMAN: 396, ITALIAN: 396 + 608}
    assert not any(entry.report.lost or entry.report.miscopied for entry in adjudication(office).entries)

    office.at(AFTER_DEADLINE).tick()
    assert (len(stored(office)), news(office), jobs.waiting(office.robot.db)) == (1, ["checked"], [])
    assert scores(office) == {GERMAN: 396, ITALIAN: 608}


def test_the_manager_is_told_even_if_a_command_saw_the_result_first(office):
    send(office, ITALIAN, italian())
    office.at(AFTER_DEADLINE).run("attention", "2026-09")
    office.tick()
    assert news(office) == ["checked"]


def test_an_entry_has_what_the_rankings_need(office):
    send(office, ITALIAN, italian(PSect="59", MOpe1="IK2XYZ", SPowe="0,5", PClub="L01", CToSc="1010"))
    send(office, GERMAN, german())
    office.at(AFTER_DEADLINE).tick()
    entry = adjudication(office).entries[1]
    assert (entry.section, entry.watts, entry.operators, entry.multi) == (
        "2001",
        0.5,
        (ITALIAN, "IK2XYZ"),
        True,
    )
    assert (entry.claimed_qsos, entry.claimed_score, entry.qsos, entry.score) == (2, 1010, 1, 608)
    assert entry.report.odx.call == "DL2BBB"


def test_a_late_log_from_an_unknown_address_voids_nothing_until_it_is_admitted(office):
    send(office, ITALIAN, italian())
    office.at(AFTER_DEADLINE).tick()
    before = stored(office)
    send(office, GERMAN, german())
    assert stored(office) != before
    assert scores(office)[ITALIAN] == 396 + 608
    assert "unadmitted" in office.waiting()
    assert [row["code"] for row in office.json("attention", "2026-09")] == ["doubted-by-unadmitted-log"]

    office.run("log", "admit", "2026-09", GERMAN)
    office.tick()
    assert scores(office)[ITALIAN] == 608
    assert "unadmitted" not in office.waiting()


@pytest.mark.parametrize(
    ("header", "points"), [({}, 608), ({"PSect": "CHECKLOG"}, 1004), ({"SPowe": "500W"}, 1004)]
)
def test_a_qso_is_lost_for_missing_from_an_entry_but_not_from_a_control_log(office, header, points):
    send(office, ITALIAN, italian())
    send(office, GERMAN, log_of(GERMAN, "JO42LT", record("1500", "DL9ZZZ", 1, 1, "JO40XL"), **header))
    office.at(AFTER_DEADLINE).run("log", "admit", "2026-09", GERMAN)
    assert scores(office)[ITALIAN] == points


def test_a_changed_rulebook_changes_the_result(office):
    from robot.rulebooks.books import PACKAGED

    send(office, GERMAN, german())
    office.at(AFTER_DEADLINE).tick()
    (office.home / "rulebooks").mkdir()
    text = (PACKAGED / "trofei-2020.toml").read_text().replace("= 111.2", "= 222.4")
    (office.home / "rulebooks" / "trofei-2020.toml").write_text(text)
    office.restart()
    assert scores(office)[GERMAN] in (791, 792)


def test_a_decision_touches_one_qso_of_a_log_that_was_pasted_as_one_line(office):
    office.send(address(ITALIAN), files={"log.edi": italian().replace(b"\r\n", b" ")})
    office.at(AFTER_DEADLINE)
    void = "qso", "void", "2026-09", ITALIAN, 1
    assert "Line 1 has 2 QSOs" in office.run(*void, status=1)
    assert "no QSO with DL9ZZZ" in office.run(*void, "--worked", "DL9ZZZ", status=1)
    assert [row["score"] for row in office.json(*void, "--worked", "dl2bbb", "--why", "smentito")] == [396]
    assert "smentito" in office.run("report", "2026-09", ITALIAN)
    reinstated = office.json("qso", "reinstate", "2026-09", ITALIAN, 1, "--worked", "DL2BBB")
    assert [row["score"] for row in reinstated] == [396 + 608]


@pytest.mark.parametrize("logged", ["", "?"])
def test_a_line_that_lacks_only_the_call_confirms_the_partner(office, logged):
    records = record("1400", logged, 1, 7, "JO42LT"), record("1410", "DL2BBB", 2, 3, "JO40XL")
    [receipt] = send(office, ITALIAN, log_of(ITALIAN, "JO65FR", *records))
    assert "Il QSO è senza nominativo" in receipt.words
    send(office, GERMAN, german())
    assert scores(office.at(AFTER_DEADLINE)) == {ITALIAN: 608, GERMAN: 396}
    assert "it lacks the call" in office.run("report", "2026-09", ITALIAN)
    office.run("publish", "2026-09")
