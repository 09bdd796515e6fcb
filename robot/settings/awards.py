"""The awards desk."""

from rules.config import Table


class Awards(Table, frozen=True):
    auto_approve: bool = False
