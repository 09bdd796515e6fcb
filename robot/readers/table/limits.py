"""How large a table may be. docs/spreadsheets.md states each of these."""

from robot.basics import limits
from robot.readers.errors import Unreadable
from rules.findings import Finding

ROWS = limits.QSOS_PER_FILE
ROWS_WITH_TITLES = ROWS + 100
LINES = 1_100_000
"""Empty ones included: a CSV may go on to the last row of its sheet."""
CELLS = 5_000_000
PDF_PAGES = 100
MEMORY_BYTES = 512 * 1024 * 1024
CPU_SECONDS = 60


def too_large() -> Unreadable:
    return Unreadable(Finding("table-too-large", values={"rows": ROWS, "pages": PDF_PAGES}))
