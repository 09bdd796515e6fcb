import io

import openpyxl
import pytest

from robot.contests.listeners.form import blank_form
from robot.readers import listener, swl, swl_dates, table
from tests.support import sheets

HEADER = ["Data", "Ora", "Banda", "Modo", "Stazione ascoltata", "Rapporto", "Corrispondente"]
ROW = ["5/9/26", "14.05", 144, "SSB", "IK2AAA", 59, "IZ4BBB"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Log SWL I5-123/FI, 5-6 settembre 2026-09", "I5-123/FI"),
        ("Identificativo:\ti5 123 fi", "I5-123/FI"),
        ("log_I5-123_FI.xlsx", "I5-123/FI"),
        ("73 de IT9-12345/PA (IT9-12345)", "IT9-12345/PA"),
        ("IØ-77/RM", "I0-77/RM"),
        ("Log of SWL F-12345", "F-12345"),
        ("SWL: DE1ABC", "DE1ABC"),
        ("SWL: IK2ABC", ""),
        ("RX IC-9700, FT-817, rif. ARI-2345", ""),
        ("I5-123/FI e I5-124/FI", ""),
    ],
)
def test_identifiers(text, expected):
    assert listener.identifier([text]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ascolti da jn53ps", "JN53PS"),
        ("Locatore: JN53PS\nAscoltato anche JN45AA", "JN53PS"),
        ("JN53PS o JN53PT", ""),
        ("ODX: JN45AA", ""),
    ],
)
def test_locators(text, expected):
    assert listener.locator([text]) == expected


def test_the_title_speaks_before_the_subject():
    (log,) = swl.read(sheets.csv([HEADER, ROW], ["Locatore: JN53PS"]), ["I5-123/FI JN00AA"])
    assert (log.call, log.locator, log.band) == ("I5-123/FI", "JN53PS", "2m")


@pytest.mark.parametrize(
    ("cell", "report", "locator"),
    [("59 001 JN45AA", "59", "JN45AA"), ("599012jn45aa", "599", "JN45AA"), ("57 JN45AA", "57", "JN45AA")],
)
def test_the_whole_exchange_in_one_cell(cell, report, locator):
    (log,) = swl.read(sheets.csv([HEADER, [*ROW[:5], cell, ROW[6]]]))
    assert (log.qsos[0].report, log.qsos[0].locator, log.problems) == (report, locator, ())


def test_the_correspondents_locator_is_not_that_of_the_station_heard():
    (log,) = swl.read(sheets.csv([[*HEADER, "Locatore del corrispondente"], [*ROW, "JN54AB"]]))
    assert (log.qsos[0].call, log.qsos[0].locator) == ("IK2AAA", "")


@pytest.mark.parametrize(
    ("headings", "values"),
    [
        ("Stazione ascoltata Rapporto Locatore Corrispondente", "IK2AAA 59 JN45AA IZ4BBB"),
        ("Stazione ascoltata Rapporto Corrispondente Locatore", "IK2AAA 59 IZ4BBB JN45AA"),
        ("Nominativo Corrispondente Rapporto Locatore", "IK2AAA IZ4BBB 59 JN45AA"),
        ("Stazione ascoltata Nominativo corrispondente RST Locatore", "IK2AAA IZ4BBB 59 JN45AA"),
    ],
)
def test_headings_typed_with_single_spaces(headings, values):
    (log,) = swl.read(f"Data Ora Banda Modo {headings}\n5/9/26 14:05 144 SSB {values}\n".encode())
    (qso,) = log.qsos
    assert (qso.call, qso.report, qso.locator) == ("IK2AAA", "59", "JN45AA")
    assert (qso.extra["CORRESPONDENT"], log.problems) == ("IZ4BBB", ())


def test_bands_are_split_each_with_its_own_problems():
    rows = [HEADER, ROW, [*ROW[:2], 10, *ROW[3:]], ["5/9/26", "sera", 70, *ROW[3:]]]
    logs = swl.read(sheets.csv(rows))
    assert [(log.band, [p.line for p in log.problems]) for log in logs] == [
        ("2m", []),
        ("70cm", [4]),
        ("3cm", []),
    ]


def test_the_band_may_stand_once_as_the_sheet_s_name_or_in_the_title():
    rows = [[*row[:2], *row[3:]] for row in (HEADER, ROW)]
    logs = swl.read(sheets.xlsx({"432": rows, "23 cm": rows}))
    assert [(log.band, log.problems) for log in logs] == [("70cm", ()), ("23cm", ())]
    assert swl.read(sheets.csv(rows, ["Contest 144 MHz"]))[0].band == "2m"
    assert swl.read(sheets.csv(rows))[0].problems[0].code == "table-missing-column"


def test_the_report_is_the_one_that_the_station_gave():
    (log,) = swl.read(sheets.csv([[*HEADER[:5], "RST ricevuto", HEADER[6], "RST passato"], [*ROW, 53]]))
    assert log.qsos[0].report == "53"


def test_a_station_s_log_in_a_sheet_is_no_listener_s():
    data = sheets.csv([["Data", "Ora", "Banda", "Modo", "Call", "RST"], ROW[:6]], ["Nominativo: IW3CCC"])
    assert swl.read(data) == []


@pytest.mark.parametrize("language", ["it", "en"])
def test_the_form_once_filled_in_reads_back(language):
    book = openpyxl.load_workbook(io.BytesIO(blank_form(language)))
    book.active["B5"], book.active["B6"] = "I5-123/FI", "JN53PS"
    book.active.append(["05/09/2026", "14:05", "144 MHz", "SSB", "IK2AAA", "59", "007", "JN45AA", "IZ4BBB"])
    book.save(filled := io.BytesIO())
    (log,) = swl.read(filled.getvalue())
    assert (log.call, log.locator, log.band, log.problems) == ("I5-123/FI", "JN53PS", "2m", ())
    (qso,) = log.qsos
    assert (qso.call, qso.serial, qso.locator, qso.extra["CORRESPONDENT"]) == (
        "IK2AAA",
        "007",
        "JN45AA",
        "IZ4BBB",
    )


def times(data):
    (log,) = swl.read(data, year_of=swl_dates.fixed(2026))
    assert log.problems == ()
    return [f"{qso.time:%Y-%m-%d %H:%M}" for qso in log.qsos]


@pytest.mark.parametrize("form", ["csv", "aligned", "spaces"])
@pytest.mark.parametrize("day", ["5/9", "05.09", "5,09", "5.9.", "5 set", "05-set", "5 settembre"])
def test_a_date_without_a_year(day, form):
    rows = [HEADER, [day, *ROW[1:]], [day, "9.05", *ROW[2:]]]
    lines = "\n".join(" ".join(map(str, row)) for row in rows)
    data = (
        sheets.csv(rows) if form == "csv" else (sheets.aligned(rows) if form == "aligned" else lines).encode()
    )
    assert times(data) == ["2026-09-05 14:05", "2026-09-05 09:05"]


def test_a_date_that_excel_took_for_a_number():
    rows = [[day, *ROW[1:]] for day in (5.09, 3.1, 7.11, "sab 5/9", "Sept 5th")]
    days = [time[5:10] for time in times(sheets.xlsx([HEADER, *rows]))]
    assert days == ["09-05", "10-03", "11-07", "09-05", "09-05"]


def test_a_date_without_a_year_in_one_cell_with_its_time():
    rows = [["Data e ora", *HEADER[2:]], ["5/9 14:05", *ROW[2:]], ["6 set 9.05", *ROW[2:]]]
    assert times(sheets.csv(rows)) == ["2026-09-05 14:05", "2026-09-06 09:05"]


def test_other_tables_guess_no_year():
    document = table.read(sheets.csv([["Data", "Nominativo"], ["5/9", "IK2AAA"]], ["Diploma 2026"]))
    (found,) = table.find_tables(document, [table.columns.DATE, table.columns.CALL])
    assert [problem.code for problem in found.rows[0].problems] == ["table-bad-date"]
