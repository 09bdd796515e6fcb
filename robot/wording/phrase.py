"""Something to say, as a code and values. It becomes a sentence only at a door, in the reader's language."""

from dataclasses import dataclass
from typing import Any

from msgspec import Struct

from rules.findings import Finding


class Phrase(Struct, frozen=True):
    catalogue: str
    """`prizes/refusals` stands for mailtemplates/prizes/refusals.it.j2 and .en.j2."""
    finding: Finding
    """Its code names a macro there. A value may be a Phrase itself."""


@dataclass(frozen=True)
class Catalogue:
    """Makes the phrases of one catalogue: `Catalogue("prizes/refusals")("no-prize", name=name)`."""

    name: str

    def __call__(self, code: str, /, **values: Any) -> Phrase:
        return Phrase(self.name, Finding(code, values=values))

    def of(self, finding: Finding) -> Phrase:
        return Phrase(self.name, finding)
