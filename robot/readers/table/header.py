"""Telling a table's header from other lines, and which column each heading names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import zip_longest

from robot.readers.table.columns import KNOWN, Column, plain_name
from robot.readers.table.document import Line, Span

_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]")
_LONGEST_HEADING = 5
_WIDEST_HEADER = 256


@dataclass(frozen=True)
class Wanted:
    required: tuple[Column, ...]
    optional: tuple[Column, ...]

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(column.key for column in (*self.required, *self.optional))

    @cached_property
    def others(self) -> tuple[Column, ...]:
        """Gives the known columns that the caller has no use for.

        They still help to divide a line of text.
        """
        return tuple(column for column in KNOWN if column.key not in self.keys)

    @cached_property
    def names(self) -> frozenset[str]:
        columns = (*self.required, *self.optional, *self.others)
        return frozenset(name for column in columns for names in column.headings for name in names)

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(word for name in self.names for word in name.split())

    def count_required(self, header: "Header") -> int:
        keys = {column.key for column in header.columns if column}
        return sum(column.key in keys for column in self.required)

    def knows(self, heading: str) -> bool:
        return not self.names.isdisjoint(spellings(heading))


@dataclass(frozen=True)
class Header:
    number: int | None
    """None when the table has no header, and its values told the columns."""
    headings: tuple[str, ...]
    columns: tuple[Column | None, ...]
    spans: tuple[Span, ...] | None = None
    height: int = 1

    @cached_property
    def typed(self) -> int:
        return sum(bool(column and column.kind) for column in self.columns)


@lru_cache(maxsize=1 << 14)
def spellings(heading: str) -> tuple[str, ...]:
    """Lists what a heading can stand for, the most exact first: all of it, less its brackets, each half."""
    heading = heading[:120]
    bare = _BRACKETS.sub(" ", heading)
    parts = re.split(r"/| - |\|", bare)
    return tuple(dict.fromkeys(filter(None, map(plain_name, (heading, bare, *parts)))))


def read_header(line: Line, below: Line | None, wanted: Wanted) -> Header | None:
    """Reads the header that starts on this line, if it names two wanted columns or the only required one."""
    if not _may_be_header(line, wanted):
        return None
    headings = tuple(line.cells)
    header = (
        _of_words(line, wanted) if line.spans else Header(line.number, headings, _assign(headings, wanted))
    )
    if below and not line.spans and not below.spans and _may_be_header(below, wanted):
        stacked = _stack(headings, below.cells, wanted)
        taller = Header(line.number, stacked, _assign(stacked, wanted), height=2)
        if _named(header, wanted) > 1 and _is_lower_half(header, taller, below, wanted):
            header = taller
    filled = sum(map(bool, header.headings))
    known = sum(map(wanted.knows, header.headings))
    if line.spans and known * 2 <= filled:
        return None
    if filled == 1 and len(wanted.required) == 1:
        return header if wanted.required[0] in header.columns else None
    return header if _named(header, wanted) >= 2 else None


def _named(header: Header, wanted: Wanted) -> int:
    return sum(column is not None and column.key in wanted.keys for column in header.columns)


def _is_lower_half(header: Header, taller: Header, below: Line, wanted: Wanted) -> bool:
    """Says whether a line is the lower half of a header.

    That is a line such as `inviato | ricevuto` under `RST`, or the headings again in another language.
    """
    alone = Header(below.number, tuple(below.cells), _assign(below.cells, wanted))
    return _named(taller, wanted) >= _named(header, wanted) and _named(alone, wanted) <= _named(
        taller, wanted
    )


def _may_be_header(line: Line, wanted: Wanted) -> bool:
    """Says whether a line may be a header.

    A line with values in it is data, or a form's `Data | 5/9/26 | Locatore | JN45AA`.
    """
    texts = list(filter(None, line.cells[:_WIDEST_HEADER]))
    if line.spans:
        if sum(not wanted.words.isdisjoint(plain_name(text).split()) for text in texts) * 3 < len(texts):
            return False
    elif not any(map(wanted.knows, texts)):
        return False
    values = sum(any(map(str.isdigit, _BRACKETS.sub("", text[:120]))) for text in texts)
    return values * 3 < len(texts) and sum(text.endswith(":") for text in texts) != 1


def _stack(upper: Sequence[str], lower: Sequence[str], wanted: Wanted) -> tuple[str, ...]:
    """Joins two rows of headings as one. An upper heading reaches over the empty cells to its right."""
    headings: list[str] = []
    over = ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        over = top or over
        choices = (f"{over} {bottom}", bottom, top) if bottom else (top,)
        headings.append(next((choice for choice in choices if wanted.knows(choice)), top or bottom))
    return tuple(headings)


def _of_words(line: Line, wanted: Wanted) -> Header:
    """Reads a header from a line of words.

    Among single spaces `Locatore Corrispondente` is two headings, if that supplies a required column.
    """

    def read(apart: frozenset[str]) -> Header:
        headings, spans = _join_words(line, wanted, apart)
        return Header(line.number, headings, _assign(headings, wanted), spans)

    header = read(frozenset())
    missing = [column for column in wanted.required if column not in header.columns]
    apart = frozenset(name for column in missing for names in column.headings for name in names)
    return max(header, read(apart), key=wanted.count_required) if missing else header


def _join_words(
    line: Line, wanted: Wanted, apart: frozenset[str]
) -> tuple[tuple[str, ...], tuple[Span, ...]]:
    """Groups the words of a line of text as headings: `Stazione ascoltata` and `Ora (UTC)` are one each."""
    words, spans = line.cells[:_WIDEST_HEADER], (line.spans or ())[:_WIDEST_HEADER]
    close = [False] + [spans[n][0] - spans[n - 1][1] < 1.5 for n in range(1, len(words))]
    is_aligned = close.count(False) > 2
    for n, word in enumerate(words):
        if not is_aligned and plain_name(word) in apart:
            close[n : n + 2] = [False] * len(close[n : n + 2])
    found: list[tuple[int, int]] = []
    start = 0
    while start < len(words):
        ends = range(min(len(words), start + _LONGEST_HEADING), start, -1)
        runs = (end for end in ends if all(close[start + 1 : end]))
        known = next((end for end in runs if _is_one_heading(words[start:end], wanted, is_aligned)), None)
        if known is None and is_aligned and close[start]:
            found[-1] = (found[-1][0], start + 1)
        else:
            found.append((start, known or start + 1))
        start = found[-1][1]
    headings = tuple(" ".join(words[start:end]) for start, end in found)
    return headings, tuple((spans[start][0], spans[end - 1][1]) for start, end in found)


def _is_one_heading(words: Sequence[str], wanted: Wanted, is_aligned: bool) -> bool:
    text = " ".join(words)
    if text.count("(") != text.count(")") or text.startswith(("(", "[")) or not plain_name(words[-1]):
        return False
    if not is_aligned and len(words) > 1 and plain_name(text).startswith(("data ora", "date time")):
        return False
    has_halves = len(words) == 1 or (len(words) == 3 and words[1] == "/")
    names = spellings(text) if has_halves else (plain_name(text), plain_name(_BRACKETS.sub(" ", text)))
    return not wanted.names.isdisjoint(names)


def _assign(headings: Sequence[str], wanted: Wanted) -> tuple[Column | None, ...]:
    """Gives each heading to one column. Required columns choose first, and proper names before makeshifts."""
    columns: list[Column | None] = [None] * len(headings)
    # `RST (inviato)` is a name in its own right, and so does not stand for `RST`.
    names = [next((s for s in spellings(h) if s in wanted.names), "") for h in headings[:_WIDEST_HEADER]]
    for group in (wanted.required, wanted.optional, wanted.others):
        for tier in (0, 1):
            for column in group:
                ranks = column.headings[tier]
                free = [
                    (ranks[name], at) for at, name in enumerate(names) if name in ranks and not columns[at]
                ]
                if free and column not in columns:
                    columns[min(free)[1]] = column
    if sum(map(bool, columns)) >= 3:
        _assign_by_first_words(headings, columns, wanted)
    return tuple(columns)


def _assign_by_first_words(headings: Sequence[str], columns: list[Column | None], wanted: Wanted) -> None:
    """Gives a missing column the one heading that starts with its name.

    In what is plainly a header, `Rapporto passato al corrispondente` will do for a missing report.
    """
    for column in wanted.required:
        starts = tuple(f"{name} " for names in column.headings for name in names)
        free = [
            at for at, text in enumerate(headings) if not columns[at] and plain_name(text).startswith(starts)
        ]
        if len(free) == 1 and column not in columns:
            columns[free[0]] = column
