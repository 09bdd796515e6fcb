"""Whether the machine's clock can be believed. A jump must not end a deadline or delete anything."""

from datetime import datetime, timedelta

from robot.basics.clock import Clock
from robot.core.context import Robot
from storage import installation
from storage.database import Database

LONGEST_SILENCE = timedelta(days=60)
STEP_BACK = timedelta(minutes=10)
"""A time server may put a clock back by so much."""
_NOTED_EVERY = timedelta(minutes=1)
_JUST_NOW = timedelta(hours=1)


def doubt(robot: Robot) -> datetime | None:
    """Gives the last time that was believed, if the clock has jumped since."""
    trusted = installation.get(robot.db).trusted_time
    return trusted if has_jumped(robot.clock, trusted) else None


def has_jumped(clock: Clock, trusted: datetime | None) -> bool:
    """Says whether a clock is too far from the last time that was believed. A rehearsal's never is."""
    if trusted is None or clock.is_rehearsal:
        return False
    return not -STEP_BACK <= clock.now() - trusted <= LONGEST_SILENCE


def arrival(db: Database, clock: Clock, received: datetime, stated: datetime | None = None) -> datetime:
    """Dates a mail that came when the clock said `received`. `stated` is its mailbox's date for it.

    A mailbox whose clock runs ahead must not make a log late. But while our own clock has gone back, the
    mailbox is believed, unless it shares the error; any other mail gets the latest time known to have passed.
    """
    trusted = installation.get(db).trusted_time
    if trusted is None or trusted < received or not has_jumped(clock, trusted):
        return min(stated or received, received)
    if stated and not -_JUST_NOW <= stated - received <= STEP_BACK:
        return stated
    return max(trusted, installation.latest_arrival(db, trusted + LONGEST_SILENCE) or trusted)


def note(robot: Robot) -> None:
    """Records the time of day as believed. Call it only when there is no doubt."""
    known, now = installation.get(robot.db), robot.now()
    is_replayed = known.catching_up and known.restored and now <= known.restored
    if not is_replayed and (known.trusted_time is None or abs(now - known.trusted_time) >= _NOTED_EVERY):
        installation.trust_time(robot.db, now)
