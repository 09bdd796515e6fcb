"""A child process, as the supervisor sees it. `child.py` is the other end."""

import asyncio
import logging
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress

from robot.core.context import Robot

_START_SECONDS = 120
log = logging.getLogger(__name__)


class Child:
    def __init__(self, robot: Robot, role: str) -> None:
        self.role = role
        self.step = ""
        """What it last said that it was doing."""
        self._line, theirs = socket.socketpair()
        self._line.setblocking(False)
        arguments = [role, str(robot.home), str(robot.clock.offset.total_seconds()), str(os.getpid())]
        with theirs:
            # In a session of its own, Ctrl-C reaches it only through the supervisor.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "robot.service.child", *arguments],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                start_new_session=True,
            )

    def wake(self) -> None:
        """Tells it that mail was stored. Any thread may call it."""
        with suppress(OSError):
            self._line.send(b".")

    def ask_to_stop(self) -> None:
        with suppress(OSError):
            self._line.shutdown(socket.SHUT_WR)

    async def follow(self, step_seconds: float, on_step: Callable[[str], None]) -> int:
        """Returns its exit status. It is killed if a step takes too long, or if this is cancelled."""
        try:
            await self._listen(step_seconds, on_step)
        except TimeoutError:
            log.error("the %s hangs, and is stopped", self.role.partition("-")[0])
        finally:
            if self._process.poll() is None:
                with suppress(ProcessLookupError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._line.close()
            self._process.wait()
        return self._process.returncode

    async def _listen(self, step_seconds: float, on_step: Callable[[str], None]) -> None:
        rest = b""
        while data := await self._receive(step_seconds if self.step else _START_SECONDS):
            *steps, rest = (rest + data).split(b"\n")
            for step in steps:
                self.step = step.decode()
                on_step(self.step)
        async with asyncio.timeout(step_seconds):
            while self._process.poll() is None:
                await asyncio.sleep(0.02)

    async def _receive(self, seconds: float) -> bytes:
        try:
            async with asyncio.timeout(seconds):
                return await asyncio.get_running_loop().sock_recv(self._line, 4096)
        except ConnectionError:
            return b""
