"""The main process of `serve`: it runs the endpoint and the threads, and keeps its children working."""

import asyncio
import logging
import os
import signal
from collections.abc import Callable
from contextlib import closing, suppress

from robot.core import notices
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, action
from robot.service import notify
from robot.service.alarm import Alarm
from robot.service.journal import Setbacks
from robot.service.process import Child
from robot.service.threads import Threads
from robot.transport.smtp import Endpoint
from robot.wording.phrase import Catalogue
from storage import inbox, jobs

JOB_SECONDS = 1800
"""A job or a round of duties that takes longer is taken to hang."""
_STOP_SECONDS = 10
_PULSE_SECONDS = 0.5
_LONGEST_RESTART_WAIT = 30.0
_say = Catalogue("service/notices")
log = logging.getLogger(__name__)


class Supervisor:
    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self._stopping = asyncio.Event()
        self._handler: Child | None = None
        self._scorer: Child | None = None

    async def run(self, port: int, on_ready: Callable[[list[str]], None]) -> None:
        """Serves until SIGTERM or SIGINT. `on_ready` gets the addresses that it listens on."""
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, self._stopping.set)
        endpoint = Endpoint(self._robot, self._wake_handler)
        addresses = await endpoint.open(port) if self._robot.settings.smtp.enabled else []
        self._threads = Threads(self._robot, self._wake_handler)
        self._alarm = Alarm(self._robot.settings.schedule.wake_seconds)
        async with asyncio.TaskGroup() as group:
            keepers = [group.create_task(self._keep_handler()), group.create_task(self._keep_scorer())]
            on_ready(addresses)
            notify.send("READY=1")
            await self._beat()
            notify.send("STOPPING=1")
            self._alarm.stop()
            await endpoint.close()
            await self._stop_children(*keepers)
        self._threads.stop(_STOP_SECONDS)
        log.info("stopped")

    async def _beat(self) -> None:
        while not self._stopping.is_set():
            self._alarm.follow_clock()
            if self._threads.alive:
                notify.send("WATCHDOG=1")
            await self._pause(_PULSE_SECONDS)

    async def _stop_children(self, handler: asyncio.Task[None], scorer: asyncio.Task[None]) -> None:
        """Lets the mail in hand be finished, and cuts off a long job, which stays queued."""
        for child in filter(None, (self._handler, self._scorer)):
            child.ask_to_stop()
        for keeper, seconds in ((scorer, 1), (handler, _STOP_SECONDS)):
            await asyncio.wait([keeper], timeout=seconds)
            keeper.cancel()

    async def _pause(self, seconds: float) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._stopping.wait(), seconds)

    def _wake_handler(self) -> None:
        if handler := self._handler:
            handler.wake()

    def _on_step(self, step: str) -> None:
        if step == "duties done":
            self._alarm.ringing = False
        if step in ("handled", "rest"):
            self._threads.wake_sender()

    async def _keep_handler(self) -> None:
        """Keeps a handler running, and kills one that hangs: its own alarm cannot interrupt C code."""
        limit = 1.2 * self._robot.settings.mail.handler_seconds + 2
        setbacks = Setbacks(log, "starting the handler")
        wait = 0.0
        while not self._stopping.is_set():
            try:
                self._handler = Child(self._robot, "handler")
            except OSError as error:
                await self._pause(setbacks.note(error))
                continue
            status = await self._handler.follow(limit, self._on_step)
            if status != os.EX_OK and not self._stopping.is_set():
                wait = 0.2 if self._handler.step else min(2 * wait + 1, _LONGEST_RESTART_WAIT)
                log.warning("the handler ended with status %d, and is started again", status)
                await self._pause(wait)

    async def _keep_scorer(self) -> None:
        setbacks = Setbacks(log, "scoring")
        while not self._stopping.is_set():
            try:
                status = await self._run_scorer()
                setbacks.clear()
            except Exception as error:
                await self._pause(setbacks.note(error))
            else:
                await self._pause(_PULSE_SECONDS if status == os.EX_OK else Setbacks.LONGEST_WAIT)

    async def _run_scorer(self) -> int:
        """Runs a scorer if there is work, and returns its exit status.

        Duties wait for the mailboxes and the inbox: mail there may have arrived before a deadline.
        """
        robot = self._robot
        with_duties = self._alarm.ringing and self._threads.mailboxes_tried
        if inbox.next_new(robot.db) or not (with_duties or jobs.next_due(robot.db, robot.now())):
            return os.EX_OK
        self._scorer = Child(robot, "scorer-with-duties" if with_duties else "scorer")
        status = await self._scorer.follow(JOB_SECONDS, self._on_step)
        if status not in (os.EX_OK, os.EX_TEMPFAIL) and not self._stopping.is_set():
            step = self._scorer.step
            log.error("the scorer ended with status %d during: %s", status, step or "its start")
            if step.startswith("job "):
                await asyncio.to_thread(self._postpone_job, int(step.removeprefix("job ")))
        return status

    def _postpone_job(self, job_id: int) -> None:
        """Puts off a job that killed its process, so that it does not keep the others from running."""
        with closing(Robot(self._robot.home, self._robot.clock)) as robot, robot.db.transaction():
            for job in jobs.waiting(robot.db):
                if job.id == job_id:
                    until = robot.now() + job.retry_wait
                    jobs.postpone(robot.db, job, until, "its process hung or was killed")
                    subject, phrase = Subject(Topic.ROBOT, "work"), _say("job-died", name=job.name)
                    notices.post(robot, "trofei", f"work:{job.name}", subject, phrase, action("status"))
