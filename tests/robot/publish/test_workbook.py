import csv
import io
import zipfile
from datetime import date

import openpyxl

from robot.publish import workbook
from robot.publish.workbook import Field, Sheet
from robot.readers import table

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1+1", "\t=1+1", '=HYPERLINK("http://example.org")']


def opened(*sheets):
    return openpyxl.load_workbook(io.BytesIO(workbook.xlsx(sheets)))


def test_title_header_and_typed_cells():
    rows = [["0001", 61.7, date(2026, 9, 5), None]]
    page = opened(Sheet("01", ["Sezione", "Punti", "Data", "Note"], rows, title=["Classifica"], widths=[30]))[
        "01"
    ]
    assert [page[cell].value for cell in ("A1", "A3", "A4", "B4", "D4")] == [
        "Classifica",
        "Sezione",
        "0001",
        61.7,
        None,
    ]
    assert page["C4"].value.date() == date(2026, 9, 5)
    assert page.freeze_panes == "A4"
    assert int(page.column_dimensions["A"].width) == 30


def test_no_text_becomes_a_formula_a_link_or_markup():
    texts = [*FORMULAS, "{=1+1}", "http://example.org", "mailto:a@example.org", "<r><t>x</t></r>"]
    sheet = Sheet("x", texts, [texts], title=texts, fields=[Field(text, text) for text in texts])
    data = workbook.xlsx([sheet])
    xml = zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in xml and b"hyperlink" not in xml
    last = list(openpyxl.load_workbook(io.BytesIO(data)).active.values)[-1]
    assert [text.strip() for text in last] == [text.strip() for text in texts]


def test_sheet_names_are_made_legal_and_distinct():
    names = opened(Sheet("I5-123/FI"), Sheet("i5-123/fi"), Sheet("x" * 40), Sheet("")).sheetnames
    assert names == ["I5-123 FI", "i5-123 fi 2", "x" * 31, "1"]


def test_a_blank_form_keeps_typed_text_and_reads_back():
    form = Sheet("Log", ["Data", "Ora"], fields=[Field("Gruppo", hint="il nome")], as_text=True)
    book = opened(form)
    assert book.active.column_dimensions["A"].number_format == book.active["B1"].number_format == "@"
    labels = {"team": ["gruppo"]}
    assert table.read_form(table.read(workbook.xlsx([form])), labels) == {}
    book.active["B1"] = "Stambecchi"
    book.save(filled := io.BytesIO())
    assert table.read_form(table.read(filled.getvalue()), labels) == {"team": "Stambecchi"}


def test_csv_has_no_formula_whichever_separator_excel_expects():
    text = workbook.csv_file(["a"], [[cell] for cell in (*FORMULAS, "x;=1+1", "x\n=1+1")]).decode("utf-8-sig")
    for separator in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


def test_csv_leaves_numbers_and_plain_text_alone():
    data = workbook.csv_file(["call", "n"], [["Forlì, I5-123/FI", -3], [None, date(2026, 9, 5)]])
    assert data.decode() == '\ufeffcall,n\r\n"Forlì, I5-123/FI",-3\r\n,2026-09-05\r\n'
