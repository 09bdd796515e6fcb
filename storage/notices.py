"""What the managers are to be told: news, and things that wait for a decision."""

from collections.abc import Sequence
from datetime import datetime
from enum import IntEnum, StrEnum

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from rules.findings import Finding
from storage.database import Database


class Urgency(IntEnum):
    NEWS = 0
    """It is told once."""
    WAITS = 1
    """It stays in every digest until it is settled, or a manager takes it off the list."""
    BLOCKS = 2
    """It holds up the results, so only a decision settles it."""
    ALARM = 3
    """It is mailed at once, and stays until the trouble is over."""


class Topic(StrEnum):
    """What kind of thing a notice is about."""

    ROBOT = "robot"
    """The installation: its relay, a mailbox, its clock, a rulebook, a task."""
    INBOUND = "inbound"
    OUTBOUND = "outbound"
    ADDRESS = "address"
    HOLD = "hold"
    DECISION = "decision"
    CONFIRMATION = "confirmation"
    EVENT = "event"
    """A contest or a season."""
    RECEIPT = "receipt"
    MEMBER = "member"
    CORRECTION = "correction"
    PRIZE = "prize"
    APPLICATION = "application"
    ACTIVATOR_LOG = "activator-log"
    SASC = "sasc"
    SASC_REQUEST = "sasc-request"
    REGISTRATION = "registration"
    TEAM = "team"
    OUTING = "outing"
    PICTURE = "picture"


class Subject(Struct, frozen=True):
    topic: Topic
    name: int | str = ""
    """Its number, id, code or address."""


class Blank(Struct, frozen=True):
    """A value that the manager must give, such as an ADDRESS."""

    name: str


Value = int | str | bool | Blank


class Action(Struct, frozen=True, omit_defaults=True):
    """A call of an operation that settles a notice, or shows more of it."""

    operation: str
    arguments: tuple[Value, ...] = ()
    options: dict[str, Value] = {}

    @property
    def line(self) -> str:
        """Writes it as a command, without the leading `ari-robot`."""
        words = self.operation.split(".")
        words += ('"TEXT"' if value == Blank("TEXT") else _word(value) for value in self.arguments)
        for name, value in self.options.items():
            words += [f"--{name.replace('_', '-')}", *([] if value is True else [_word(value)])]
        return " ".join(words)


def _word(value: Value) -> str:
    return value.name if isinstance(value, Blank) else f'"{value}"' if " " in str(value) else str(value)


class Notice(Struct, frozen=True):
    id: int
    key: str
    """Unique, so that finding a trouble twice tells it once."""
    desk: str
    scope: str
    """The contest that it concerns, if any: its organisers are told too."""
    catalogue: str
    finding: Finding
    commands: tuple[str, ...]
    """The line of each action."""
    waits: bool
    """It is more than news."""
    posted: datetime
    settled: datetime | None
    subject: Subject = Subject(Topic.ROBOT)
    urgency: Urgency = Urgency.WAITS
    actions: tuple[Action, ...] = ()


def add(
    db: Database,
    key: str,
    *,
    desk: str,
    scope: str,
    subject: Subject,
    urgency: Urgency,
    catalogue: str,
    finding: Finding,
    actions: Sequence[Action],
    now: datetime,
) -> None:
    """Stores a notice. One with the same key is left as it is, even if it has been settled."""
    db.execute(
        """INSERT INTO notices (key, desk, scope, subject, urgency, catalogue, finding, actions, posted)
           VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (key) DO NOTHING""",
        *(key, desk, scope, subject, urgency, catalogue, finding, list(actions), now),
    )


def reword(db: Database, key: str, finding: Finding, actions: Sequence[Action]) -> None:
    db.execute("UPDATE notices SET finding = ?, actions = ? WHERE key = ?", finding, list(actions), key)


def settle(db: Database, key: str, now: datetime) -> None:
    db.execute("UPDATE notices SET settled = ? WHERE key = ? AND settled IS NULL", now, key)


def clear(db: Database, key: str) -> None:
    db.execute("DELETE FROM notices WHERE key = ?", key)


def get(db: Database, notice_id: int) -> Notice | None:
    return next(iter(_where(db, "id = ?", notice_id)), None)


def by_key(db: Database, key: str) -> Notice | None:
    return next(iter(_where(db, "key = ?", key)), None)


def keys_under(db: Database, prefix: str) -> list[str]:
    return db.column("SELECT key FROM notices WHERE instr(key, ?) = 1", prefix)


def last_number(db: Database) -> int:
    return int(db.value("SELECT coalesce(max(id), 0) FROM notices"))


def waiting(db: Database) -> list[Notice]:
    return _where(db, "urgency AND settled IS NULL")


def unsettled_under(db: Database, prefix: str) -> list[Notice]:
    """Lists those whose key starts so, news included."""
    return _where(db, "instr(key, ?) = 1 AND settled IS NULL", prefix)


def news_after(db: Database, notice_id: int) -> list[Notice]:
    return _where(db, "NOT urgency AND id > ?", notice_id)


def _where(db: Database, condition: str, *parameters: object) -> list[Notice]:
    sql = f"SELECT *, urgency > 0 AS waits FROM notices WHERE {condition} ORDER BY id"
    found = (
        msgspec.convert(row | {"commands": ()}, Notice, strict=False)
        for row in db.rows(dict, sql, *parameters)
    )
    return [replace(each, commands=tuple(action.line for action in each.actions)) for each in found]
