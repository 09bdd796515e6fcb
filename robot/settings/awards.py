"""The awards desk."""

from rules.config import Table


class Awards(Table, frozen=True):
    auto_approve: bool = False
    """Grant an eligible application at once. One with a doubt on its sender, or from a station that a
    manager has queried or refused before, still waits."""
