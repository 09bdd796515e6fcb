import contextlib
import io
import random
import zipfile
from datetime import UTC, date, datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.readers import table
from robot.readers.errors import Unreadable
from robot.readers.table import columns as c
from robot.readers.table import limits
from robot.wording.templates import LANGUAGES, Templates
from tests.support import sheets

REQUIRED = (c.CODE, c.CALL, c.DATE, c.BAND)
OPTIONAL = (c.TIME, c.MODE, c.REPORT, c.NOTES)
HEADER = ["N.", "ASC/SASC", "Nominativo", "Data", "Ora (UTC)", "Banda", "Modo", "RST", "Note"]
ROWS = [
    HEADER,
    [1, "A01", "IQ6VP", date(2014, 3, 5), time(14, 5), "40 m", "SSB", 59, "città più bella"],
    [2, "asc-b02", "iq7aa", "5 set 2026", 14.1, 7.05, "cw", 599, None],
    [],
    [3, "C03", "IQ8XX", "31/2/14", None, 144, "FM", None, None],
    ["Totale", 3],
]


def tables(data):
    return table.find_tables(table.read(data), REQUIRED, OPTIONAL)


def refusal(data):
    with pytest.raises(Unreadable) as raised:
        tables(data)
    return raised.value.finding.code


def rezipped(data, name, change):
    source, output = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for member in source.namelist():
            target.writestr(member, change(source.read(member)) if member == name else source.read(member))
    return output.getvalue()


@pytest.mark.parametrize("kind", sheets.FORMATS)
def test_every_format_gives_the_same_qsos(kind):
    (found,) = tables(sheets.FORMATS[kind](ROWS, title=["Diploma ASC, base", "Nome: Niccolò Rossi"]))
    qsos, findings = table.to_qsos(found)
    assert [(q.extra["SIG_INFO"], q.call, q.time, q.band, q.mode, q.report) for q in qsos] == [
        ("A01", "IQ6VP", datetime(2014, 3, 5, 14, 5, tzinfo=UTC), "40m", "SSB", "59"),
        ("B02", "IQ7AA", datetime(2026, 9, 5, 14, 10, tzinfo=UTC), "40m", "CW", "599"),
        ("C03", "IQ8XX", None, "2m", "FM", ""),
    ]
    assert (qsos[0].line, qsos[0].extra["COMMENT"]) == (4, "città più bella")
    assert [(finding.code, finding.values["value"]) for finding in findings] == [
        ("table-bad-date", "31/2/14")
    ]
    assert table.read_form(found.title, {"name": ["nome"]}) == {"name": "Niccolò Rossi"}


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "cp850"])
def test_csv_with_any_separator_and_encoding(separator, encoding):
    (found,) = tables(sheets.csv(ROWS, ["Lista, con virgola"], separator, encoding))
    assert [row[c.CALL] for row in found.rows] == ["IQ6VP", "IQ7AA", "IQ8XX"]
    assert found.rows[0][c.NOTES] == "città più bella"


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_every_sheet_is_read_and_a_finding_names_sheet_row_and_column(kind):
    book = {
        "Copertina": [["Richiedente", "IK2ABC"]],
        "Riepilogo": [["Banda", "Modo", "QSO"], [40, "SSB", 2]],
        "HF": ROWS[:3],
        "VHF": [[], [], *([None, None, *row] for row in (HEADER, ROWS[4]))],
    }
    first, second = tables(sheets.FORMATS[kind](book))
    assert (first.sheet, len(first.rows), second.sheet) == ("HF", 2, "VHF")
    (problem,) = second.rows[0].problems
    assert (problem.values["sheet"], problem.line, problem.values["column"]) == ("VHF", 4, "F")
    assert second.title.splitlines()[:2] == ["VHF", "Richiedente\tIK2ABC"]


def test_excel_s_own_date_and_time_in_one_cell_midnight_included():
    moments = [datetime(2026, 9, 5, 23, 59, tzinfo=UTC), datetime(2026, 9, 6, tzinfo=UTC)]
    rows = [
        ["ASC", "Call", "Data/Ora", "Banda"],
        *(["A01", "IQ6VP", m.replace(tzinfo=None), 2] for m in moments),
    ]
    (found,) = tables(sheets.xlsx(rows))
    assert [row.moment() for row in found.rows] == moments


def test_a_date_merged_down_its_column_stands_in_each_row():
    plain = sheets.xlsx(
        [["ASC", "Call", "Data", "Banda"], ["A01", "IQ6VP", "5/3/14", 2], ["B02", "IQ7AA", None, 2]]
    )
    merge = b'</sheetData><mergeCells count="1"><mergeCell ref="C2:C3"/></mergeCells>'
    (found,) = tables(
        rezipped(plain, "xl/worksheets/sheet1.xml", lambda x: x.replace(b"</sheetData>", merge))
    )
    assert [row.day for row in found.rows] == [date(2014, 3, 5)] * 2


@pytest.mark.parametrize("ruled", [True, False])
def test_a_pdf_over_several_pages(ruled):
    codes = [f"A{n:02}" for n in range(45)]
    rows = [["ASC", "Call", "Data", "Banda"], *([code, "IQ6VP", "5/3/14", 40] for code in codes)]
    document = table.read(sheets.pdf(rows, ruled=ruled))
    assert document.text.count("Banda") == 2
    (found,) = table.find_tables(document, REQUIRED)
    assert [row[c.CODE] for row in found.rows] == codes


def test_an_xml_spreadsheet():
    def row(*texts, first=""):
        return (
            f"<Row><Cell{first}>"
            + "</Cell><Cell>".join(f"<Data>{text}</Data>" for text in texts)
            + "</Cell></Row>"
        )

    rows = row("N.", "ASC", "Call", "Data", "Banda") + row(
        "A01", "IQ6VP", "2014-03-05T00:00:00.000", 40, first=' ss:Index="2"'
    )
    (found,) = tables(
        f'<?xml version="1.0"?><Workbook><Worksheet><Table>{rows}</Table></Worksheet></Workbook>'.encode()
    )
    assert [found.rows[0][column] for column in REQUIRED] == ["A01", "IQ6VP", "2014-03-05", "40m"]


def test_a_photo_or_an_empty_file_holds_nothing_and_a_scan_is_told_apart():
    assert tables(sheets.photo()) == tables(b"") == []
    assert not table.read(sheets.photo()).is_scan
    assert table.read(sheets.scan()).is_scan


@pytest.mark.parametrize("kind", ["xlsx", "xls", "pdf"])
def test_a_file_cut_short_is_damaged(kind):
    assert refusal(sheets.FORMATS[kind](ROWS)[:700]) == "table-damaged"


def test_a_password_is_named_as_the_cause():
    assert refusal(sheets.pdf(ROWS, password="secret")) == "table-protected"
    encrypted = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600) + "EncryptedPackage\0".encode("utf-16-le")
    assert refusal(encrypted) == "table-protected"
    sealed = (
        b'media-type="text/xml"><manifest:encryption-data></manifest:encryption-data></manifest:file-entry>'
    )
    manifest = "META-INF/manifest.xml"
    ods = rezipped(sheets.ods(ROWS), manifest, lambda x: x.replace(b'media-type="text/xml"/>', sealed))
    assert refusal(ods) == "table-protected"


def test_a_format_that_is_not_read_is_named():
    assert refusal(b"\xdb\xa5\x2d\x00" + bytes(400)) == "table-other-format"


@pytest.mark.parametrize("corner", [b"XFD1048576", b"Z300000"])
def test_one_cell_in_the_far_corner_is_refused(corner):
    data = sheets.xlsx([["a"], ["b"]])
    assert refusal(
        rezipped(data, "xl/worksheets/sheet1.xml", lambda x: x.replace(b'"A2"', b'"%s"' % corner))
    ) == ("table-too-large")


def test_an_ods_row_repeated_a_million_times_is_refused():
    repeated = b'<table:table-row table:number-rows-repeated="1000000">'
    data = rezipped(sheets.ods(ROWS), "content.xml", lambda x: x.replace(b"<table:table-row>", repeated, 1))
    assert refusal(data) == "table-too-large"


def test_a_file_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("robot.readers.table.kinds.UNPACKED_BYTES", 1000)
    assert refusal(sheets.xlsx(ROWS)) == "table-too-large"


def test_the_limit_on_rows_from_both_sides(monkeypatch):
    assert refusal(b"A01;IQ6VP\n" * 200_101) == "table-too-large"
    monkeypatch.setattr(limits, "ROWS", 3)
    assert len(tables(sheets.csv([HEADER, *[ROWS[1]] * 3]))[0].rows) == 3
    assert refusal(sheets.csv([HEADER, *[ROWS[1]] * 4])) == "table-too-large"


WORDS = [
    *map(sheets.typed, HEADER + ROWS[1] + ROWS[2]),
    "Totale",
    '"',
    "(",
    ":",
    "<table>",
    "<td>",
    "²",
    "٣",
    "\0",
]
PIECES = st.one_of(
    st.sampled_from(WORDS), st.sampled_from([" ", "  ", ";", ",", "\t", "\n"]), st.text(max_size=3)
)


@settings(max_examples=60)
@given(st.sampled_from(["", ";".join(HEADER), " ".join(HEADER), "<table>"]), st.lists(PIECES, max_size=40))
def test_no_text_crashes_the_reader(start, pieces):
    data = (start + "\n" + "".join(pieces)).encode()
    document = table.read(data)
    assert set(table.read_form(document, {"date": ["data"]})) <= {"date"}
    for found in table.find_tables(document, REQUIRED, OPTIONAL):
        assert len(table.to_qsos(found)[0]) == len(found.rows)


@pytest.mark.parametrize("seed", range(3))
def test_no_damage_to_a_workbook_crashes_the_reader(seed):
    dice, data = random.Random(seed), bytearray(sheets.xls(ROWS))
    for _ in range(10):
        data[dice.randrange(8, 2500)] = dice.randrange(256)
    with contextlib.suppress(Unreadable):
        assert len(tables(bytes(data))) <= 1


def test_a_hidden_sheet_is_passed_over():
    data = sheets.xlsx({"Lista": ROWS[:2], "Vecchia": ROWS})
    hidden = rezipped(
        data, "xl/workbook.xml", lambda x: b'state="hidden"'.join(x.rsplit(b'state="visible"', 1))
    )
    assert [found.sheet for found in tables(hidden)] == ["Lista"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_unreadable_cell_is_worded_with_its_place_and_value(language):
    columns = (c.DATE, c.TIME, c.BAND, c.MODE, c.CALL, c.LOCATOR, c.REPORT, c.YEAR)
    text = "Data;Ora;Banda;Modo;Call;Locatore;RST;Anno\n" + ";".join(["#99"] * 8)
    (found,) = table.find_tables(table.read_text(text), columns)
    sentences = [Templates().say(problem, language) for problem in found.rows[0].problems]
    assert len({sentence.partition("#99")[2] for sentence in sentences}) == len(columns)
    assert [sentence.split()[1] for sentence in sentences] == list("12345678")
