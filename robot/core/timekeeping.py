"""Whether the machine's clock can be believed. A jump must not end a deadline or delete anything."""

from datetime import datetime, timedelta

from robot.core.context import Robot
from storage import installation

LONGEST_SILENCE = timedelta(days=60)
_STEP_BACK = timedelta(minutes=10)
"""A time server may put a clock back by so much."""
_NOTED_EVERY = timedelta(minutes=1)


def doubt(robot: Robot) -> datetime | None:
    """Gives the last time that was believed, if the clock has jumped since. A rehearsal is never in doubt."""
    if robot.clock.is_rehearsal:
        return None
    trusted = installation.get(robot.db).trusted_time
    is_near = trusted is None or -_STEP_BACK <= robot.now() - trusted <= LONGEST_SILENCE
    return None if is_near else trusted


def note(robot: Robot) -> None:
    """Records the time of day as believed. Call it only when there is no doubt."""
    known, now = installation.get(robot.db), robot.now()
    is_replayed = known.catching_up and known.restored and now <= known.restored
    if not is_replayed and (known.trusted_time is None or abs(now - known.trusted_time) >= _NOTED_EVERY):
        installation.trust_time(robot.db, now)
