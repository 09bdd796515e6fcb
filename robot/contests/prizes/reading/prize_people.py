"""Tells whether the words beside a phrase such as "lo ritira" name a person who could be a delegate."""

import re

from robot.contests.prizes.reading import prize_phrases as phrases
from rules.radio import call
from rules.spelling import fold

_WORD = re.compile(r"[\w/]+")


def names_a_delegate(before: str, phrase: str, after: str, winner: str) -> bool:
    """Says whether a clause, in its three parts as written, has the delegate that its phrase needs.

    "Delego" needs nobody yet; "lo ritira" needs its subject.
    """
    after = re.split(r"(?i) (?:che|who) ", after)[0]
    clause = fold(f"{before} {after}")
    if phrases.NO_DELEGATION.search(clause):
        return False
    following, is_outright = _subject(after), "deleg" in fold(phrase)
    if is_outright and not following:
        return True
    words = following or _subject(before)
    if not words or phrases.NOBODY.fullmatch(fold(words[0])):
        return False
    near = words if is_outright else words[:3]
    if calls := {call.base(word.upper()) for word in near if call.is_valid(word.upper())}:
        return calls != {winner}
    if phrases.PERSON.fullmatch(fold(words[0])):
        return True
    if len(words) > 1 and words[0].istitle() and words[1].istitle():
        return _may_be_name(words[1])
    if re.search(rf"\b{phrases.ARTICLE} {re.escape(fold(words[0]))}\b", clause):
        return False
    if is_outright:
        return _may_be_name(words[0])
    # The word that opens a sentence has a capital anyway, but one before "will" can only be its subject.
    is_subject = bool(following) or fold(phrase).startswith("will")
    return is_subject and words[0].istitle() and _may_be_name(words[0])


def _subject(text: str) -> list[str]:
    """Gives the words from the first that may say who it is."""
    words = _WORD.findall(text)
    while words and phrases.BEFORE_A_PERSON.fullmatch(fold(words[0])):
        words.pop(0)
    return words


def _may_be_name(word: str) -> bool:
    return word.isalpha() and fold(word) not in phrases.NOT_NAMES
