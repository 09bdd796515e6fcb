"""What one mail may use up while it is unpacked."""

from dataclasses import dataclass, field

from robot.basics import limits
from rules.findings import Finding

MEGABYTE = 1024 * 1024

PARTS = 4 * limits.UNPACKED_FILES
"""MIME parts and archive entries of any kind: folders, signatures and body texts too."""
MULTIPART_LEVELS = 20
"""A mail program nests five or so to lay out one mail, so these are not the levels of wrapping."""
HEADER_BYTES = 2 * MEGABYTE
TEXT_PIECES = 500_000
"""Lines of text, HTML tags and the like, each of which costs a turn of a loop."""


class OverLimit(Exception):
    """The whole mail is refused: to take a part of it would lose the rest unnoticed."""

    def __init__(self, code: str, limit: int) -> None:
        super().__init__(code)
        self.finding = Finding(code, values={"limit": limit})


@dataclass
class Allowance:
    code: str
    limit: int
    unit: int = 1
    """What the limit is counted in when a person is told of it."""
    spent: int = 0

    @property
    def left(self) -> int:
        return self.limit - self.spent

    def check(self, amount: int) -> None:
        if amount > self.left:
            raise OverLimit(self.code, self.limit // self.unit)

    def spend(self, amount: int = 1) -> None:
        self.check(amount)
        self.spent += amount


@dataclass
class Budget:
    inflated: Allowance = field(
        default_factory=lambda: Allowance("limit-unpacked-size", limits.UNPACKED_BYTES, MEGABYTE)
    )
    files: Allowance = field(default_factory=lambda: Allowance("limit-files", limits.UNPACKED_FILES))
    parts: Allowance = field(default_factory=lambda: Allowance("limit-parts", PARTS))
    headers: Allowance = field(default_factory=lambda: Allowance("limit-headers", HEADER_BYTES, MEGABYTE))
    text: Allowance = field(default_factory=lambda: Allowance("limit-text", TEXT_PIECES))
