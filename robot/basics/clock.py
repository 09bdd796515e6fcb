"""The robot's clock. Nothing else asks the machine for the time of day."""

import os
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from rules.config import ConfigError


@dataclass
class Clock:
    """UTC in whole seconds. A rehearsal's clock runs at normal speed from another instant."""

    offset: timedelta = timedelta()

    def now(self) -> datetime:
        return (datetime.now(UTC) + self.offset).replace(microsecond=0)

    @property
    def is_rehearsal(self) -> bool:
        return bool(self.offset) or abs(self.now() - datetime.now(UTC)) > timedelta(seconds=5)

    def set(self, instant: datetime) -> None:
        self.offset = instant - datetime.now(UTC)


def parse(text: str) -> datetime:
    """Reads an ISO 8601 instant; without a zone it is UTC. Raises ValueError."""
    instant = datetime.fromisoformat(text.strip())
    return instant.astimezone(UTC) if instant.tzinfo else instant.replace(tzinfo=UTC)


def from_environment() -> Clock:
    clock = Clock()
    if text := os.environ.get("ARI_ROBOT_NOW"):
        try:
            clock.set(parse(text))
        except ValueError:
            raise ConfigError(f"ARI_ROBOT_NOW is {text!r}: write it as in 2026-09-07T10:00:00Z") from None
    return clock
