"""Joins the two parts of a ruled table's row that a page break divides."""

from collections.abc import Sequence
from statistics import median

Row = list[str]

_MOST_HEADER_ROWS = 3
_ROWS_COMPARED = 50
_WORDS_OF_A_VALUE = 3


def join(before: Sequence[Row], after: Sequence[Row]) -> None:
    """Empties the first row under any repeated header into the last row before, if the two are one."""
    at = 0
    while at < len(after) and after[at] in before[:_MOST_HEADER_ROWS]:
        at += 1
    if at == len(after):
        return
    head, tail = before[-1], after[at]
    others = [*before[1:-1][-_ROWS_COMPARED:], *after[at + 1 :][:_ROWS_COMPARED]]
    if len(others) > 1 and _are_one_row(head, tail, others):
        head[:] = [f"{start} {end}".strip() for start, end in zip(head, tail, strict=True)]
        tail.clear()


def _are_one_row(head: Row, tail: Row, others: list[Row]) -> bool:
    """Says whether two parts are one row.

    Of the columns that the other rows fill, a part lacks some, and the two together double none.
    """
    sizes = [[len(cell.split()) for cell in column if cell] for column in zip(*others, strict=True)]
    usual = {at: median(words) for at, words in enumerate(sizes) if len(words) >= 0.9 * len(others)}
    if len(usual) < 2 or all(head[at] and tail[at] for at in usual):
        return False
    return all(
        words > _WORDS_OF_A_VALUE or len(f"{head[at]} {tail[at]}".split()) <= words
        for at, words in usual.items()
        if head[at] and tail[at]
    )
