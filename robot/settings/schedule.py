"""When the robot acts by itself."""

from rules.config import Positive, Table


class Schedule(Table, frozen=True):
    wake_seconds: Positive = 60
    """How often `serve` looks at what is due."""


class Prizes(Table, frozen=True):
    pass
