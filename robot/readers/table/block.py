"""Telling the rows under a header from the totals, page numbers and greetings that stand among them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from robot.readers.table import spaced
from robot.readers.table.columns import plain_name
from robot.readers.table.document import Line
from robot.readers.table.header import Header

_TOTAL = re.compile(
    r"(?:sub ?)?(?:tot|totale|totali|totals?|somma|sum|riporto)\b|(?:punteggio|qso|punti) tot"
)
_PAGE = re.compile(r"\b(?:pagina|pag|page)\b\.? ?\d+", re.IGNORECASE)
_DIGIT = re.compile(r"\d")


class Trial(NamedTuple):
    """A line laid under the header."""

    line: Line
    texts: Sequence[str]
    typed: int
    """How many columns are not free text."""
    filled: int
    fitting: list[str]
    """The kind of each cell that holds what its column should."""
    strays: int

    @property
    def is_clean(self) -> bool:
        is_whole = len(self.fitting) >= max(2, self.typed - 1)
        return is_whole and self.strays < 2 and not _is_total(next(filter(None, self.line.cells)))

    @property
    def telling(self) -> int:
        """Counts the fitting values that are more than a bare number.

        A bare number fits anywhere, and a form numbers its rows before they are filled in.
        """
        return sum(kind not in ("serial", "distance") for kind in self.fitting)


@dataclass
class Block:
    """A header and the rows under it, each with a text for every column."""

    sheet: str
    header: Header
    rows: list[tuple[Line, Sequence[str]]] = field(default_factory=list)
    fits: int = 0
    filled: int = 0

    def __post_init__(self) -> None:
        self._divider = spaced.Divider(self.header)

    def move_headings(self, header: Header) -> None:
        """Takes the places of a header that is repeated, as on each page, perhaps with other widths."""
        self._divider.use(header)

    def try_on(self, line: Line) -> Trial:
        texts, strays = self._divider.divide(line) if line.spans else (line.cells, 0)
        pairs = zip(self.header.columns, texts, strict=False)
        filled = [(column.kind, text) for column, text in pairs if text and column and column.kind]
        fitting = [kind.name for kind, text in filled if kind.fits(text)]
        return Trial(line, texts, self.header.typed, len(filled), fitting, strays)

    def add(self, trial: Trial) -> None:
        self.rows.append((trial.line, trial.texts))
        self.fits += len(trial.fitting)
        self.filled += max(trial.filled, len(trial.fitting) + trial.strays)

    def is_faulty_row(self, trial: Trial) -> bool:
        """Says whether a line is like enough to a row that its faults should be told."""
        line = trial.line
        if _is_total(next(filter(None, line.cells))) or (trial.telling < 3 and _PAGE.search(line.text)):
            return False
        if self.header.number is None and not self.rows and trial.telling < 3:
            return False
        return self._is_faulty_text(trial) if line.spans else _is_faulty_cells(trial)

    def _is_faulty_text(self, trial: Trial) -> bool:
        words = trial.line.cells
        if trial.typed < 2:
            return len(words) >= len(self.header.columns) and not trial.strays
        if words[0].endswith(":"):
            return False
        if trial.telling > trial.strays and trial.telling >= (3 if trial.typed > 4 else 2):
            return True
        above = self.rows[-1][0].number if self.rows else self.header.number
        figures = sum(bool(_DIGIT.search(word)) for word in words[: trial.typed])
        is_next = above == trial.line.number - 1
        return is_next and (figures >= max(3, trial.typed / 2) or trial.telling >= 2 + trial.strays)


def _is_faulty_cells(trial: Trial) -> bool:
    cells = trial.line.cells
    if trial.telling < 2 and any(_is_total(text) or text.endswith(":") for text in cells):
        return False
    if trial.typed < 2:
        return bool(trial.fitting) or sum(map(bool, cells)) > 1
    if set(trial.fitting) - {"section", "serial"} == {"code"} and trial.filled <= len(trial.fitting) + 1:
        return False  # A form lists every code, worked or not.
    if trial.filled == 1:
        return trial.fitting == ["call"]
    return trial.telling > 0 or trial.filled - len(trial.fitting) >= min(3, trial.typed)


def _is_total(text: str) -> bool:
    return text[:1].isalpha() and bool(_TOTAL.match(plain_name(text)))
