"""A table's rows as the QSOs that every other reader gives."""

from datetime import date

from robot.readers.table import columns
from robot.readers.table.rows import Row, Table
from rules.findings import Finding
from rules.radio.log import Qso

_OWN_FIELDS = ("CALL", "BAND", "MODE", "RST_SENT", "STX", "RST_RCVD", "SRX", "GRIDSQUARE")


def to_qsos(table: Table, *, day: date | None = None) -> tuple[list[Qso], list[Finding]]:
    """Gives a QSO for every row, even a faulty one, and the findings of the table and of its rows.

    `line` is the row's number. A field that cannot be read is empty or None. `time` needs both a date and
    a time; `day` is the date of rows that state none. `extra` has the other wanted columns under their keys,
    `SHEET` for a spreadsheet, and `QSO_DATE` (20260905) and `TIME_ON` (1405) as in ADIF.
    """
    qsos = [_qso(row, table.sheet, day) for row in table.rows]
    return qsos, [*table.problems, *(problem for row in table.rows for problem in row.problems)]


def _qso(row: Row, sheet: str, day: date | None) -> Qso:
    extra = {key: value for key, value in row.values.items() if key not in _OWN_FIELDS}
    extra[columns.DATE.key] = row[columns.DATE].replace("-", "")
    extra[columns.TIME.key] = row[columns.TIME].replace(":", "")
    extra["SHEET"] = sheet
    return Qso(
        line=row.line,
        text=row.text,
        time=row.moment(day),
        call=row[columns.CALL],
        band=row[columns.BAND] or None,
        mode=row[columns.MODE],
        sent_report=row[columns.SENT_REPORT],
        sent_serial=row[columns.SENT_SERIAL],
        report=row[columns.REPORT],
        serial=row[columns.SERIAL],
        locator=row[columns.LOCATOR],
        extra={key: value for key, value in extra.items() if value},
    )
