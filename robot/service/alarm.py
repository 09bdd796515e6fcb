"""Wakes the robot for the calendar. What is due is for the duties to find, in the database."""

import time
from datetime import UTC

from apscheduler.schedulers.asyncio import AsyncIOScheduler

_JUMP_SECONDS = 5


class Alarm:
    def __init__(self, seconds: int) -> None:
        self.ringing = True
        self._seconds = seconds
        self._boot_time = time.time() - time.monotonic()
        self._scheduler = AsyncIOScheduler(timezone=UTC)
        self._job = self._scheduler.add_job(
            self._ring, "interval", seconds=seconds, coalesce=True, misfire_grace_time=None
        )
        self._scheduler.start()

    def follow_clock(self) -> None:
        """APScheduler goes by the time of day: once that is put back, it would sleep out the difference."""
        boot_time = time.time() - time.monotonic()
        if abs(boot_time - self._boot_time) > _JUMP_SECONDS:
            self._job.reschedule("interval", seconds=self._seconds)
            self._boot_time = boot_time
            self.ringing = True

    def stop(self) -> None:
        self._scheduler.shutdown(wait=False)

    async def _ring(self) -> None:
        self.ringing = True
