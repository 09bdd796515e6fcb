"""Lists with no header, such as `A01 IQ6VP 05/03/2014 14:05 40m SSB`: the values tell the columns."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from robot.readers.table import spaced
from robot.readers.table.columns import BAND, CALL, DATE, MODE, NOTES, REPORT, TIME, Column
from robot.readers.table.document import Grid, Line
from robot.readers.table.header import Header, Wanted

_TELLING = ("date", "time", "band", "mode", "call", "locator", "code", "report")
_SAMPLE_LINES = 300
_AGREEMENT = 0.7


def guess_header(grid: Grid, wanted: Wanted) -> Header | None:
    """Guesses the columns that can be only one thing. None unless there are three such."""
    lines = [_values(line) for line in grid.lines[:_SAMPLE_LINES]]
    rows = [row for row in lines if _is_contact(row)]
    if not rows and {column.key for column in wanted.required} == {CALL.key, BAND.key}:
        rows = [row for row in lines if _is_bare_contact(row)]
    if not rows:
        return None
    if any(line.spans for line in grid.lines[:_SAMPLE_LINES]):
        width = Counter(map(len, rows)).most_common(1)[0][0]
        rows = [row for row in rows if len(row) == width]
    width = max(map(len, rows))
    samples = [[row[at] for row in rows if at < len(row) and row[at]] for at in range(width)]
    places = _settle({column: _candidates(column, samples) for column in _telling(wanted)})
    if len(places) < 3:
        return None
    notes = next((column for column in wanted.optional if column.key == NOTES.key), None)
    last = max(places)
    if grid.lines[0].spans:
        width = last + 1
    columns = (*(places.get(at) for at in range(width)), notes)
    return Header(None, ("",) * len(columns), columns, height=0)


def _values(line: Line) -> Sequence[str]:
    return spaced.values(line)[0] if line.spans else line.cells


def _fits(column: Column, text: str) -> bool:
    return column.kind is not None and column.kind.fits(text)


def _is_contact(row: Sequence[str]) -> bool:
    """Says whether a row has a call and a date or time, and no more prose than a remark."""
    if not any(_fits(CALL, text) for text in row):
        return False
    is_dated = any(_fits(DATE, text) or _fits(TIME, text) for text in row)
    first = [text for text in row if text.strip("-–")][:5]
    return is_dated and sum(any(map(str.isdigit, text)) for text in first) >= 3


def _is_bare_contact(row: Sequence[str]) -> bool:
    """Says whether a row is like `IK2AAA 40m SSB` in any order, after nothing but a row number."""
    first = [text for text in row if text.strip("-–")][:6]
    values = list(takewhile(lambda text: _fits(MODE, text) or any(map(str.isdigit, text)), first))
    return all(any(_fits(column, text) for text in values) for column in (CALL, BAND, MODE))


def _telling(wanted: Wanted) -> list[Column]:
    """Picks one column of each kind; with two calls in a line nobody can say which is which."""
    by_kind: dict[str, Column] = {}
    for column in (*wanted.required, *wanted.optional, *wanted.others):
        if column.kind and column.kind.name in _TELLING:
            by_kind.setdefault(column.kind.name, column)
    return list(by_kind.values())


def _candidates(column: Column, samples: list[list[str]]) -> set[int]:
    found = set()
    for at, texts in enumerate(samples):
        if column.key == TIME.key and all(len(text) < 4 or _fits(DATE, text) for text in texts):
            continue  # 144 and 559 are no times, unless they stand among longer ones.
        if column.key != REPORT.key and texts and all(text in ("59", "599") for text in texts):
            continue
        needed = 1 if column.key == REPORT.key else _AGREEMENT  # Most row numbers could be reports.
        if texts and sum(_fits(column, text) for text in texts) >= needed * len(texts):
            found.add(at)
    return found


def _settle(candidates: dict[Column, set[int]]) -> dict[int, Column]:
    """Gives a place to each column that has one left, and so on. A report gives way to a band: 144, 21."""
    places: dict[int, Column] = {}
    while True:
        left = {column: free for column, at in candidates.items() if len(free := at - places.keys()) == 1}
        claims: dict[int, list[Column]] = {}
        for column, (at,) in left.items():
            if column not in places.values():
                claims.setdefault(at, []).append(column)
        settled = {at: firm[0] for at, rivals in claims.items() if len(firm := _firm(rivals)) == 1}
        if not settled:
            return places
        places.update(settled)


def _firm(rivals: list[Column]) -> list[Column]:
    return [
        column for column in rivals if column.kind and column.kind.name not in ("report", "code")
    ] or rivals
