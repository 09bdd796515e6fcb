"""Whose mail is handled next. Senders take turns, and each one's mail stays in order of arrival.

A sender is known from the header of the stored mail. The state is only in memory: a new process reads
the headers again, and everybody starts level.
"""

import time
from bisect import insort
from collections import deque
from contextlib import suppress
from datetime import datetime
from weakref import WeakKeyDictionary

from msgspec import Struct

from robot.core.context import Robot
from robot.inbound import origin
from robot.inbound.mime import read_mail
from rules import addresses
from storage import inbox
from storage.inbox import Inbound, State

TURN_SECONDS = 1.0
MAILS_PER_TURN = 4
_GIVES_WAY_FOR_SECONDS = 900
"""After that a slow mail is left to finish, so that a stream of new senders cannot put it off for ever."""


class _Waiting(Struct, order=True):
    arrived: datetime
    id: int
    first_gave_way: float | None = None


class Turns:
    def __init__(self) -> None:
        self._lines: dict[str, deque[_Waiting]] = {}
        self._senders: dict[int, str] = {}
        self._used: dict[str, float] = {}
        """In turns, since the sender last had nothing waiting."""

    def next(self, robot: Robot) -> Inbound | None:
        """Picks the oldest mail among the senders who have had the fewest turns."""
        self._look(robot)
        if not self._lines:
            return None
        sender = min(self._lines, key=lambda each: (int(self._used[each]), self._lines[each][0]))
        return inbox.get(robot.db, self._lines[sender][0].id)

    def must_give_way(self, robot: Robot, record: Inbound) -> bool:
        """Says whether the mail in hand keeps a sender waiting who has not had a turn."""
        self._look(robot)
        sender = self._senders.get(record.id)
        if sender is None or not any(used < 1 for each, used in self._used.items() if each != sender):
            return False
        head, now = self._lines[sender][0], time.monotonic()
        head.first_gave_way = head.first_gave_way or now
        return now - head.first_gave_way < _GIVES_WAY_FOR_SECONDS

    def charge(self, record: Inbound, seconds: float) -> None:
        """Counts the time spent on a mail against its sender. `record` is the mail as it stands now."""
        if (sender := self._senders.get(record.id)) is not None:
            self._used[sender] += max(seconds / TURN_SECONDS, 1 / MAILS_PER_TURN)
            if record.state != State.NEW:
                self._forget(record.id)

    def _look(self, robot: Robot) -> None:
        """Follows the inbox, to which other processes add, and where they may handle or replay mail."""
        self._add(robot, inbox.all_new(robot.db, after=max(self._senders, default=0)))
        if inbox.new_tally(robot.db) != (len(self._senders), sum(self._senders)):
            waiting = inbox.all_new(robot.db)
            self._add(robot, [record for record in waiting if record.id not in self._senders])
            for gone in self._senders.keys() - {record.id for record in waiting}:
                self._forget(gone)

    def _add(self, robot: Robot, records: list[Inbound]) -> None:
        for record in records:
            sender = self._senders[record.id] = _sender(robot, record)
            line, mail = self._lines.setdefault(sender, deque()), _Waiting(record.arrived, record.id)
            insort(line, mail)
            # A mail that was in hand when the process died has had its turn.
            self._used[sender] = self._used.get(sender, 0) + record.attempts

    def _forget(self, mail_id: int) -> None:
        sender = self._senders.pop(mail_id)
        line = self._lines[sender]
        line.remove(next(mail for mail in line if mail.id == mail_id))
        if not line:
            del self._lines[sender], self._used[sender]


_of_robot: WeakKeyDictionary[Robot, Turns] = WeakKeyDictionary()


def of(robot: Robot) -> Turns:
    return _of_robot.setdefault(robot, Turns())


def _sender(robot: Robot, record: Inbound) -> str:
    """Reads who a mail is from. No header may raise here, where no mail is in hand to be set aside."""
    head, address = inbox.head(robot.db, record.id), None
    with suppress(Exception):
        source = origin.of(read_mail(head), lambda each: robot.settings.desk_of(each) is not None)
        address = addresses.parse(source.address)
    return addresses.mailbox(address or record.envelope_sender or "")
