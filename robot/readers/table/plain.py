"""Plain text as a grid: CSV with any separator, or words with spaces between them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from robot.readers import text
from robot.readers.table import limits
from robot.readers.table.document import Document, Grid, Line

_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_WORD = re.compile(r"[^\s|│║]+")
_RULE = re.compile(r"[-=_+*|:\s─-╿]*")
_LABELLED_PROSE = re.compile(r'[^,"]*[^\W\d]\w*\)? ?: ?(?:[^,"]|, |(?<=\d),(?=\d))+')
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")
_SAMPLE_LINES = 500
_LONGEST_LINE = 4000


def read_text(content: str) -> Document:
    """Reads the rows of a text, such as a mail's body. Raises `Unreadable` when it is over the limits."""
    content = _INVISIBLE.sub("", content)
    if max(content.count("\n"), content.count("\r")) > limits.LINES:
        raise limits.too_large()
    lines = text.lines(content)
    if sum(1 for line in lines if line.strip(" \t;,")) > limits.ROWS_WITH_TITLES:
        raise limits.too_large()
    separator = _separator(lines)
    if separator is None:
        return Document("text", (spaced(content),))
    return Document("csv", (Grid("", list(_separated(lines, separator))),), source=content)


def spaced(content: str) -> Grid:
    """Gives each line as its words."""
    if len(content) > limits.CELLS and sum(1 for _ in _WORD.finditer(content)) > limits.CELLS:
        raise limits.too_large()
    lines = (words(number, line) for number, line in text.numbered(text.unify(content)))
    return Grid("", [line for line in lines if not _RULE.fullmatch(line.text)])


def words(number: int, line: str) -> Line:
    line = line[:_LONGEST_LINE].rstrip()
    found = list(_WORD.finditer(line.expandtabs()))
    return Line(number, [word[0] for word in found], [word.span() for word in found], line)


def _separator(lines: list[str]) -> str | None:
    """Finds the mark that divides the most lines into the same number of cells."""
    if lines and (declared := _DECLARED.fullmatch(lines[0].strip())):
        return declared[1]
    sample = [re.sub(r'"[^"]*"', "", line[:_LONGEST_LINE]) for line in lines[:_SAMPLE_LINES]]

    def evidence(separator: str) -> int:
        widths = Counter(line.count(separator) for line in sample if separator in line)
        return max((count * min(width, 3) for width, count in widths.items() if count > 1), default=0)

    best = max(_SEPARATORS, key=evidence)
    if evidence(best):
        return best
    return next((mark for mark in _SEPARATORS if any(line.count(mark) > 2 for line in sample)), None)


def _separated(lines: list[str], separator: str) -> Iterator[Line]:
    at = size = 0
    while at < len(lines):
        cells, length = _record(lines, at, separator)
        size += len(cells)
        if size > limits.CELLS:
            raise limits.too_large()
        cells = [" ".join(cell.split()) for cell in cells]
        if not _RULE.fullmatch("".join(cells)):
            yield Line(at + 1, cells, source=" ".join(lines[at : at + length])[:_LONGEST_LINE])
        at += length


def _record(lines: list[str], at: int, separator: str) -> tuple[list[str], int]:
    """Gives the cells that start on a line, and how many lines they take.

    A stray quote swallows no other row.
    """
    line = lines[at][:_LONGEST_LINE]
    if separator == "," and ": " in line and len(line) < 200 and _LABELLED_PROSE.fullmatch(line):
        return [line], 1  # "Località: Palon, Trento"
    if '"' not in line:
        return line.split(separator), 1
    following = (later[:_LONGEST_LINE] + "\n" for later in lines[at : at + 10])
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
        if not any("\n" in cell and cell.count(separator) > 2 for cell in cells):
            return [re.sub(r'^="(.*)"$', r"\1", cell) for cell in cells], reader.line_num
    except csv.Error:
        pass
    return [re.sub(r'^"(.+)"$', r"\1", cell.strip()) for cell in line.split(separator)], 1
