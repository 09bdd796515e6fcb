"""The error of an operation that cannot be done as asked."""

from pathlib import Path
from typing import Any

from robot.wording.phrase import Phrase


class Refused(Exception):
    """Its one argument is a Phrase that says why, and what to do instead. `str` gives it in English."""

    def __str__(self) -> str:
        return self.words("en")

    @property
    def phrase(self) -> Phrase | None:
        given = super().args
        return given[0] if given and isinstance(given[0], Phrase) else None

    @property
    def args(self) -> tuple[Any, ...]:  # type: ignore[override]
        """Gives the English sentence, which programs have always found here."""
        return (str(self),) if self.phrase else super().args

    def words(self, language: str, home: Path | None = None) -> str:
        """Words it, by the installation's own templates if its `home` is given."""
        from robot.wording.templates import Templates  # not at the top: it would slow every command's start

        return Templates(home).word(self.phrase, language) if self.phrase else super().__str__()
