"""ARI's sections."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Section:
    asc: str
    """Region letter and two digits: `R01`."""
    code: str
    """Four digits, as text: Rome is `0001`."""
    name: str
    club_call: str


class Sections:
    """A later section replaces an earlier one with the same ASC."""

    def __init__(self, sections: Iterable[Section]) -> None:
        self._by_asc = {section.asc: section for section in sections}
        self._by_code = {section.code: section for section in self}
        self._by_call = {section.club_call: section for section in self if section.club_call}

    def __iter__(self) -> Iterator[Section]:
        return iter(self._by_asc.values())

    def find(self, text: str) -> Section | None:
        """Trofei §18: finds the section that a text such as PClub names, by its four digits or its ASC."""
        words = re.findall(r"[A-Z0-9]+", text.upper())
        named = {self._by_code.get(word) or self._by_asc.get(word) for word in words} - {None}
        return named.pop() if len(named) == 1 else None

    def of_club_call(self, call: str) -> Section | None:
        return self._by_call.get(call)
