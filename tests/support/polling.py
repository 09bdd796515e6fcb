"""Runs the IMAP poller for an Office, and tells what it took."""

import threading
from contextlib import closing, contextmanager

import pytest

from robot.core.context import Robot
from robot.transport import imap
from robot.transport.remote import Unreachable
from storage import mailboxes
from tests.support.office import letter


def mail(subject, **parts):
    return letter(f"{subject}@example.org", subject=subject, **parts)


def taken(office):
    """Who wrote each stored mail."""
    raws = office.robot.db.column("SELECT raw FROM inbox_raw ORDER BY id")
    return [raw.partition(b"From: ")[2].partition(b"@")[0].decode() for raw in raws]


def poll(office):
    imap.poll_all(office.robot)
    return taken(office)


def state(office, index=0):
    return mailboxes.get(office.robot.db, office.robot.settings.imap[index].name)


def refusal(office, settings):
    office.configure(settings)
    with pytest.raises(Unreachable) as raised:
        imap.check(office.robot, office.robot.settings.imap[0])
    return str(raised.value)


@contextmanager
def watching(office):
    stop, tried = threading.Event(), threading.Event()

    def watch():
        with closing(Robot(office.home, office.clock)) as robot:
            imap.watch(robot, robot.settings.imap[0], stop, lambda: None, tried)

    threading.Thread(target=watch, daemon=True).start()
    assert tried.wait(30)
    try:
        yield
    finally:
        stop.set()
