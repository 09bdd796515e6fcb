"""A real `ari-robot serve` process on a free loopback port.

with Served(home, settings) as served:
    served.send(letter("ik2aaa@example.org", files={"log.edi": data}))
    [answer] = served.answers(1)
"""

import os
import re
import signal
import smtplib
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from pathlib import Path

import psutil

from storage.database import Database
from tests.support.office import TROFEI, Office, Sent

COMMAND = [str(Path(sys.executable).with_name("ari-robot"))]
PATIENCE = 60
"""Seconds. Only a test that fails waits this long."""


def until(condition, seconds=PATIENCE):
    """Waits for a true value, and returns it."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"it did not happen in {seconds} seconds"
        time.sleep(0.02)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def wire(message):
    """A message or bytes, with the line ends of SMTP and IMAP."""
    raw = message if isinstance(message, bytes) else message.as_bytes()
    return raw.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")


class Served:
    def __init__(self, home, settings=None, *, now="2026-09-07T10:00:00Z", port=0, environment=None):
        self.home = Path(home)
        self.home.mkdir(parents=True, exist_ok=True)
        if settings is not None:
            (self.home / "robot.toml").write_text(settings)
        self.port = port
        self.environment = {"ARI_ROBOT_HOME": str(home), "ARI_ROBOT_NOW": now, **(environment or {})}
        self.process = None
        self._lines = []

    def __enter__(self):
        return self.start()

    def __exit__(self, failure, *_):
        self.kill()
        if failure:
            print(self.log[-5000:])

    def start(self, wait=True):
        """After a stop or a kill, it starts again on the same port."""
        self.process = subprocess.Popen(
            [*COMMAND, "serve", "--port", str(self.port)],
            env=os.environ | self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        earlier = len(self._lines)
        self._reader = threading.Thread(target=self._read, args=(self.process.stdout,), daemon=True)
        self._reader.start()
        if wait:
            until(lambda: "Answers go" in "".join(self._lines[earlier:]) or not self._reader.is_alive())
            assert self._reader.is_alive(), self.log
            if found := re.search(r"Listening on \S+:(\d+)", self.log):
                self.port = int(found[1])
        return self

    def _read(self, output):
        with output:
            for line in output:
                self._lines.append(line)

    def stop(self, number=signal.SIGTERM):
        """Returns the exit status."""
        self.process.send_signal(number)
        status = self.process.wait(PATIENCE)
        self._reader.join(PATIENCE)
        return status

    def kill(self):
        self.stop(signal.SIGKILL)

    @property
    def log(self):
        return "".join(self._lines)

    def logged(self, text):
        """Waits for it."""
        return until(lambda: text in self.log)

    def processes(self):
        """The supervisor, then its children."""
        supervisor = psutil.Process(self.process.pid)
        return [supervisor, *supervisor.children(recursive=True)]

    def child(self, role):
        """The `handler` or the `scorer`, or None if it is not running."""
        for process in self.processes()[1:]:
            try:
                if any(word.startswith(role) for word in process.cmdline()[-4:-3]):
                    return process
            except psutil.NoSuchProcess:
                continue
        return None

    def connect(self):
        return smtplib.SMTP("127.0.0.1", self.port, "client.example.org", timeout=PATIENCE)

    def send(self, message, *, to=TROFEI, sender="entrant@example.org"):
        with self.connect() as client:
            client.sendmail(sender, to, wire(message))

    def sent(self):
        """All that is in the Maildir, oldest first, but for digests and reminders."""
        mails = (Sent(path.read_bytes()) for path in sorted(self.home.glob("sent/new/*")))
        return [mail for mail in mails if mail.kind not in Office.SCHEDULED]

    def answers(self, count):
        """Waits until there are that many."""
        until(lambda: len(self.sent()) >= count)
        return self.sent()

    def run(self, *arguments, **how):
        """Another `ari-robot` command on the same home."""
        command = [*COMMAND, *map(str, arguments)]
        return subprocess.run(command, env=os.environ | self.environment, capture_output=True, **how)

    def column(self, sql, *parameters):
        with closing(Database(self.home / "robot.db")) as db:
            return db.column(sql, *parameters)
