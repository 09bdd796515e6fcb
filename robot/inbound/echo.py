"""Where the robot's own text stands in a reply that quotes it without marks.

Lines are compared by their letters and digits alone, so that wrapping, bullets, links and the way that
a table's cells were joined make no difference.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

_LINK = re.compile(r"(?:https?://|mailto:|cid:|tel:)[^\s<>\]]*", re.IGNORECASE)
_NOT_ALPHANUMERIC = re.compile(r"[^a-z0-9]+")
_LOG_LINE = re.compile(r"\s{0,20}(?:\w{1,20} ?=|[A-Z-]{3,25}: |<\w{1,30}:\d|\[)|[^;]{0,40};[^;]{0,40};")
"""The sender's own lines, which our mail shows back, and which a mended log has again."""
_TELLING = 14
"""So many letters in a row are not the same by chance."""
_PROBE = 24
_TOO_MUCH_TO_COPY = 150
_NEARLY_ALL = 0.8
_MOST_MATCHES = 20_000


def letters(text: str) -> str:
    """Keeps only letters and digits. Accented letters are left out too, since a wrong charset spoils them."""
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
        self._runs = {self._letters[at : at + _TELLING] for at in range(len(self._letters) - _TELLING + 1)}
        main, separator, _ = text.replace("\r\n", "\n").rpartition("\n-- \n")
        self._footer_start = len(letters(main)) if separator else len(self._letters)

    def holds(self, text: str) -> bool:
        return letters(text) in self._letters

    def echo_in(self, lines: Sequence[str]) -> Echo | None:
        """Finds the echo, from the line that comes first in our text to the one that comes last.

        A line outside that stretch is the sender's copy, provided that the stretch has it too.
        """
        bare = [letters(line) for line in lines]
        found = (match for index, line in enumerate(bare) for match in self._matches(index, line))
        matches = list(islice(found, _MOST_MATCHES))
        if not matches:
            return None
        top = min(matches, key=lambda match: match.start)
        bottom = self._bottom(matches)
        first, start = self._reach_up(bare, top)
        last = self._reach_down(bare, bottom)
        stretch = "".join(bare[first : last + 1])[: 3 * len(self._letters)]
        uncopied = [match.line for match in matches if match.text not in stretch]
        first, last = min(first, last, *uncopied), max(first, last, *uncopied)

        has_an_edge = bottom.start >= self._footer_start or (start == 0 and last > first)
        prose = [match for match in matches if not _LOG_LINE.match(lines[match.line])]
        return Echo(first, last, has_an_edge or self._is_too_much_to_copy(prose, stretch))

    def _is_too_much_to_copy(self, prose: Sequence[_Match], stretch: str) -> bool:
        if len({match.line for match in prose}) == 1:
            return len(stretch) >= self._footer_start * _NEARLY_ALL and prose[0].start == 0
        return sum(len(match.text) for match in prose) >= _TOO_MUCH_TO_COPY

    def _matches(self, index: int, line: str) -> list[_Match]:
        if not {line[:_TELLING], line[-_TELLING:]} & self._runs:
            return []
        texts = [line] if line in self._letters else [line[:_PROBE], line[-_PROBE:]]
        return [
            _Match(index, text, self._letters.find(text), self._letters.rfind(text) + len(text))
            for text in texts
            if text in self._letters
        ]

    def _bottom(self, matches: Sequence[_Match]) -> _Match:
        """Picks the match that ends the echo.

        Of two equal lines the second is a copy, unless our text has two as well.
        """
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
        if self._footer_start < position < len(self._letters):
            last = _end_of_paragraph(bare, last)
        return last


def _end_of_paragraph(bare: Sequence[str], last: int) -> int:
    return next((index - 1 for index in range(last + 1, len(bare)) if not bare[index]), len(bare) - 1)
