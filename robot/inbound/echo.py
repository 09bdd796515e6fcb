"""Where the robot's own text stands in a reply that quotes it without marks.

Lines are compared by their letters and digits alone, so that wrapping, bullets, links and the way that
a table's cells were joined make no difference.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_LINK = re.compile(r"(?:https?://|mailto:|cid:|tel:)[^\s<>\]]*", re.IGNORECASE)
_NOT_ALPHANUMERIC = re.compile(r"[^a-z0-9]+")
_HEADER_LINE = re.compile(r"\s{0,20}\w{1,20} ?=")
_TELLING = 14
"""So many letters in a row are not the same by chance."""
_PROBE = 24
_TOO_MUCH_TO_COPY = 150


def letters(text: str) -> str:
    """Accented letters are left out too, since a wrong charset spoils them."""
    return _NOT_ALPHANUMERIC.sub("", _LINK.sub("", text).lower())


@dataclass(frozen=True)
class _Match:
    """A line of the reply, or one end of it, that stands in our text."""

    line: int
    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Echo:
    first: int
    last: int
    """The indexes of its first and last line."""
    is_evident: bool
    """It cannot be just a line or two that the sender copied as an answer."""


class OurText:
    def __init__(self, text: str) -> None:
        self._letters = letters(text)
        main, separator, _ = text.replace("\r\n", "\n").rpartition("\n-- \n")
        self._footer_start = len(letters(main)) if separator else len(self._letters)

    def holds(self, text: str) -> bool:
        return letters(text) in self._letters

    def echo_in(self, lines: Sequence[str]) -> Echo | None:
        """From the line that comes first in our text to the one that comes last.

        A line outside that stretch is the sender's copy, provided that the stretch has it too.
        """
        bare = [letters(line) for line in lines]
        matches = [match for index, line in enumerate(bare) for match in self._matches(index, line)]
        if not matches:
            return None
        top = min(matches, key=lambda match: match.start)
        bottom = self._bottom(matches)
        first, start = self._reach_up(bare, top)
        last = self._reach_down(bare, bottom)
        stretch = "".join(bare[first : last + 1])
        uncopied = [match.line for match in matches if match.text not in stretch]
        first, last = min(first, last, *uncopied), max(first, last, *uncopied)

        prose = {match for match in matches if not _HEADER_LINE.match(lines[match.line])}
        has_an_edge = bottom.start >= self._footer_start or (start == 0 and last > first)
        is_long = sum(len(match.text) for match in prose) >= min(_TOO_MUCH_TO_COPY, self._footer_start * 0.8)
        is_several_lines = len({match.line for match in prose}) > 1
        is_whole = len(stretch) >= self._footer_start * 0.8
        return Echo(first, last, has_an_edge or (is_long and is_several_lines) or (is_whole and bool(prose)))

    def _matches(self, index: int, line: str) -> list[_Match]:
        if len(line) < _TELLING:
            return []
        texts = [line] if line in self._letters else [line[:_PROBE], line[-_PROBE:]]
        return [
            _Match(index, text, self._letters.find(text), self._letters.rfind(text) + len(text))
            for text in texts
            if text in self._letters
        ]

    def _bottom(self, matches: Sequence[_Match]) -> _Match:
        """Of two equal lines the second is a copy, unless our text has two as well."""
        end = max(match.end for match in matches)
        last_ones = [match for match in matches if match.end == end]
        return last_ones[: self._letters.count(last_ones[0].text)][-1]

    def _reach_up(self, bare: Sequence[str], top: _Match) -> tuple[int, int]:
        """Takes in the short lines above that come earlier in our text. Returns the line and its place."""
        first, position = top.line, top.start
        for index in range(top.line - 1, -1, -1):
            if (found := self._letters.rfind(bare[index], 0, position)) < 0:
                break
            if bare[index]:
                first, position = index, found
        return first, position

    def _reach_down(self, bare: Sequence[str], bottom: _Match) -> int:
        """Takes in the short lines below that come later in our text; a letter or two only if next."""
        last, position = bottom.line, bottom.end
        for index in range(bottom.line + 1, len(bare)):
            line = bare[index]
            found = self._letters.find(line, position)
            if found < 0 or (
                found > position and (len(line) <= 2 or found >= self._footer_start >= position)
            ):
                break
            if line:
                last, position = index, found + len(line)
        return last
