"""The supervisor's threads, which wait on other servers: one for each mailbox, and the sender."""

import logging
import threading
from collections.abc import Callable
from contextlib import closing
from functools import partial

from robot.core.context import Robot
from robot.service.journal import Setbacks
from robot.settings.transport import Imap
from robot.transport import delivery, imap

_LOOK_SECONDS = 1.0
"""How soon a retry, or mail that another process queued, is noticed."""
log = logging.getLogger(__name__)


class Threads:
    def __init__(self, robot: Robot, on_stored: Callable[[], None]) -> None:
        self._robot = robot
        self._on_stored = on_stored
        self._stop = threading.Event()
        self._mail_to_send = threading.Event()
        self._tried = {account: threading.Event() for account in robot.settings.imap}
        self._sender = self._start("sending mail", self._send)
        self._pollers = [self._start(f"mailbox {a.name}", partial(self._watch, a)) for a in self._tried]

    @property
    def mailboxes_tried(self) -> bool:
        return all(tried.is_set() for tried in self._tried.values())

    @property
    def alive(self) -> bool:
        return all(thread.is_alive() for thread in (self._sender, *self._pollers))

    def wake_sender(self) -> None:
        self._mail_to_send.set()

    def stop(self, seconds: float) -> None:
        """Waits for the mail that is leaving. A poller can be cut off anywhere, and loses nothing."""
        self._stop.set()
        self.wake_sender()
        self._sender.join(seconds)

    def _start(self, name: str, work: Callable[[Robot], None]) -> threading.Thread:
        thread = threading.Thread(target=self._repeat, args=(name, work), name=name, daemon=True)
        thread.start()
        return thread

    def _repeat(self, name: str, work: Callable[[Robot], None]) -> None:
        setbacks = Setbacks(log, name)
        while not self._stop.is_set():
            try:
                with closing(Robot(self._robot.home, self._robot.clock)) as robot:
                    robot.settings = self._robot.settings
                    while not self._stop.is_set():
                        try:
                            work(robot)
                            setbacks.clear()
                        except Exception as error:
                            self._stop.wait(setbacks.note(error))
            except Exception as error:
                self._stop.wait(setbacks.note(error))

    def _send(self, robot: Robot) -> None:
        self._mail_to_send.clear()
        delivery.send_due(robot, self._stop)
        if not self._stop.is_set():
            self._mail_to_send.wait(_LOOK_SECONDS)

    def _watch(self, account: Imap, robot: Robot) -> None:
        imap.watch(robot, account, self._stop, self._on_stored, self._tried[account])
