"""The one reader of tables and forms that people make themselves, as docs/spreadsheets.md describes.

    from robot.readers import table
    from robot.readers.table import columns as c

    document = table.read(data)              # or table.read_text(mail_body); both may raise Unreadable
    if document.is_scan: ...                 # a PDF with no text
    for found in table.find_tables(document, required=[c.CODE, c.CALL, c.DATE], optional=[c.TIME, c.NOTES]):
        found.missing                        # the required columns that it lacks, also told in found.problems
        found.title                          # the text around it, for the owner's call and name
        qsos, findings = table.to_qsos(found)
        for row in found.rows:               # or row by row
            row.line, row[c.CALL], row.as_written(c.CODE), row.day, row.problems

    table.read_form(document_or_text, {"altitude": ["quota", "altitudine"]})    # {"altitude": "2.098 m"}

Read a file once and keep the `Document`. `columns` is the vocabulary; extend it with a `Column` of your own,
or as in `c.CALL.also("attivatore")`. The findings' codes start with `table-`, and their sentences are in
the catalogue `readers/tables`. A finding about a column has its key in `values["key"]`.
"""

from robot.readers.table import columns
from robot.readers.table.cells import parse_band, parse_date, parse_time
from robot.readers.table.columns import Column, Kind
from robot.readers.table.document import Document
from robot.readers.table.files import read
from robot.readers.table.find import find_tables
from robot.readers.table.forms import read_form
from robot.readers.table.plain import read_text
from robot.readers.table.qsos import to_qsos
from robot.readers.table.rows import Row, Table

__all__ = [
    "Column",
    "Document",
    "Kind",
    "Row",
    "Table",
    "columns",
    "find_tables",
    "parse_band",
    "parse_date",
    "parse_time",
    "read",
    "read_form",
    "read_text",
    "to_qsos",
]
