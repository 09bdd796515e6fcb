"""Wakes the robot for the calendar. What is due is for the duties to find, in the database."""

import time
from datetime import UTC, datetime

from apscheduler.schedulers.asyncio import AsyncIOScheduler

_JUMP_SECONDS = 5


class Alarm:
    def __init__(self, seconds: int) -> None:
        self.ringing = False
        self._seconds = seconds
        self._boot_time = time.time() - time.monotonic()
        self._scheduler = AsyncIOScheduler(timezone=UTC)
        self._scheduler.start()
        self._ring()

    def follow_clock(self) -> None:
        """Rings if the time of day has jumped: after a step back APScheduler would sleep it out."""
        boot_time = time.time() - time.monotonic()
        if abs(boot_time - self._boot_time) > _JUMP_SECONDS:
            self._boot_time = boot_time
            self._ring()

    def stop(self) -> None:
        self._scheduler.shutdown(wait=False)

    def _ring(self) -> None:
        """Rings, and sets the next ring. After a jump ahead, an interval job would list each missed run."""
        self.ringing = True
        self._scheduler.add_job(
            self._on_time,
            "date",
            run_date=datetime.fromtimestamp(time.time() + self._seconds, UTC),
            id="wake",
            replace_existing=True,
            misfire_grace_time=None,
        )

    async def _on_time(self) -> None:
        self._ring()
