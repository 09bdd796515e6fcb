"""What the child is allowed, what it prints, and the statuses with which it gives up.

It prints a JSON value a line: a sheet's name as `[name]`, then `[number, cells, spans]` for each of its
rows. A word processor's file ends with its whole text as a string. An Outlook message is one object.
"""

from typing import Any, NamedTuple

DAMAGED, PROTECTED, TOO_LARGE, WORD_95 = 10, 11, 12, 13
ONLY_EMBEDDED = 14
"""What looked like the file's kind is that of an object embedded in it."""
OUT_OF_MEMORY = 15

_LONGEST_CELL = 2000

Record = list[Any] | dict[str, Any] | str


class Damaged(ValueError):
    """The file breaks its format."""


class Allowance:
    """Bounds what a file could otherwise ask for over and over, by pointing at the same bytes again."""

    def __init__(self, most: int) -> None:
        self._left = most

    def spend(self, amount: int = 1) -> None:
        self._left -= amount
        if self._left < 0:
            raise Damaged("it asks for more than a sound file does")


class Limits(NamedTuple):
    rows: int
    cells: int
    pages: int
    unpacked: int
    memory: int
    seconds: int


def one_line(cell: str) -> str:
    return " ".join(cell[:_LONGEST_CELL].split())
