"""Comparing words however people have typed them."""

import re
import unicodedata


def fold(text: str) -> str:
    """Returns the text in lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def plain_words(text: str) -> list[str]:
    """Splits text into folded words with no punctuation: `Sant'Agata, Forlì` is `sant`, `agata`, `forli`."""
    return re.findall("[a-z0-9]+", fold(text))
