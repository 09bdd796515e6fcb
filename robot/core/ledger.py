"""The file `ledger` in the home: which numbers each mail was given, and which mail has left.

It is kept outside the database so that it outlives it. After a restore, mail that is handled again gets
its old numbers back, and what has already left does not leave twice. It holds digests and numbers alone.
Losing a line costs only a new number or a repeated mail, so a failure to write one is ignored.
"""

import hashlib
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path

import msgspec

from robot.core.context import LEDGER_NAME, Robot
from storage import installation

_CONSULTED_FOR = timedelta(days=60)
_DIFFERS_EACH_TIME = re.compile(rb"(?m)^(?:Date|Message-ID): .*$|={15}\d+==")


class _Handled(msgspec.Struct, tag="handled", array_like=True):
    mail: str
    numbers: dict[str, list[int]]


class _Sent(msgspec.Struct, tag="sent", array_like=True):
    digest: str
    when: datetime
    relay_id: str


@dataclass(frozen=True)
class Ledger:
    numbers: Mapping[str, Mapping[str, Sequence[int]]]
    """By incoming mail, then by table."""
    _sent: Mapping[str, _Sent]

    def left(self, raw: bytes) -> tuple[datetime, str] | None:
        """Finds when a mail with this very reference and content left, and the relay's id for it."""
        found = self._sent.get(_digest(raw)) if self._sent else None
        return (found.when, found.relay_id) if found else None

    @property
    def times(self) -> list[datetime]:
        """Lists when each mail left."""
        return [each.when for each in self._sent.values()]

    def highest(self, table: str) -> int:
        return max((n for tables in self.numbers.values() for n in tables.get(table, ())), default=0)


def note_handled(robot: Robot, mail: str, numbers: dict[str, list[int]]) -> None:
    _append(robot.home, _Handled(mail, numbers))


def note_sent(robot: Robot, raw: bytes, relay_id: str) -> None:
    _append(robot.home, _Sent(_digest(raw), robot.now(), relay_id))


def before_the_restore(robot: Robot) -> Ledger:
    """Reads the ledger if the database was restored lately. Otherwise it has nothing to add."""
    restored = installation.get(robot.db).restored
    if restored is None or robot.now() > restored + _CONSULTED_FOR:
        return Ledger({}, {})
    return _read_once(robot.home, restored)


def read(home: Path) -> Ledger:
    decoder = msgspec.json.Decoder(_Handled | _Sent)
    numbers, sent = {}, {}
    with suppress(OSError), (home / LEDGER_NAME).open("rb") as lines:
        for line in lines:
            with suppress(msgspec.DecodeError):
                entry = decoder.decode(line)
                if isinstance(entry, _Sent):
                    sent[entry.digest] = entry
                else:
                    numbers[entry.mail] = entry.numbers
    return Ledger(numbers, sent)


@lru_cache(maxsize=1)
def _read_once(home: Path, _restored: datetime) -> Ledger:
    return read(home)


def _digest(raw: bytes) -> str:
    return hashlib.sha256(_DIFFERS_EACH_TIME.sub(b"", raw)).hexdigest()[:32]


def _append(home: Path, entry: _Handled | _Sent) -> None:
    with suppress(OSError), (home / LEDGER_NAME).open("ab") as file:
        file.write(msgspec.json.encode(entry) + b"\n")
