"""A ruled PDF table's row that a page break divides."""

import io

import pytest

from robot.readers import table
from robot.readers.extract import pdf_breaks

HEADER = ["ASC", "Call", "Data", "Banda", "Note"]
FIRST, LAST = ["A01", "IQ6VP", "5 marzo 2014", "40m", ""], ["C03", "IQ8XX", "7 marzo 2014", "2m", ""]
WHOLE = ["B02", "IQ7AA", "6 marzo 2014", "20m", "con la QSL"]


def test_the_parts_are_joined_across_a_repeated_header():
    from reportlab.platypus import PageBreak, SimpleDocTemplate, Table

    head, tail = ["B02", "IQ7AA", "6", "20m", "con"], ["", "", "marzo\n2014", "", "la\nQSL"]
    one, two = (
        Table(rows, colWidths=80, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")])
        for rows in ([HEADER, FIRST, head], [HEADER, tail, LAST])
    )
    output = io.BytesIO()
    SimpleDocTemplate(output).build([one, PageBreak(), two])
    (grid,) = table.read(output.getvalue()).grids
    assert [line.cells for line in grid.lines] == [HEADER, FIRST, WHOLE, HEADER, LAST]


def after_joining(head, tail):
    before, after = [HEADER, FIRST, list(head)], [list(tail), LAST]
    pdf_breaks.join(before, after)
    return before[-1], after[0]


def test_cells_aligned_at_the_bottom_are_in_the_second_part():
    assert after_joining(["", "", "6", "", "con"], ["B02", "IQ7AA", "marzo 2014", "20m", "la QSL"]) == (
        WHOLE,
        [],
    )


@pytest.mark.parametrize(
    "row",
    [
        ["D04", "IQ5BB", "8 marzo 2014", "40m", ""],
        ["D04", "", "8 marzo 2014", "40m", ""],
        ["", "IQ5BB", "", "", ""],
        ["", "", "8 marzo 2014", "", ""],
        ["Totale", "", "", "", "2"],
    ],
)
def test_a_row_of_its_own_stays_one_however_empty(row):
    assert after_joining(WHOLE, row) == (WHOLE, row)
