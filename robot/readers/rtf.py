"""The text of a log that was opened and saved with WordPad or TextEdit."""

from robot.readers.errors import Unreadable, refuse_too_much_markup
from rules.findings import Finding

_MARKS = (*"\\{}\n", *["cell"] * 3)
"""A table's cell counts for more, since it stays in memory."""


def is_rtf(text: str) -> bool:
    return text.startswith("{\\rtf")


def to_text(source: str) -> str:
    """Gives the text of RTF, one line for each paragraph.

    Of a file that is cut short, it gives what there is. Raises `Unreadable`.
    """
    from robot.readers.extract import blocks, records, rtf

    refuse_too_much_markup(source, _MARKS)
    try:
        return blocks.text(rtf.Reading(source).body())
    except records.Damaged as error:
        raise Unreadable(Finding("table-damaged")) from error
