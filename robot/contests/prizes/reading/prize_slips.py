"""Mends slips of the finger in the words that choose an option."""

import re
from collections.abc import Iterator

# Long words only: a slip in a short one is often another word, or a surname.
_WORDS = (
    "ritirarlo", "ritirare", "personalmente", "premiazione", "speditelo", "speditemelo", "spedirlo",
    "spedizione", "interessato", "interessata", "interessati", "interessa", "rinuncio", "opzione",
    "interested",
)  # fmt: skip


def _slips(word: str) -> Iterator[str]:
    """Gives the word with an inner letter dropped, doubled, or swapped with the next.

    The ending stays: it tells the person.
    """
    for at in range(1, len(word) - 1):
        yield word[:at] + word[at + 1 :]
        yield word[:at] + word[at] + word[at:]
        if at < len(word) - 2:
            yield word[:at] + word[at + 1] + word[at] + word[at + 2 :]


_MEANT = {slip: word for word in _WORDS for slip in _slips(word) if slip not in _WORDS} | {
    "ritirallo": "ritirarlo",
    "spedillo": "spedirlo",
    "rinunzio": "rinuncio",
    "delgo": "delego",
    "dellego": "delego",
}


def mended(text: str) -> str:
    return re.sub(r"\w+", lambda word: _MEANT.get(word[0].lower(), word[0]), text)
