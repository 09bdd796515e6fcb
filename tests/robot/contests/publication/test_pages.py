import csv
import io
import posixpath
import re
import shutil
from html import unescape
from urllib.parse import unquote

import openpyxl
import pdfplumber
import pytest

from robot.contests.adjudication import privacy
from robot.contests.intake import importing
from robot.core import pages as site_pages
from robot.readers import trofei
from rules.trofei import points, swl
from tests.support import reg1test
from tests.support.adjudication import FIRST, address, german, italian, log_of, record
from tests.support.browser import DESKTOP, PHONE, Browser
from tests.support.office import Office, letter
from tests.support.publication import (
    CONTEST_FOLDER,
    EDITION_FOLDER,
    FIRST_OF_OCTOBER,
    enter,
    every_file,
    listen,
    page,
    publish,
)

PERSONAL = {
    "RName": "Ermenegildo Scannapieco",
    "PAdr1": "Cascina Tamburlana",
    "RAdr1": "Via dei Pettirossi 77",
    "RPoCo": "99887",
    "RCity": "Roccacannuccia",
    "RPhon": "+39 333 7654321",
    "MOpe2": "Bartolomea",
    "TName": "La gara di Scannapieco",
    "PExch": "Scannapieco",
    "XNote": "Scannapieco",
    "STXEq": "IC-9700 (ermenegildo@example.org, 333 7654321)",
    "SRXEq": "LNA by Scannapieco",
}
SECRETS = (
    "ermenegildo scannapieco tamburlana pettirossi 99887 roccacannuccia 7654321 bartolomea "
    "confidenziale gervasio tester ik2abc@ dl1aaa@ dl2bbb@ ik2ccc@ ascolto@ manager@"
)
FORMULA, MARKUP = "=HYPERLINK(A1)", "<script>alert(1)</script>" + "W" * 80
ADIF = (
    "<EOH><STATION_CALLSIGN:6>DL2BBB<MY_GRIDSQUARE:6>JO40XL<MY_NAME:8>Gervasio<CALL:6>IK2ABC<QSO_DATE:8>20260905"
    "<TIME_ON:4>1410<BAND:2>2m<MODE:3>SSB<RST_SENT:2>59<RST_RCVD:2>59<STX:1>3<SRX:1>9<GRIDSQUARE:6>JO65FR"
    "<NAME:11>Ermenegildo<EMAIL:20>gervasio@example.org<COMMENT:13>confidenziale<EOR>"
)


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    """Logs full of what must not be published, or must stay text."""
    office = Office(tmp_path_factory.mktemp("published"))
    own = italian(**PERSONAL, SAnte="Yagi di Ermenegildo, tel. 333 7654321", CToSc="1004", SPowe="5")
    own = own.replace(b"[Remarks]", b"[Remarks]\r\nconfidenziale").replace(b";;JO42LT", b";Gervasio;JO42LT")
    office.store(letter(f"Ermenegildo <{address('IK2ABC')}>", files={"Scannapieco.edi": own}))
    office.store(letter(address("DL1AAA"), files={"b.edi": german(SAnte=FORMULA)}))
    office.store(letter(address("DL2BBB"), files={"c.adi": ADIF}))
    stray = record("1405", "GERVASIO@EXAMPLE.ORG", 2, 1, "GERVASIO")
    third = log_of("IK2CCC", "JN45AA", record("1400", "DL3CCC", 1, 1, "JN46AG"), stray, SAnte=MARKUP)
    office.store(letter(address("IK2CCC"), files={"d.edi": third}))
    hearing = ["5/9/26", "14.05", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY", "confidenziale"]
    listen(office, hearing, title=["Nome: Gervasio"])
    office.tick()
    foreign = log_of("OK1EXC", "JN79FX", record("1400", "OK2XYZ", 1, 1, "JN89AA"))
    importing.import_file(
        office.robot, office.robot.calendar.contest("2026-09"), "e", foreign, check_only=True
    )
    office.at(FIRST_OF_OCTOBER).run("qso", "void", "2026-09", "IK2CCC", FIRST, "--why", "lo dice Gervasio")
    publish(office)
    yield office
    office.robot.close()


@pytest.fixture(scope="module")
def files(published):
    return every_file(published.home / "site")


@pytest.fixture(scope="module")
def browser(published):
    with Browser(published.home / "site") as browser:
        yield browser


def words_on(office, path):
    return " ".join(unescape(re.sub("<[^>]+>", " ", page(office, path))).split())


def test_scores_appear_only_when_the_deadline_has_passed(office):
    enter(office, "IK2AAA", CToSc="4321")
    enter(office, "IK2BBB", SPowe="tanti")
    listen(office)
    office.tick()
    office.at("2026-09-14T23:59:59Z").tick()
    before = words_on(office, f"{CONTEST_FOLDER}/index.en.html")
    assert "IK2AAA 07/09 10:00 144 MHz 01 01 7 September 2026, 10:00 UTC Accepted" in before
    assert "To be corrected" in before and "I5-123/FI" in before
    pages = (data.decode() for name, data in every_file(office.home / "site").items() if ".html" in name)
    assert not any(re.search(r"4[.,]?321|\b140\b|JN45AA|DL1A", each) for each in pages)

    office.wait(seconds=1).tick()
    after = words_on(office, f"{CONTEST_FOLDER}/index.en.html")
    assert "IK2AAA 1 4,321" in after and "I5-123/FI 1 140" in after and "Control log" in after


def test_the_site_follows_the_calendar_and_comes_back_if_deleted(office):
    enter(office, "IK2AAA")
    office.tick()
    office.at("2026-10-03T13:59:00Z").tick()
    assert not (office.home / "site/trofei/2026-10").exists()
    office.wait(minutes=2).tick()
    assert "No log has come yet" in page(office, "trofei/2026-10/index.en.html")
    shutil.rmtree(office.home / "site")
    office.tick()
    assert "IK2AAA" in page(office, f"{CONTEST_FOLDER}/index.html")


def test_a_ranking_s_row(published):
    row = "IK2ABC QRP JO65FR · 5 W JO65FR 2 1.004 1 608 39,4 608 km DL2BBB 5 W Yagi di ..., tel. ..."
    assert row in words_on(published, f"{CONTEST_FOLDER}/index.html")


def test_an_entrant_s_page(published, files):
    shown = words_on(published, f"{EDITION_FOLDER}/ik2abc-2m.en.html")
    assert "IK2ABC 260905;1400;DL1AAA;1;59;001;59;008;;JO42LT;396;;;; DL1AAA 260905;1400;IK2ABC" in shown
    assert "How others miscopied this station (1)" in shown and "Wrong serial" in shown
    assert files["trofei/2026-09-maps-1/ik2abc-2m.png"].startswith(b"\x89PNG")
    assert "DL9ZZZ" in words_on(published, f"{EDITION_FOLDER}/i5-123-fi-2m.html")


def test_no_file_has_anything_personal(files):
    assert any(".xlsx!" in name for name in files) and any(".zip!" in name for name in files)
    found = [
        (name, word)
        for name, data in files.items()
        for word in SECRETS.split()
        if word.encode() in data.lower()
    ]
    assert found == []
    assert not any(word in name.lower() for name in files for word in SECRETS.split())


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("2 x 13 el. DK7ZB @ 12 m", "2 x 13 el. DK7ZB @ 12 m"),
        ("Tonna 20817, 144 432 1296", "Tonna 20817, 144 432 1296"),
        ("Yagi@1200m, info: pippo (at) example.org", "Yagi@1200m, info: ..."),
        ("Yagi (Rossi)", "Yagi (...)"),
        ("Yagi 02/1234.5678", "Yagi ..."),
        ("Yagi +49 171 234 56 78", "Yagi ..."),
        ("Yagi www.example.org/rossi", "Yagi ..."),
        ("Yagi mario.rossi@example.org", "Yagi ..."),
    ],
)
def test_an_antenna_keeps_only_what_describes_it(written, shown):
    (log,) = trofei.read(italian(SAnte=written, RName="Mario Rossi"))
    assert privacy.free_text(log, "SAnte") == shown


def test_results_show_the_cleared_antenna_before_publication_too(office):
    enter(office, "IK2ABC", SAnte="Yagi www.example.org")
    office.run("tick")
    for now in (office.robot.now(), FIRST_OF_OCTOBER):
        assert office.at(now).json("results", "2026-09")[0]["antenna"] == "Yagi ..."


def test_the_zip_has_every_log_and_error_file_and_no_check_only_log(files):
    archive = f"{EDITION_FOLDER}/2026-09-logs.zip!"
    inside = {name.removeprefix(archive): data for name, data in files.items() if name.startswith(archive)}
    stations = ("dl1aaa-2m", "dl2bbb-2m", "ik2abc-2m", "ik2ccc-2m")
    assert set(inside) == {
        *(f"logs/{name}.edi" for name in stations),
        *(f"errori/{name}.txt" for name in stations),
        "logs/i5-123-fi-2m.csv",
        "classifiche.csv",
    }
    assert not any(b"OK1EXC" in data for data in files.values())
    assert "progressivo 008, ma DL1AAA ha passato 007" in inside["errori/ik2abc-2m.txt"].decode()
    assert [reg1test.faults(inside[f"logs/{name}.edi"].decode()) for name in stations] == [[]] * 4
    (log,) = trofei.read(inside["logs/ik2abc-2m.edi"])
    assert (log.call, log.locator, log.field("PSect")) == ("IK2ABC", "JO65FR", "01")
    assert [(qso.call, qso.serial) for qso in log.qsos] == [("DL1AAA", "008"), ("DL2BBB", "003")]


def test_a_log_s_text_is_no_formula_and_no_markup(files):
    book = openpyxl.load_workbook(io.BytesIO(files[f"{EDITION_FOLDER}/2026-09-rankings.xlsx"]))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert [cell.data_type for cell in cells if cell.value == FORMULA] == ["s"]
    assert ("IK2ABC", "JO65FR", 2, 1004, 1, 608, 39.4) in [row[1:8] for row in book["01"].values]
    rows = list(
        csv.DictReader(files[f"{EDITION_FOLDER}/2026-09-rankings.csv"].decode("utf-8-sig").splitlines())
    )
    assert [(row["name"], row["score"]) for row in rows[:2]] == [("IK2ABC", "608"), ("DL1AAA", "396")]
    assert rows[1]["antenna"] == f"'{FORMULA}"
    assert not any(b"<script" in data for name, data in files.items() if name.endswith(".html"))
    assert b"&lt;script&gt;" in files[f"{CONTEST_FOLDER}/index.html"]


def test_every_link_leads_somewhere(files):
    links = [
        (name, unquote(target).partition("#"))
        for name, data in files.items()
        if name.endswith(".html")
        for target in re.findall(r'(?:href|src)="(?!data:)([^"]*)"', data.decode())
    ]
    assert len(links) > 200
    for name, (path, _, anchor) in links:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), path)) if path else name
        assert target in files, (name, path)
        assert not anchor or f'id="{anchor}"'.encode() in files[target], (name, anchor)


@pytest.mark.parametrize("language", ["it", "en"])
def test_every_verdict_has_a_name(language):
    assert set(site_pages.words("trofei", language).verdicts) == {*points.QsoVerdict, *swl.HearingVerdict}


def test_the_database_alone_gives_the_same_site(published, files, tmp_path):
    published.robot.db.execute("VACUUM INTO ?", str(tmp_path / "robot.db"))
    restored = Office(tmp_path, now=FIRST_OF_OCTOBER)
    restored.run("site")
    restored.robot.close()
    assert every_file(tmp_path / "site") == files


def test_a_rebuild_does_not_write_an_edition_again(published):
    path = published.home / "site" / EDITION_FOLDER / "ik2abc-2m.html"
    before = path.stat()
    for _ in range(3):
        published.run("site")
        assert (path.stat().st_ino, path.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


@pytest.mark.parametrize(
    "path",
    [
        "index.html",
        "trofei/2026/index.en.html",
        f"{CONTEST_FOLDER}/index.html",
        f"{CONTEST_FOLDER}/logs.html",
        f"{EDITION_FOLDER}/ik2ccc-2m.html",
        f"{EDITION_FOLDER}/i5-123-fi-2m.en.html",
    ],
)
def test_a_page_needs_nothing_outside_and_fits_a_phone(browser, path):
    browser.check(path)
    browser.resize(PHONE)
    cut = "[...document.querySelectorAll('.table')].filter(t => t.scrollWidth > t.clientWidth).length"
    assert browser.evaluate(cut) == 0


def test_a_phone_shows_less_and_paper_shows_all(browser):
    assert MARKUP not in browser.open(f"{CONTEST_FOLDER}/index.html", PHONE).text()
    assert MARKUP in browser.open(f"{CONTEST_FOLDER}/index.html", DESKTOP).text()
    with pdfplumber.open(io.BytesIO(browser.printed())) as printed:
        sheet = printed.pages[0]
        text = sheet.extract_text()
        assert (round(sheet.width), round(sheet.height)) == (595, 842)
    assert "JO65FR 2 1.004 1 608 39,4" in text and "1° ottobre 2026" in text and "Da scaricare" not in text
