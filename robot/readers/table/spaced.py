"""Dividing a line of words among a table's columns, when only spaces stand between them."""

import re
from collections.abc import Sequence

from robot.readers.table import cells
from robot.readers.table.columns import Column
from robot.readers.table.document import Line, Span
from robot.readers.table.header import Header

_UNIT = re.compile(r"[kmg]hz|[cm]?m|mt\.?|metri|km|utc|z", re.IGNORECASE)
_MOST_WORDS = 60
# What a word is worth in a column. The value counts for more than the place, since mail bends columns.
_FITS, _MISFITS, _UNDER_HEADING, _CROWDS = 3.0, -2.0, 2.0, -6.0
# What it costs to leave a column empty: with headings to go by, and without.
_SKIPS, _SKIPS_BLIND = -0.1, -2.5


def values(line: Line) -> tuple[list[str], list[Span]]:
    """The words of a line, with `7 MHz` and `5 set 2026` as one each."""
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
    return 1


def divide(line: Line, header: Header) -> tuple[list[str], int]:
    """A text for each column, and how many words are out of place."""
    words, spans = values(line)
    columns = header.columns
    if len(words) == len(columns) and all(map(_is_at_home, words, columns)):
        return words, 0
    texts: list[list[str]] = [[] for _ in columns]
    strays = 0
    for word, at in zip(words, _best_columns(words, spans, header), strict=True):
        column = columns[at]
        strays += bool(
            column and column.kind and not column.kind.fits(word) and not _is_time_of(word, column)
        )
        texts[at].append(word)
    return [" ".join(parts) for parts in texts], strays


def _is_at_home(word: str, column: Column | None) -> bool:
    return column is not None and column.kind is not None and column.kind.fits(word)


def _is_time_of(word: str, column: Column | None) -> bool:
    return column is not None and column.key == "QSO_DATE" and cells.parse_time(word) is not None


def _best_columns(words: list[str], spans: list[Span], header: Header) -> list[int]:
    """The column of each word: of all ways that keep the words in order, the one that is worth most."""
    width = len(header.columns)
    best: list[tuple[float, list[int]]] = []
    for n, (word, span) in enumerate(zip(words, spans, strict=True)):
        nearest = _nearest(span, header.spans)
        follows_closely = n > 0 and span[0] - spans[n - 1][1] < 1.5
        ways = []
        from_left: tuple[float, list[int]] = (0.0 if n == 0 else float("-inf"), [])
        for at, column in enumerate(header.columns):
            worth = _worth(word, column) + (_UNDER_HEADING if at == nearest else 0)
            total, path = from_left
            if n:
                staying = best[at][0] + _worth_as_second(word, column, follows_closely)
                total, path = max(from_left, (staying, best[at][1]), key=lambda way: way[0])
            ways.append((total + worth, [*path, at]))
            from_left = (
                from_left[0] + (_SKIPS if header.spans or not column else _SKIPS_BLIND),
                from_left[1],
            )
            if n and best[at][0] > from_left[0]:
                from_left = best[at]
        best = ways
    return best[max(range(width), key=lambda at: best[at][0])][1]


def _worth(word: str, column: Column | None) -> float:
    if column is None or column.kind is None:
        return 0
    return _FITS if column.kind.fits(word) else _MISFITS


def _worth_as_second(word: str, column: Column | None, follows_closely: bool) -> float:
    """Free text has many words, and a date may have its time. Other columns have one."""
    if column is None or column.kind is None:
        return -0.5 if follows_closely else -2
    return _FITS if _is_time_of(word, column) else _CROWDS


def _nearest(span: Span, headings: Sequence[Span] | None) -> int | None:
    if not headings:
        return None
    return max(
        range(len(headings)), key=lambda at: min(span[1], headings[at][1]) - max(span[0], headings[at][0])
    )
