"""Logs pasted into a document."""

import html
import subprocess
import sys

import pytest

from robot.readers import table
from robot.readers.errors import Unreadable
from robot.readers.logs import read_logs
from storage import files, submissions
from tests.support import documents, edi, outings, sheets
from tests.support.awards import HEADER, asc_rows
from tests.support.documents import docx, paragraphs
from tests.support.log_texts import ADIF, CABRILLO, CALLS, EDI, calls, only_log
from tests.support.office import SCARPON

EVERY_FORMAT = pytest.mark.parametrize("text", [EDI, ADIF, CABRILLO], ids=["edi", "adif", "cabrillo"])
PAGES = {
    "paragraphs": lambda lines: "".join(
        f"<p class=MsoNormal><span\nlang=IT>{x}</span></p>\n\n" for x in lines
    ),
    "breaks": "<br>\r\n".join,
    "preformatted": lambda lines: "<pre>\n" + "\n".join(lines) + "</pre>",
    "bare": "\n".join,
}


@pytest.mark.parametrize("kind", documents.KINDS)
def test_a_log_saved_by_libreoffice_is_the_clean_one(kind):
    """It has a page header and footer, a line break, and a call corrected with tracked changes."""
    assert read_logs(documents.saved(f"log.{kind}")) == [only_log(EDI)]


@pytest.mark.parametrize("text", [ADIF, CABRILLO.replace("\nQSO", "\n\nQSO")], ids=["adif", "cabrillo"])
def test_the_other_formats_and_empty_lines(text):
    assert read_logs(docx(paragraphs(text))) == [only_log(text)]


def test_a_log_in_a_cell_of_a_form():
    (log,) = read_logs(docx(documents.table(["Nominativo", "IK0AAA"], ["Log", EDI])))
    assert (calls(log), log.problems) == (CALLS, ())


@EVERY_FORMAT
@pytest.mark.parametrize("page", PAGES)
def test_a_log_in_a_web_page(text, page):
    body = PAGES[page](html.escape(text).replace("à", "&agrave;").splitlines())
    start = "<!DOCTYPE html><html><head><title>Log</title><style>p {margin: 0}</style></head><body>"
    assert only_log(f"{start}{body}</body></html>") == only_log(text)


def test_a_list_that_quotes_a_record_stays_a_table():
    rows = [HEADER, *([sheets.typed(cell) for cell in row] for row in asc_rows(3))]
    record = ADIF.splitlines()[2]
    assert calls(only_log(record)) == ["IK2BBB"]
    assert read_logs(docx(documents.table(*rows) + paragraphs(record))) == []
    assert read_logs(sheets.html(rows, [record])) == []


def test_a_log_with_a_summary_table_is_a_log():
    summary = documents.table(["ODX", "9A1DDD", "JN75XV", "500"], ["Operatori", "IK0ZZZ", "IZ0YYY", "2"])
    assert [calls(log) for log in read_logs(docx(summary + paragraphs(EDI)))] == [CALLS]


def test_a_document_that_does_not_open_is_refused_only_if_it_plainly_holds_a_log():
    assert read_logs(documents.doc(("Caro manager\r", b""), version=104)) == []
    with pytest.raises(Unreadable) as refusal:
        read_logs(documents.doc((EDI, b""), version=104))
    assert refusal.value.finding.values == {"format": "Word 6/95"}


def test_a_file_is_opened_once(monkeypatch):
    started, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda *given, **how: started.append(1) or run(*given, **how))
    letter = docx(paragraphs("Una lettera"))
    assert read_logs(letter) == read_logs(letter) == read_logs(sheets.xlsx([["a"]])) == []
    assert (table.read(letter).text, len(started)) == ("Una lettera", 1)


def test_a_plain_log_loads_no_reader_of_documents():
    script = (
        f"import sys; from robot.readers.logs import read_logs; assert read_logs({EDI.encode()!r});"
        "print(*(name for name in sys.modules if name.endswith(('.table', '.extract', '.html_text'))))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b""


def test_by_mail_it_is_mended_and_read_again_from_the_file_as_sent(office):
    sent = docx(paragraphs(edi.edi(SPowe="").decode()))
    (report,) = office.send("ik2abc@example.org", files={"log.docx": sent})
    (receipt,) = office.reply(report, "SPowe=100")
    assert (report.kind, receipt.kind) == ("error-report", "receipt")
    assert [row["score"] for row in office.json("entries", "2026-09")] == [edi.SCORE]
    assert files.get(office.robot.db, submissions.get(office.robot.db, 1).file) == sent


def test_an_outing_s_sheet_and_log_in_one_document(office):
    outings.register(office)
    sent = docx(paragraphs(outings.sheet() + outings.adif()))
    (answer,) = office.at("2026-07-13T10:00:00Z").send(outings.TEAM, to=SCARPON, files={"uscita.docx": sent})
    assert "37 punti" in answer.words
