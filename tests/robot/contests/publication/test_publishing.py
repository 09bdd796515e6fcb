import io

import pdfplumber
import pytest

from robot.contests.intake import importing
from robot.contests.publication import publishing
from robot.contests.publication.winners import winners
from robot.core.actor import Actor
from robot.rulebooks import books
from robot.wording.templates import LANGUAGES
from rules.findings import Finding
from storage import finals, members, notices, publications
from storage.members import Member
from tests.support.adjudication import address, german, italian, log_of, record
from tests.support.office import MANAGER
from tests.support.publication import (
    CONTEST_FOLDER,
    FIRST_OF_OCTOBER,
    LISTENER,
    LISTENER_ADDRESS,
    enter,
    listen,
    page,
    publish,
    turn_final,
)

MILAN = "2001"


def ranking(office, name="01", scope="2026-09"):
    return [(r["rank"], r["name"], r["score"]) for r in office.json("results", scope) if r["ranking"] == name]


def news(office):
    """Each notice is also worded, in both languages."""
    ours = [n for n in notices.news_after(office.robot.db, 0) if n.catalogue.startswith("publication")]
    assert all(office.robot.templates.say(n.finding, each, n.catalogue) for n in ours for each in LANGUAGES)
    return [notice.finding for notice in ours]


def text_of(pdf):
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        return opened.pages[0].extract_text()


@pytest.fixture
def closed(office):
    """IK2AAA has 280 points and IK2BBB 140."""
    enter(office, "IK2AAA", "JN45AA", "JN46AG", "JN46AG")
    enter(office, "IK2BBB", SPowe="5")
    office.tick()
    return office.at(FIRST_OF_OCTOBER)


def test_results_for_a_person_and_for_a_script(closed):
    assert ranking(closed) == ranking(closed, "nord-01") == [(1, "IK2AAA", 280), (2, "IK2BBB", 140)]
    assert ranking(closed, "sections-A") == [(1, MILAN, 420)]
    assert [row["qrp"] for row in closed.json("results", "2026-09", "--ranking", "01")] == [False, True]
    shown = closed.run("results", "2026-09")
    assert "Cross-checked, and not published" in shown and "MILANO" in shown
    assert "It has: 01, nord-01, sections-A" in closed.run("results", "2026-09", "--ranking", "x", status=1)
    assert closed.json("results", "2026-10") == []


@pytest.mark.parametrize("scope", ["2026-04", "settembre", "0001", "٢٠٢٦"])
@pytest.mark.parametrize("command", ["results", "publish"])
def test_a_wrong_name_gets_the_right_ones(office, command, scope):
    assert "such as 2026, or one of 2026-03, 2026-05" in office.run(command, scope, status=1)


def test_publish_waits_for_the_deadline_and_handles_mail_that_came_before_it(office):
    enter(office, "IK2AAA")
    assert "through 2026-09-14 23:59" in office.at("2026-09-14T23:59:59Z").run("publish", "2026-09", status=1)
    assert [mail.to for mail in publish(office.wait(seconds=1))] == [address("IK2AAA")]
    assert "through 2026-11-16" in office.run("publish", "2026", status=1)
    assert "nothing to publish" in office.run("publish", "2026-07", status=1)


def test_publish_waits_for_a_held_log(closed):
    closed.at("2026-09-10T10:00:00Z").send("altro@example.org", files={"a.edi": italian(PCall="IK2AAA")})
    assert "held logs: 1 (IK2AAA)" in closed.at(FIRST_OF_OCTOBER).run("publish", "2026-09", status=1)
    assert publications.every(closed.robot.db) == []
    closed.run("held", "refuse", 1)
    assert len(publish(closed)) == 2


def test_results_of_1_october_can_be_contested_through_16_october(closed):
    (row,) = closed.json("publish", "2026-09")
    assert (row["number"], row["open_until"]) == (1, "2026-10-16T23:59:59Z")
    english = page(closed, f"{CONTEST_FOLDER}/index.en.html")
    assert "1 October 2026" in english and "through 16 October 2026" in english
    assert [edition.scope for edition in publications.not_final(closed.robot.db)] == ["2026-09"]
    assert "Nothing has changed" in closed.wait(hours=1).run("publish", "2026-09")
    assert [mail.kind for mail in closed.tick()].count("check-report") == 2
    assert len(publications.every(closed.robot.db)) == 1


def test_a_second_edition_keeps_the_first_and_restarts_the_days(office):
    office.send(address("IK2ABC"), files={"a.edi": italian()})
    office.send(address("DL1AAA"), files={"b.edi": german(PSect="LP")})
    office.configure('[site]\nurl = "https://example.org/gare"')
    first = {mail.to: mail for mail in publish(office.at(FIRST_OF_OCTOBER))}
    link = "trofei/2026-09-edition-1/dl1aaa-2m.en.html"
    assert f"https://example.org/gare/{link}" in first[address("DL1AAA")].html and page(office, link)

    office.wait(days=5).run("qso", "reinstate", "2026-09", "IK2ABC", 17, "--why", "QSL")
    office.tick()
    assert office.waiting() == ["edition-outdated"]
    assert 'score">608<' in page(office, f"{CONTEST_FOLDER}/index.html")

    assert [mail.to for mail in publish(office, "--note", "<b>QSO</b>")] == [address("IK2ABC")]
    assert office.waiting() == []
    latest, earlier = (page(office, f"{CONTEST_FOLDER}/{name}.en.html") for name in ("index", "edition-1"))
    assert "through 21 October 2026" in latest and 'score">1,004<' in latest and "&lt;b&gt;QSO" in latest
    assert "A later edition has replaced it" in earlier and 'score">608<' in earlier
    redrawn = (office.home / "site/trofei/2026-09-maps-2").glob("*.png")
    assert [path.name for path in redrawn] == ["ik2abc-2m.png"]


def test_a_late_log_that_changes_a_score_is_pointed_out(office):
    office.send(address("IK2ABC"), files={"a.edi": italian()})
    publish(office.at(FIRST_OF_OCTOBER))
    office.tick()
    office.wait(days=1).send(address("DL1AAA"), files={"b.edi": german()})
    assert "edition-outdated" not in office.waiting()
    office.run("log", "admit", "2026-09", "DL1AAA")
    office.tick()
    assert "edition-outdated" in office.waiting()


def test_reports_are_mailed_even_if_the_command_died(closed):
    edition = publishing.publish(closed.robot, Actor.operator("tester"), "2026-09").edition
    closed.restart()
    assert [mail.kind for mail in closed.tick()].count("check-report") == 2
    assert "IK2AAA" in page(closed, f"{CONTEST_FOLDER}/edition-1.html")
    assert not publications.has_part(closed.robot.db, edition, "unmailed")


def test_a_manager_publishes_by_mail(closed):
    (confirm,) = closed.send(MANAGER, subject="publish 2026-09", body="publish 2026-09")
    kinds = [mail.kind for mail in closed.reply(confirm, "confermo")]
    assert kinds.count("check-report") == 2
    assert "IK2AAA" in page(closed, f"{CONTEST_FOLDER}/edition-1.html")


def test_final_results_stay_as_published_unless_reopened(closed):
    publish(closed)
    turn_final(closed)
    assert "These results are final" in page(closed, f"{CONTEST_FOLDER}/index.en.html")
    closed.run("members", "application", "IK2AAA", 2026, "rejected")
    assert ranking(closed) == [(1, "IK2AAA", 280), (2, "IK2BBB", 140)]
    assert "--reopen" in closed.run("publish", "2026-09", status=1)
    publish(closed.wait(days=1), "--reopen")
    assert not finals.is_final(closed.robot.db, "2026-09")
    assert ranking(closed) == [(1, "IK2BBB", 140)]


def test_a_rejected_applicant_s_log_still_confirms_others(office):
    office.send(address("IK2ABC"), files={"a.edi": italian()})
    office.send(address("DL1AAA"), files={"b.edi": german()})
    office.at(FIRST_OF_OCTOBER).run("members", "application", "dl1aaa", 2026, "rejected")
    assert ranking(office) == [(1, "IK2ABC", 608)]
    office.run("decisions", "undo", 1)
    assert ranking(office) == [(1, "IK2ABC", 608), (2, "DL1AAA", 396)]


def test_winners_with_and_without_a_roll(closed):
    assert winners(closed.robot, "2026-09").asked == []
    assert "no member roll is loaded for 2026" in closed.run("publish", "2026-09")
    closed.tick()
    found = winners(closed.robot, "2026-09")
    assert [(w.name, w.address, w.section, w.prizes[0].rank) for w in found.asked] == [
        ("IK2AAA", address("IK2AAA"), MILAN, 1),
        ("IK2BBB", address("IK2BBB"), MILAN, 2),
    ]
    assert not found.roll_loaded and [finding.code for finding in news(closed)] == ["no-roll"]
    prize = Finding("prize", values={"prize": found.asked[1].prizes[0]})
    assert closed.robot.templates.say(prize, "it", "publication/names") == "2° posto, categoria 01 (144 MHz)"

    roll = closed.home / "soci.csv"
    roll.write_text("Nominativo;Anno;Sezione\nIK2BBB;2026;2501\n")
    closed.run("members", "import", roll)
    closed.tick()
    found = winners(closed.robot, "2026-09")
    assert [(w.name, w.section, w.prizes[0].rank) for w in found.asked] == [("IK2BBB", "2501", 2)]
    assert [w.name for w in found.non_members] == news(closed)[-1].values["calls"] == ["IK2AAA"]


def test_a_season_is_published_and_its_section_is_reached_through_its_iq_call(office):
    club = office.robot.sections.find(MILAN).club_call
    for month in ("03", "05", "07", "09"):
        contest = office.robot.calendar.contest(f"2026-{month}")
        days = {"TDate": ";".join(f"{day:%Y%m%d}" for day in contest.days)}
        qso = record("1400", "DL1AAA", 1, 1, "JN46AG").replace("260905", f"{contest.start:%y%m%d}")
        for call, section in [(club, MILAN), ("IK0AAA", "0001"), ("IK0BBB", "0001")][
            : 3 if month == "09" else 1
        ]:
            data = log_of(call, "JN45AA", qso, PClub=section, **days)
            importing.import_file(office.robot, contest, "log.edi", data, check_only=False)
    publish(office.at(FIRST_OF_OCTOBER))
    so_far = page(office, "trofei/2026/index.en.html")
    assert "The season so far" in so_far and club in so_far

    assert "2026-03 is not published" in office.at("2026-11-17T00:00:00Z").run("publish", "2026")
    assert ranking(office, scope="2026") == [(1, club, 560)]
    assert ranking(office, "sections-A", "2026") == [(1, MILAN, 560 * 4)]
    assert ">2,240<" in page(office, "trofei/2026/index.en.html")
    assert [(w.name, w.is_section, w.address) for w in winners(office.robot, "2026").asked] == [
        ("0001", True, ""),
        (MILAN, True, address(club)),
        (club, False, address(club)),
    ]
    assert turn_final(office, "2026") == []


def test_a_listener_has_a_report_again_only_when_it_changes(closed):
    good = ["5/9/26", "14.05", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY", ""]
    denied = ["5/9/26", "15.00", 144, "SSB", "IK2AAA", 59, "", "DL8YYY", ""]
    listen(closed.at("2026-09-08T10:00:00Z"), good, denied)
    closed.at(FIRST_OF_OCTOBER).run("log", "admit", "2026-09", "IK2AAA")
    (report,) = (mail for mail in publish(closed) if mail.to == LISTENER_ADDRESS)
    assert ranking(closed, "swl-2m") == [(1, LISTENER, 140)]
    assert "IK2AAA con DL8YYY: Il log della stazione ascoltata non ha un QSO" in report.words
    assert "16 ottobre 2026" in report.words and "1° posto" in report.words
    assert "correction" in [mail.kind for mail in closed.reply(report, "La riga 5 è giusta.")]
    closed.wait(days=1).run("log", "disqualify", "2026-09", "IK2BBB", "--why", "§14")
    assert LISTENER_ADDRESS not in [mail.to for mail in publish(closed)]
    closed.wait(days=1).run("log", "control", "2026-09", "IK2AAA")
    assert LISTENER_ADDRESS in [mail.to for mail in publish(closed)]


def test_a_station_that_also_listens_has_two_results(office):
    enter(office, "OE3AAA", "JN45AA", "JN46AG", "JN46AG")
    listen(office, listener="OE3AAA")
    reports = publish(office.at(FIRST_OF_OCTOBER))
    assert ranking(office, "swl-2m") == [(1, "OE3AAA/SWL", 140)] and ranking(office) == [(1, "OE3AAA", 280)]
    assert [mail.to for mail in reports] == [address("OE3AAA"), LISTENER_ADDRESS]
    assert "All your hearings count" in reports[1].words
    assert [mail.to for mail in turn_final(office)] == [LISTENER_ADDRESS]


def test_diplomas_go_out_once_when_results_are_final(office, tmp_path):
    book = (books.PACKAGED / "trofei-2020.toml").read_text()
    (office.home / "rulebooks").mkdir()
    (office.home / "rulebooks/trofei-2020.toml").write_text(book.replace("diploma = false", "diploma = true"))
    enter(office, "IK2AAA", "JN45AA", "JO65FR")
    enter(office, "IK8BBB", "JN70AA", "JN71AA", SPowe="5", RName="Niccolò Čapek")
    listen(office, listener="DE-1234")
    assert "not published" in office.run("diplomas", "2026-09", tmp_path, status=1)
    publish(office.at(FIRST_OF_OCTOBER))
    assert "certificate" not in [mail.kind for mail in office.tick()]

    listener, south = turn_final(office)
    assert (listener.to, south.to) == (LISTENER_ADDRESS, address("IK8BBB"))
    assert "1st place, SWL 144 MHz: 140 points" in listener.words
    assert "First listener" in text_of(*listener.files.values())
    area, qrp = map(text_of, south.files.values())
    assert "Prima stazione dell'area Sud" in area and "Niccolò Čapek" in area and "112 punti" in area
    assert "Prima stazione QRP" in qrp
    assert turn_final(office) == []
    assert len(office.json("diplomas", "2026-09", tmp_path / "pdf")) == 3
    assert {
        path.name: path.read_bytes() for path in (tmp_path / "pdf").iterdir()
    } == listener.files | south.files


def test_a_diploma_without_an_address_goes_to_the_manager(office):
    enter(office, "IK2AAA", "JN45AA", "JO65FR")
    enter(office, "IK8BBB", "JN70AA", "JN71AA")
    members.add(office.robot.db, [Member("IK2AAA", 2026, ""), Member("IK8BBB", 2026, "")])
    publish(office.at(FIRST_OF_OCTOBER))
    office.robot.db.execute("DELETE FROM addresses_on_file")
    assert turn_final(office) == []
    assert [(each.code, each.values["call"]) for each in news(office)] == [
        ("diploma-without-address", "IK8BBB")
    ]


def test_before_the_deadline_a_listener_scores_by_the_stations_locators(office):
    enter(office, "IK2AAA", "JN46AG")
    listen(office, ["5/9/26", "14.05", 144, "SSB", "IK2AAA", 59, "", "DL8YYY", ""])
    office.tick()
    assert ranking(office, "swl-2m") == [(1, LISTENER, 140)]
    office.at(FIRST_OF_OCTOBER).run("log", "admit", "2026-09", "IK2AAA")
    assert ranking(office, "swl-2m") == [(1, LISTENER, 0)]


def test_an_application_rejected_after_the_final_results_costs_the_section_too(office):
    for call in ("IK2AAA", "IK2BBB", "IK2CCC"):
        enter(office, call)
    office.tick()
    publish(office.at(FIRST_OF_OCTOBER))
    turn_final(office)
    assert ranking(office, "sections-A", "2026") == [(1, MILAN, 420)]
    assert "final-outdated" not in office.waiting()

    [decision] = office.json("members", "application", "IK2CCC", 2026, "rejected")
    office.tick()
    assert ranking(office, "sections-A", "2026") == [(1, MILAN, 280)]
    assert 'score">280<' in page(office, "trofei/2026/index.html")
    assert ranking(office, "sections-A") == [(1, MILAN, 420)]
    assert "final-outdated" in office.waiting()

    office.run("decisions", "undo", decision["decision"])
    office.tick()
    assert ranking(office, "sections-A", "2026") == [(1, MILAN, 420)]
    assert "final-outdated" not in office.waiting()


def test_a_decision_that_was_never_published_is_not_forgotten_when_results_turn_final(closed):
    publish(closed)
    closed.run("log", "disqualify", "2026-09", "IK2AAA")
    closed.tick()
    turn_final(closed)
    assert "final-outdated" in closed.waiting()
    assert "publish 2026-09 --reopen" in closed.run("waiting")
    assert "publish 2026-09 --reopen" in closed.run("log", "control", "2026-09", "IK2BBB")
    publish(closed, "--reopen")
    assert "final-outdated" not in closed.waiting()


def test_the_map_in_a_report_is_the_site_s_or_is_drawn_if_there_is_no_site(closed):
    name, on_the_site = "2026-09-IK2AAA-2m.png", closed.home / "site/trofei/2026-09-maps-1/ik2aaa-2m.png"
    publishing.publish(closed.robot, Actor.operator("tester"), "2026-09")
    publishing.mail_reports(closed.robot, "2026-09")
    assert not on_the_site.exists()
    [first] = [mail for mail in closed.tick() if name in mail.files]
    assert first.files[name] == on_the_site.read_bytes()
    assert first.files[name].startswith(b"\x89PNG")

    closed.run("log", "category", "2026-09", "IK2AAA", "LP")
    on_the_site.write_bytes(b"not drawn again")
    [second] = [mail for mail in publish(closed) if name in mail.files]
    assert second.files[name] == b"not drawn again"
