"""Dividing a line of words among a table's columns, when only spaces stand between them."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from robot.readers.table import cells, limits
from robot.readers.table.columns import DATE
from robot.readers.table.document import Line, Span
from robot.readers.table.header import Header

_UNIT = re.compile(r"[kmg]hz|[cm]?m|mt\.?|metri|km|utc|z", re.IGNORECASE)
_MOST_WORDS = 60
# What a word is worth in a column. The value counts for more than the place, since mail bends columns.
_WORTH = {True: 3.0, False: -2.0, None: 0.0}
_UNDER_HEADING, _CROWDS = 2.0, -6.0
# What it costs to leave a column empty: with headings to go by, and without.
_SKIPS, _SKIPS_BLIND = -0.1, -2.5

_Way = tuple[float, list[int]]


def values(line: Line) -> tuple[list[str], list[Span]]:
    """Gives the words of a line, with `7 MHz`, `5 set` and `5 set 2026` as one each."""
    words, spans = line.cells, line.spans or ()
    texts: list[str] = []
    places: list[Span] = []
    start = 0
    while start < len(words):
        end = len(words) if len(texts) == _MOST_WORDS else start + _length(words[start : start + 3])
        texts.append(" ".join(words[start:end]))
        places.append((spans[start][0], spans[end - 1][1]))
        start = end
    return texts, places


def _length(words: Sequence[str]) -> int:
    if len(words) == 1:
        return 1
    if words[0].upper() in ("ASC", "SASC") or (words[0][-1].isdigit() and _UNIT.fullmatch(words[1])):
        return 2
    if len(words) == 3 and len(words[0]) < 3 and words[1][0].isalpha() and cells.parse_date(" ".join(words)):
        return 3
    return (
        2 if words[0].isdigit() and words[1][0].isalpha() and cells.parse_yearless(" ".join(words[:2])) else 1
    )


class _Shape(NamedTuple):
    """All that matters of a word in choosing its column. Most lines of a table share their shapes."""

    fits: tuple[bool | None, ...]
    """For each column; None for free text."""
    is_time: bool
    under: int | None
    follows_closely: bool


class Divider:
    """Divides the lines under one header."""

    def __init__(self, header: Header) -> None:
        self.header = header
        self._fits = cache(self._fits_of)
        self._under = cache(self._heading_over)
        self._columns = cache(self._best_columns)
        self._date = next((at for at, c in enumerate(header.columns) if c and c.key == DATE.key), None)
        self._weighed = 0

    def use(self, header: Header) -> None:
        """Uses the same columns, in other places."""
        self.header = header
        self._under.cache_clear()

    def divide(self, line: Line) -> tuple[list[str], int]:
        """Gives a text for each column, and how many words are out of place."""
        words, spans = values(line)
        ends = [float("-inf"), *(end for _, end in spans)]
        shapes = tuple(
            _Shape(*self._fits(word), self._under(span), span[0] - end < 1.5)
            for word, span, end in zip(words, spans, ends, strict=False)
        )
        texts = [""] * len(self.header.columns)
        strays = 0
        for word, shape, at in zip(words, shapes, self._columns(shapes), strict=True):
            strays += shape.fits[at] is False and not (shape.is_time and at == self._date)
            texts[at] = f"{texts[at]} {word}" if texts[at] else word
        return texts, strays

    def _fits_of(self, word: str) -> tuple[tuple[bool | None, ...], bool]:
        fits = tuple(c.kind.fits(word) if c and c.kind else None for c in self.header.columns)
        return fits, cells.parse_time(word) is not None

    def _heading_over(self, span: Span) -> int | None:
        overlaps = [min(span[1], end) - max(span[0], start) for start, end in self.header.spans or ()]
        return overlaps.index(max(overlaps)) if overlaps else None

    def _best_columns(self, shapes: tuple[_Shape, ...]) -> list[int]:
        """Picks each word's column: of all ways that keep the words in order, the one that is worth most."""
        self._weighed += len(shapes) * len(self.header.columns)
        if self._weighed > limits.CELLS:
            raise limits.too_large()
        best: list[_Way] = []
        for shape in shapes:
            ways = []
            from_left: _Way = (float("-inf") if best else 0.0, [])
            for at, fits in enumerate(shape.fits):
                total, path = from_left
                if best and (staying := best[at][0] + self._worth_as_second(shape, at)) > total:
                    total, path = staying, best[at][1]
                ways.append((total + _WORTH[fits] + _UNDER_HEADING * (at == shape.under), [*path, at]))
                skipping = _SKIPS if self.header.spans or fits is None else _SKIPS_BLIND
                from_left = (from_left[0] + skipping, from_left[1])
                if best and best[at][0] > from_left[0]:
                    from_left = best[at]
            best = ways
        return max(best, key=lambda way: way[0])[1]

    def _worth_as_second(self, shape: _Shape, at: int) -> float:
        """Scores a word as a further one in its column.

        Free text has many words, and a date may have its time. Other columns have one.
        """
        if shape.fits[at] is None:
            return -0.5 if shape.follows_closely else -2
        return _WORTH[True] if shape.is_time and at == self._date else _CROWDS
