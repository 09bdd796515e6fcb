"""How fast mail may leave through a relay: `per_hour` and `per_day`, with room kept for answers."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from robot.core.context import Robot
from storage import sending
from storage.outbox import Priority

_PERCENT = {Priority.ANSWER: 100, Priority.NOTICE: 90, Priority.BULK: 80}
"""Mail of a priority waits once so much of a limit is used."""
_DAY = timedelta(days=1)


def has_room(robot: Robot, desk: str, priority: Priority) -> bool:
    """Says whether such a mail may leave now. The hour and the day are the last 60 minutes and 24 hours."""
    now, desks = robot.now(), robot.settings.desks_sending_with(desk)
    return all(
        sending.count_sent(robot.db, desks, now - span, now) < most
        for span, most in _limits(robot, desk, priority)
    )


def last_leaves(robot: Robot, desk: str, more: Sequence[Priority] = ()) -> datetime:
    """Works out when the queue of a desk's relay will be empty, if `more` is added and nothing else."""
    when, desks = robot.now(), robot.settings.desks_sending_with(desk)
    times = sending.times_sent(robot.db, desks, when - _DAY, when)
    for priority in sorted([*(mail.priority for mail in sending.queued(robot.db, desks)), *more]):
        for span, most in _limits(robot, desk, priority):
            if len(times) >= most:
                when = max(when, times[-most] + span)
        times.append(when)
    return when


def _limits(robot: Robot, desk: str, priority: Priority) -> list[tuple[timedelta, int]]:
    relay = robot.settings.relay_of(desk)
    stated = ((timedelta(hours=1), relay.per_hour), (_DAY, relay.per_day)) if relay else ()
    return [(span, max(1, limit * _PERCENT[priority] // 100)) for span, limit in stated if limit]
