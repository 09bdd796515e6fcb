"""The text of a log that was opened and saved with WordPad or TextEdit."""

from robot.readers.errors import refuse_too_much_markup


def is_rtf(text: str) -> bool:
    return text.startswith("{\\rtf")


def to_text(source: str) -> str:
    """One line for each paragraph. Of a file that is cut short, what there is."""
    from robot.readers.extract import blocks, rtf

    refuse_too_much_markup(source, "\\{}\n")
    return blocks.text(rtf.Reading(source).body())
