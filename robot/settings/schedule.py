"""When the robot acts by itself."""

from datetime import date, time
from typing import Annotated

from msgspec import Meta

from rules.config import Positive, Table

Days = Annotated[int, Meta(ge=0, le=365)]


class Schedule(Table, frozen=True):
    wake_seconds: Positive = 60
    """How often `serve` looks at what is due."""
    reminder_days: tuple[Days, ...] = (3, 1)
    """Reminders go this many days before the day of a log deadline. `[]` sends none."""
    reminder_time: time = time(0)
    """From when, in UTC, a reminder is due on its day."""
    reminder_years: Annotated[int, Meta(ge=0, le=50)] = 3
    """A station is known, and can be reminded, if it entered this year or in this many years before."""
    digest_time: time = time(5)
    """From when, in UTC, the day's digest goes, as soon as there is something to say."""
    results_warning_days: Days = 7
    """The digest warns this many days before an organiser's results are due."""
    confirm_hours: Annotated[int, Meta(gt=0, le=720)] = 48
    """How long a command by mail waits for its confirmation."""

    def __post_init__(self) -> None:
        for key in ("reminder_time", "digest_time"):
            if getattr(self, key).tzinfo:
                raise ValueError(f"`{key}` is in UTC: write it without a zone, as in 05:00:00")


class Prizes(Table, frozen=True):
    ceremony_place: str = ""
    """Where prizes are handed over, for the mails to the winners."""
    ceremony_date: date | None = None
    """When, as in 2027-04-10. Once it has passed, the mails name neither it nor the place."""
    reminder_day: Days = 10
    """A winner who has not answered is reminded this many days after the request left. 0 sends none."""
