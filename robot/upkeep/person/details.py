"""A person's names, street addresses, phones and mail addresses, as they can be recognised in any text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from rules import addresses
from rules.radio import call
from rules.radio.log import Log

ERASED = "(erased)"
NO_ADDRESS = addresses.ERASED
"""Stands for a valid RHBBS, without which a log would be rejected when it is judged again."""

_GROUP = re.compile(r"\b(?:a\.?r\.?i|sez(?:ione)?|team|club|gruppo|group|contest|radio)\b", re.IGNORECASE)
_ADDRESS = re.compile(r"[\w.+'-]{1,64}@[\w-]+(?:\.[\w-]+)+")
_GAP = r"[ \t\xa0_,.'’-]{1,3}"
_NOTHING = "(?!)"
_PHONE_DIGITS = 9


@dataclass(frozen=True)
class Details:
    """Each in a standard form, so that two people's can be compared."""

    addresses: frozenset[str] = frozenset()
    names: frozenset[str] = frozenset()
    streets: frozenset[str] = frozenset()
    phones: frozenset[str] = frozenset()

    def __or__(self, other: "Details") -> "Details":
        return Details(
            self.addresses | other.addresses,
            self.names | other.names,
            self.streets | other.streets,
            self.phones | other.phones,
        )

    def without(self, other: "Details") -> "Details":
        """Leaves out the details that somebody else shares.

        A namesake's name is theirs too, and so are the street and the phone of somebody in the family.
        """
        both_ways = {form for name in other.names for form in _orders(name)}
        return Details(
            self.addresses, self.names - both_ways, self.streets - other.streets, self.phones - other.phones
        )

    @cached_property
    def _contact(self) -> re.Pattern[str]:
        mail = (re.escape(each).replace("@", "(?:@|%40)") for each in self.addresses)
        return _any_of(
            *(rf"(?<![\w.+-]){each}(?![\w-]|\.\w)" for each in mail),
            *map(_phrase, self.streets),
            *(rf"\+?\d{{0,6}}{'[ ./-]?'.join(each)}(?!\d)" for each in self.phones),
        )

    @cached_property
    def _name(self) -> re.Pattern[str]:
        """Matches their full names. One word alone, such as Mario, could be anybody's."""
        return _any_of(*(_phrase(form) for name in self.names if " " in name for form in _orders(name)))

    @cached_property
    def _word(self) -> re.Pattern[str]:
        return _any_of(*(_phrase(word) for name in self.names for word in name.split() if len(word) > 2))

    @cached_property
    def _clues(self) -> list[str]:
        """Lists words of which a text with any detail has one. They are far quicker to look for."""
        phrases = (*self.streets, *(name for name in self.names if " " in name))
        return [
            *(each.partition("@")[0] for each in self.addresses),
            *(max(p.split(), key=len) for p in phrases),
        ]

    def are_in(self, text: str) -> bool:
        lowered = text.lower()
        if not any(clue in lowered for clue in self._clues):
            digits = re.sub("[ ./-]", "", text) if self.phones else ""
            if not any(phone in digits for phone in self.phones):
                return False
        return bool(self._contact.search(text) or self._name.search(text))

    def replaced(self, text: str, sign: str, gone: str = ERASED) -> str:
        """Replaces the details in a text.

        A name gives way to the call, in lower case where it was: a team may be named after its owner.
        """
        if not self.are_in(text):
            return text
        text = self._contact.sub(lambda _: gone, text)
        return self._name.sub(lambda found: sign.lower() if found[0].islower() else sign, text)

    def masked(self, text: str, *, own: bool = False) -> str:
        """Hides the details, keeping the length as ADIF needs.

        In the person's `own` text a part of a name goes too.
        """
        for pattern in (self._contact, self._name, *([self._word] if own else [])):
            text = pattern.sub(lambda found: "x" * len(found[0]), text)
        return text

    def without_other_addresses(self, text: str, gone: str) -> str:
        return _ADDRESS.sub(lambda found: found[0] if found[0].lower() in self.addresses else gone, text)


def of_name(text: str) -> Details:
    """Reads a name, without any call beside it. The name of a club or a team is nobody's."""
    words = [word for word in _words(text[:100]) if word.isalpha()]
    is_name = words and "@" not in text and not _GROUP.search(text) and not _is_mask(words)
    return Details(names=frozenset([" ".join(words)] if is_name else []))


def of_fields(fields: dict[str, str]) -> Details:
    """Reads the header of an EDI or Cabrillo log, or the MY_ fields of an ADIF one. Keys are lower case."""

    def values(*keys: str) -> Iterable[str]:
        return (fields[key][:200] for key in keys if fields.get(key))

    mail = {addresses.parse(value) for value in values("rhbbs", "email")} - {NO_ADDRESS}
    streets = (_words(value) for value in values("radr1", "radr2", "address", "my_street"))
    numbers = (part for value in values("rphon") for part in re.split(r"[;,]| [-/o] ", value))
    phones = (re.sub(r"\D", "", number) for number in numbers)
    found = Details(
        addresses=frozenset(filter(None, mail)),
        streets=frozenset(" ".join(words) for words in streets if _is_street(words)),
        phones=frozenset(each[-_PHONE_DIGITS:] for each in phones if len(each) > 7 and len(set(each)) > 2),
    )
    for name in values("rname", "name", "my_name"):
        found |= of_name(name)
    return found


def of_log(log: Log) -> Details:
    first = (log.qsos[0].extra if log.qsos else None) or {}
    own = {key.lower(): value for key, value in first.items() if key.startswith("MY_")}
    return of_fields(own | {key: line.value for key, line in log.header.items()})


def responsible(log: Log) -> str:
    """Finds the station whose name and address the header has: a club's log names one of its operators."""
    return call.base(next(iter(call.find_all(log.field("RCall"))), log.call))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


def _is_mask(words: list[str]) -> bool:
    return set("".join(words)) == {"x"} or words == ["erased"]


def _is_street(words: list[str]) -> bool:
    """Says whether it is a street with a house number: a town or a post code is shared by many."""
    return sum(map(str.isalpha, words)) > 1 and any(re.fullmatch(r"\d{1,4}[a-z]?", word) for word in words)


def _orders(name: str) -> set[str]:
    words = name.split()
    return {" ".join(words[cut:] + words[:cut]) for cut in range(len(words))}


def _phrase(words: str) -> str:
    return rf"(?<![^\W_]){_GAP.join(map(re.escape, words.split()))}(?![^\W_])"


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(sorted(patterns, key=len, reverse=True)) or _NOTHING, re.IGNORECASE)
