from datetime import UTC, datetime

import pytest

from robot.contests.adjudication import reports, results
from robot.demo.simulator import make_stations, simulate
from robot.readers.logs import read_logs
from robot.wording.templates import LANGUAGES, Templates
from rules.trofei.crosscheck import Entrant, crosscheck
from rules.trofei.crosscheck.attention import for_the_manager
from rules.trofei.crosscheck.report import report
from storage import notices
from tests.support.adjudication import AFTER_DEADLINE, FIRST, GERMAN, ITALIAN, address, german, italian
from tests.support.crosscheck import CONTEST


@pytest.fixture
def office(office):
    office.send(address(ITALIAN), files={"log.edi": italian()})
    office.send(address(GERMAN), files={"log.edi": german()})
    office.at(AFTER_DEADLINE).tick()
    return office


def mail_reports(office, edition):
    entries = results.checked(office.robot, CONTEST).entries
    until = datetime(2026, 10, 16, 23, 59, 59, tzinfo=UTC)
    reports.send(
        office.robot,
        CONTEST,
        entries,
        edition=edition,
        open_until=until,
        map_of=lambda call, band: f"{call} {band}".encode(),
        ranks={(ITALIAN, "2m"): 1},
    )
    return {mail.to: mail for mail in office.tick() if mail.kind == "check-report"}


def test_each_entrant_gets_both_lines_the_difference_and_a_map(office):
    sent = mail_reports(office, 1)
    ours, theirs = sent[address(ITALIAN)], sent[address(GERMAN)]
    assert "Dichiarati: 2 QSO, 1.004 punti Convalidati: 1 QSO, 608 punti" in ours.words
    assert (
        f"Riga {FIRST}: Hai scritto il progressivo 008, ma DL1AAA ha passato 007. "
        "Tu: 260905;1400;DL1AAA;1;59;001;59;008;;JO42LT;1;;;; "
        "DL1AAA: 260905;1400;IK2ABC;1;59;007;59;001;;JO65FR;1;;;;"
    ) in ours.words
    assert f"{FIRST + 1} DL2BBB JO40XL 608" in ours.words.partition("Unici")[2]
    assert "entro venerdì 16 ottobre 2026" in ours.words
    assert ours.files["2026-09-IK2ABC-2m.png"] == b"IK2ABC 2m"
    assert "You lost no QSO" in theirs.words
    assert "IK2ABC logged the serial 008 instead of 007" in theirs.words


def test_a_new_edition_mails_only_the_reports_that_changed(office):
    assert len(mail_reports(office, 1)) == 2
    assert mail_reports(office, 1) == {}
    office.run("qso", "void", "2026-09", ITALIAN, FIRST + 1, "--why", "smentito dal corrispondente")
    [(recipient, mail)] = mail_reports(office, 2).items()
    assert recipient == address(ITALIAN)
    assert "aggiornato" in mail.subject
    assert "ha annullato il QSO con DL2BBB: «smentito dal corrispondente»" in mail.words


def test_the_manager_is_told_who_has_no_address(office, tmp_path):
    (tmp_path / "a.edi").write_bytes(german(PCall="DL3CCC", RHBBS=""))
    office.run("import", "2026-09", tmp_path / "a.edi")
    assert len(mail_reports(office, 1)) == 2
    [notice] = [n for n in notices.news_after(office.robot.db, 0) if n.finding.code == "no-address"]
    assert "DL3CCC" in Templates().say(notice.finding, "it", notice.catalogue)


def test_every_verdict_of_a_contest_has_its_sentence_in_both_languages():
    simulated = simulate(CONTEST, make_stations(50), qsos=1500)
    entrants = [Entrant(read_logs(log.data)[0], six_hours=log.category == "59") for log in simulated]
    checked = crosscheck(entrants, CONTEST)
    remarks = [r for each in map(report, checked) for r in (*each.lost, *each.miscopied, *each.notes)]
    worded = {("adjudication/verdicts", r.finding.code): r.finding for r in remarks}
    assert len(worded) == 12 + 4 + 4
    worded |= {
        ("adjudication/attention", f.code): f for f in for_the_manager(checked, CONTEST.book.crosscheck)
    }
    for (catalogue, _), finding in worded.items():
        italian_text, english = (Templates().say(finding, language, catalogue) for language in LANGUAGES)
        assert italian_text != english
        assert italian_text.endswith(".")
        assert english.endswith(".")
