"""The same rows as every kind of file that people send: `FORMATS[name](rows, title=[...])` gives bytes.

`rows` starts with the header. A cell is text, a number, a date, a time or None. Spreadsheets keep the types;
the other formats get them as an Italian would type them.
"""

import csv as csv_module
import io
from datetime import date, datetime, time
from html import escape

_EXCEL_FORMATS = {datetime: "dd/mm/yyyy hh:mm", date: "dd/mm/yyyy", time: "hh:mm"}
_TYPED_FORMATS = {datetime: "%d/%m/%Y %H:%M", date: "%d/%m/%Y", time: "%H:%M"}


def typed(cell):
    if type(cell) in _TYPED_FORMATS:
        return cell.strftime(_TYPED_FORMATS[type(cell)])
    return "" if cell is None else str(cell)


def _under(title, rows):
    return [*([line] for line in title), *rows]


def _sheets(rows, title, name):
    """`rows` may also be a dictionary of several sheets' rows, by name."""
    sheets = rows if isinstance(rows, dict) else {name: rows}
    return {name: _under(title, content) for name, content in sheets.items()}


def _saved(save):
    output = io.BytesIO()
    save(output)
    return output.getvalue()


def xlsx(rows, title=(), name="Foglio1"):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for sheet_name, content in _sheets(rows, title, name).items():
        sheet = book.create_sheet(sheet_name)
        for row in content:
            sheet.append(list(row))
    return _saved(book.save)


def xls(rows, title=(), name="Foglio1"):
    import xlwt

    book = xlwt.Workbook(encoding="utf-8")
    styles = {kind: xlwt.easyxf(num_format_str=pattern) for kind, pattern in _EXCEL_FORMATS.items()}
    for sheet_name, content in _sheets(rows, title, name).items():
        sheet = book.add_sheet(sheet_name)
        for r, row in enumerate(content):
            for c, cell in enumerate(row):
                if cell is not None:
                    sheet.write(r, c, cell, styles.get(type(cell), xlwt.Style.default_style))
    return _saved(book.save)


def ods(rows, title=(), name="Foglio1"):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    book = OpenDocumentSpreadsheet()
    for sheet_name, content in _sheets(rows, title, name).items():
        table = Table(name=sheet_name)
        for row in content:
            element = TableRow()
            for cell in row or [None]:
                box = TableCell(**_ods_value(cell))
                if cell is not None:
                    box.addElement(P(text=typed(cell)))
                element.addElement(box)
            table.addElement(element)
        book.spreadsheet.addElement(table)
    return _saved(book.write)


def _ods_value(cell):
    if isinstance(cell, date):
        return {"valuetype": "date", "datevalue": cell.isoformat()}
    if isinstance(cell, time):
        return {"valuetype": "time", "timevalue": cell.strftime("PT%HH%MM%SS")}
    if isinstance(cell, int | float):
        return {"valuetype": "float", "value": cell}
    return {} if cell is None else {"valuetype": "string"}


def csv(rows, title=(), separator=";", encoding="utf-8"):
    output = io.StringIO()
    csv_module.writer(output, delimiter=separator).writerows(map(typed, row) for row in _under(title, rows))
    return output.getvalue().encode(encoding)


def aligned(rows, title=()):
    """Columns padded with spaces, as a string for a mail's body."""
    width = max(map(len, rows))
    cells = [[*map(typed, row), *[""] * (width - len(row))] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
    return "\n".join([*title, *lines]) + "\n"


def text(rows, title=()):
    return aligned(rows, title).encode()


def html(rows, title=()):
    """What some programs save as ".xls"."""
    heading = "".join(f"<p>{escape(line)}</p>" for line in title)
    body = "".join("<tr>" + "".join(f"<td>{escape(typed(c))}</td>" for c in row) + "</tr>\n" for row in rows)
    return f"<html><body>{heading}<table>{body}</table></body></html>".encode()


def docx(rows, title=()):
    import docx as python_docx

    document = python_docx.Document()
    for line in title:
        document.add_paragraph(line)
    table = document.add_table(rows=0, cols=max(map(len, rows)))
    for row in rows:
        for box, cell in zip(table.add_row().cells, row, strict=False):
            box.text = typed(cell)
    return _saved(document.save)


def pdf(rows, title=(), ruled=True, password=None):
    """A long table runs over several pages, with its header on each."""
    from reportlab.lib.styles import getSampleStyleSheet
    from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

    style = [
        ("FONTSIZE", (0, 0), (-1, -1), 8),
        *([("GRID", (0, 0), (-1, -1), 0.5, "black")] if ruled else []),
    ]
    story = [Paragraph(escape(line), getSampleStyleSheet()["Normal"]) for line in title]
    story.append(Table([[typed(cell) for cell in row] or [""] for row in rows], style=style, repeatRows=1))
    return _saved(lambda output: SimpleDocTemplate(output, encrypt=password).build(story))


def unruled_pdf(rows, title=()):
    return pdf(rows, title, ruled=False)


def photo():
    from PIL import Image

    return _saved(lambda output: Image.new("RGB", (60, 80), "white").save(output, "JPEG"))


def scan():
    """A PDF that holds only a picture."""
    from PIL import Image

    return _saved(lambda output: Image.new("RGB", (60, 80), "white").save(output, "PDF"))


FORMATS = {
    "xlsx": xlsx,
    "xls": xls,
    "ods": ods,
    "csv": csv,
    "txt": text,
    "html": html,
    "docx": docx,
    "pdf": pdf,
    "unruled.pdf": unruled_pdf,
}
