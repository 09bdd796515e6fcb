"""Commits the endpoint's mail off the event loop. Mails that wait together share one commit."""

import asyncio
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import IO

from robot.basics.clock import Clock
from robot.core import timekeeping
from robot.transport import intake
from storage.database import Database


@dataclass(frozen=True)
class Incoming:
    content: IO[bytes]
    """The queue closes it."""
    desks: Sequence[str]
    way: str
    sender: str
    arrived: datetime


class IntakeQueue:
    def __init__(self, database: Path, on_stored: Callable[[], None], clock: Clock | None = None) -> None:
        """Makes a queue. Given the `clock` that dates the mail, it makes up for one that has gone back."""
        self._clock = clock
        self._path = database
        self._on_stored = on_stored
        self._db: Database | None = None
        self._thread = ThreadPoolExecutor(1, "intake")
        self._waiting: list[tuple[Incoming, asyncio.Future[list[int]]]] = []
        self._writer: asyncio.Task[None] | None = None

    async def store(self, arrival: Incoming) -> list[int]:
        """Returns the mail's numbers once it is on disk. If it raises, nothing was stored."""
        numbers: asyncio.Future[list[int]] = asyncio.get_running_loop().create_future()
        self._waiting.append((arrival, numbers))
        if self._writer is None or self._writer.done():
            self._writer = asyncio.create_task(self._write())
        return await numbers

    async def close(self) -> None:
        if self._writer:
            await self._writer
        if self._db:
            await asyncio.wrap_future(self._thread.submit(self._db.close))
        self._thread.shutdown()

    async def _write(self) -> None:
        while self._waiting:
            batch, self._waiting = self._waiting, []
            commit = asyncio.wrap_future(self._thread.submit(self._commit, [mail for mail, _ in batch]))
            await asyncio.wait([commit])
            error = commit.exception()
            for index, (arrival, numbers) in enumerate(batch):
                arrival.content.close()
                if numbers.cancelled():
                    continue
                if error:
                    numbers.set_exception(error)
                else:
                    numbers.set_result(commit.result()[index])
            self._on_stored()

    def _commit(self, batch: list[Incoming]) -> list[list[int]]:
        db = self._db = self._db or Database(self._path, create=False)
        with db.transaction():
            return [self._add(db, arrival) for arrival in batch]

    def _add(self, db: Database, mail: Incoming) -> list[int]:
        mail.content.seek(0)
        raw = mail.content.read()
        arrived = timekeeping.arrival(db, self._clock, mail.arrived) if self._clock else mail.arrived
        return list(
            intake.store(db, raw, mail.desks, way=mail.way, sender=mail.sender, arrived=arrived).values()
        )
