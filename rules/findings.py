"""What a rule or a reader found, as data. Templates turn a finding into a sentence."""

from typing import Any

from msgspec import Struct
from msgspec.structs import replace


class Finding(Struct, frozen=True):
    """`code` names the sentence; `values` fill it in, and must survive a trip through JSON."""

    code: str
    line: int | None = None
    values: dict[str, Any] = {}
    sent: str | None = None
    """The line as it was sent."""
    fix: str | None = None
    """The line as it should be, where that is evident."""

    def in_file(self, name: str) -> "Finding":
        """Returns a copy that says which file it is about."""
        return replace(self, values={**self.values, "file": name})
