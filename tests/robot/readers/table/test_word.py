"""Tables in the files of word processors."""

import struct

import pytest

from robot.readers import table
from robot.readers.errors import Unreadable
from robot.readers.extract import blocks, rtf
from tests.support import compound, documents, wrappings
from tests.support.documents import IN_CELL, ROW_END, doc, docx, paragraphs, saved
from tests.support.office import AWARDS


def rows(data):
    return [line.text if line.spans else line.cells for grid in table.read(data).grids for line in grid.lines]


def refusal(data):
    with pytest.raises(Unreadable) as raised:
        table.read(data)
    return raised.value.finding


def rtf_rows(body):
    reading = rtf.Reading(r"{\rtf1\ansi " + body + "}")
    return [record[1] for record in list(blocks.records([], reading.body()))[1:-1]]


def odt(body, manifest=b""):
    spaces = (
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    content = f"<a {' '.join(spaces)}><office:body><office:text>{body}</office:text></office:body></a>"
    files = {"mimetype": b"application/vnd.oasis.opendocument.text", "content.xml": content.encode()}
    return wrappings.zipped(files | {"META-INF/manifest.xml": manifest})


@pytest.mark.parametrize("kind", documents.KINDS)
def test_what_libreoffice_shows_of_its_own_file(kind):
    """It has merged and empty cells, tracked and hidden text, a link, notes, an inner table and a box."""
    assert rows(saved(f"list.{kind}")) == [
        "Diploma ASC",
        "Nome: Niccolò Čerin 📻",
        ["ASC", "Call", "Data", "Ora", "Banda", "Modo", "Note"],
        ["A01", "IQ6VP", "05/03/2014", "14:05", "40m", "SSB", "città più bella"],
        ["B02", "IQ7AA", "05/03/2014", "", "20m", "CW", ""],
        ["C03", "IQ8XX", "06/03/2014", "", "2m", "FM", "QSL"],
        ["D04", "IQ5BB", "07/03/2014", "09:00", "80m", "SSB", ""],
        "Segue",
        ["E05", "IQ4CC", "08/03/2014", "10:00", "40m", "CW", "annidata"],
        ["F06", "IQ3DD", "09/03/2014", "", "40m", "CW", ""],
        "A lato",
        "Nominativo: IK2ABC",
    ]


def test_an_application_as_a_doc(office):
    (answer,) = office.send("mario@example.org", to=AWARDS, subject="", files={"gcr.doc": saved("list.doc")})
    assert "Niccolò Čerin" in answer.words and "IK2ABC" in answer.subject


def test_a_fast_saved_doc_whose_row_has_its_formatting_in_the_data_stream():
    elsewhere = b"\x46\x66" + struct.pack("<I", 4)
    cells = [("Forlì\x07", IN_CELL), ("\x07", IN_CELL), ("Črnomelj\x07", IN_CELL)]
    data = bytes(4) + struct.pack("<H", len(ROW_END)) + ROW_END
    title = ("Il \x13 IF \x13 PAGE \x141\x15 \x14titolo\x15\r", b"")
    made = doc(title, *cells, ("\x07", elsewhere), *cells[::-1], ("\x07", ROW_END), ("\r", b""), data=data)
    assert rows(made) == ["Il titolo", ["Forlì", "", "Črnomelj"], ["Črnomelj", "", "Forlì"]]


def test_a_password_and_word_95_are_named():
    assert refusal(doc(("a\r", b""), flags=0x0100)).code == "table-protected"
    assert refusal(odt("", b"<manifest:encryption-data/>")).code == "table-protected"
    assert refusal(doc(("a\r", b""), version=104)).values == {"format": "Word 6/95"}


@pytest.mark.parametrize("kind", documents.KINDS)
def test_a_file_cut_short_is_damaged(kind):
    data = saved(f"list.{kind}")
    assert refusal(data[: len(data) * 3 // 4]).code == "table-damaged"


@pytest.mark.parametrize("text", ["a\x13 LINK \rb\r", "a\x07b\x07\x07", "a\r" + "\0" * 512 + "\r"])
def test_a_doc_that_would_come_out_short_is_damaged(text):
    assert refusal(doc((text, b""))).code == "table-damaged"


def test_a_doc_whose_rows_were_overwritten_is_damaged():
    data = saved("list.doc")
    start, end = (data.index(call.encode("utf-16-le")) for call in ("IQ6VP", "B02"))
    assert refusal(data[:start] + b"x" * (end - start) + data[end:]).code == "table-damaged"


def test_a_workbook_with_a_word_object_in_it_is_a_workbook():
    import xlwt

    book = xlwt.Workbook()
    book.add_sheet("Lista").write(0, 0, "A01")
    streams = {"Workbook": book.get_biff_data().ljust(4096, b"\0"), "MBD1": {"WordDocument": b"\xec\xa5"}}
    assert rows(compound.container(streams)) == [["A01"]]


def test_content_controls_and_a_deleted_row_in_a_docx():
    control = f"<w:sdt><w:sdtContent><w:tc>{paragraphs('A01')}</w:tc></w:sdtContent></w:sdt>"
    field = '<w:tc><w:p><w:fldSimple w:instr="DATE"><w:r><w:t>5/3/14</w:t></w:r></w:fldSimple></w:p></w:tc>'
    deleted = f"<w:tr><w:trPr><w:del/></w:trPr><w:tc>{paragraphs('B02')}</w:tc></w:tr>"
    assert rows(docx(f"<w:tbl><w:tr>{control}{field}</w:tr>{deleted}</w:tbl>")) == [["A01", "5/3/14"]]


def test_repeated_cells_and_rows_in_an_odt():
    cell = '<table:table-cell table:number-columns-repeated="2"><text:p>59</text:p></table:table-cell>'
    row = '<table:table><table:table-row table:number-rows-repeated="{}">{}</table:table-row></table:table>'
    assert rows(odt(row.format(2, cell))) == [["59", "59"]] * 2
    assert refusal(odt(row.format(10**9, cell))).code == "table-too-large"


def test_borders_that_do_not_line_up_shift_no_cell():
    def row(edges, *cells):
        return (
            r"\trowd"
            + "".join(rf"\cellx{x}" for x in edges)
            + r"\intbl "
            + r"\cell ".join(cells)
            + r"\cell\row"
        )

    table_rows = row([100, 200, 300], *"abc") + row([140, 170, 300], *"def") + row([190, 300], *"gh")
    assert rtf_rows(table_rows) == [["a", "b", "c"], ["d", "e", "f"], ["g", "", "h"]]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\ansicpg1250 \'c8erin", "Čerin"),
        (r"{\fonttbl{\f1\fcharset204 Arial;}}{\f1\'df}\'df", "Яß"),
        (r"\u268?erin \uc2\u268\'3f\'3ferin", "Čerin Čerin"),
        (r"a{\pict\bin2 }}}b", "ab"),
        (r"a{\*\unknown b}{\v c}{\deleted d\par}e", "ae"),
    ],
)
def test_the_characters_of_rtf(source, text):
    assert rtf_rows(source) == [text]
