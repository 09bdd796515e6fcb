"""The one outbox: every mail that the robot wrote, and whether it has left."""

from datetime import datetime
from enum import IntEnum, StrEnum

from msgspec import Struct

from storage.database import Database


class State(StrEnum):
    QUEUED = "queued"
    DEFERRED = "deferred"
    """Over its recipient's cap, but too important to drop: it is queued on the next day."""
    SENT = "sent"
    FAILED = "failed"
    BOUNCED = "bounced"
    EXPIRED = "expired"
    WITHHELD = "withheld"
    """Over what a sender may cause to other people: it leaves only if a manager says so."""
    DROPPED = "dropped"
    """It was withheld, and a manager gave it up."""


class Priority(IntEnum):
    """The lowest leaves first."""

    ANSWER = 0
    NOTICE = 1
    """Confirmations, prizes and digests."""
    BULK = 2


class Delay(StrEnum):
    """Why a queued mail has not left."""

    NONE = ""
    TURN = "turn"
    """The relay's `per_hour` or `per_day` is used up."""
    OUTAGE = "outage"
    """The relay cannot be reached."""
    ACCOUNT = "account"
    """The relay refuses the account, for now."""
    DOUBT = "doubt"
    """It was refused, and the cause may be the account."""
    OWN = "own"
    """Its recipient or its content was refused, for now."""


class Outbound(Struct, frozen=True):
    id: int
    key: str
    """Unique, so that doing anything twice sends once."""
    reference: str
    """Unguessable: `ARI-7K3M9QX2B4TD8FHW`. It is the local part of the Message-ID."""
    desk: str
    kind: str
    recipient: str
    subject: str
    language: str
    topic: str
    """Which handler takes a reply."""
    about: str
    """What that handler needs to know."""
    cause: int | None
    """The incoming mail that led to it."""
    created: datetime
    expires: datetime | None
    """If it has not left by then, it is no longer worth sending."""
    state: State
    attempts: int
    next_try: datetime
    failing_since: datetime | None
    sent: datetime | None
    """When it really left."""
    error: str
    priority: Priority = Priority.ANSWER
    delay: Delay = Delay.NONE
    relay_id: str = ""
    """The relay's name for it, in lower case. Some relays make it the local part of a new Message-ID."""

    def is_due(self, now: datetime) -> bool:
        return not self.attempts or self.next_try <= now


def add(db: Database, raw: bytes, *, created: datetime, **columns: object) -> int:
    with db.transaction():
        mail_id = db.insert("outbox", created=created, next_try=created, **columns)
        db.insert_with_blob("outbox_raw", "raw", raw, id=mail_id)
    return mail_id


def get(db: Database, mail_id: int) -> Outbound | None:
    return db.row(Outbound, "SELECT * FROM outbox WHERE id = ?", mail_id)


def by_key(db: Database, key: str) -> Outbound | None:
    return db.row(Outbound, "SELECT * FROM outbox WHERE key = ?", key)


def by_reference(db: Database, reference: str) -> Outbound | None:
    return db.row(Outbound, "SELECT * FROM outbox WHERE reference = ?", reference)


def by_relay_id(db: Database, relay_id: str) -> Outbound | None:
    return db.row(Outbound, "SELECT * FROM outbox WHERE relay_id = ? AND relay_id != ''", relay_id)


def sent_to(db: Database, recipient: str, since: datetime) -> list[Outbound]:
    """Lists the mail that has left for an address, the newest first."""
    sql = "SELECT * FROM outbox WHERE recipient = ? AND sent >= ? ORDER BY sent DESC, id DESC"
    return db.rows(Outbound, sql, recipient, since)


def on_topic(db: Database, topic: str, about: str) -> list[Outbound]:
    return db.rows(Outbound, "SELECT * FROM outbox WHERE topic = ? AND about = ? ORDER BY id", topic, about)


def caused_by(db: Database, inbound_id: int) -> list[Outbound]:
    return db.rows(Outbound, "SELECT * FROM outbox WHERE cause = ? ORDER BY id", inbound_id)


def raw(db: Database, mail_id: int) -> bytes | None:
    """None once the retention period has removed it."""
    data: bytes | None = db.value("SELECT raw FROM outbox_raw WHERE id = ?", mail_id)
    return data


def replace_raw(db: Database, mail_id: int, raw: bytes) -> None:
    with db.transaction():
        db.execute("DELETE FROM outbox_raw WHERE id = ?", mail_id)
        db.insert_with_blob("outbox_raw", "raw", raw, id=mail_id)


def answers_since(db: Database, recipient: str, since: datetime) -> list[str]:
    """The kinds of the mails to an address that incoming mail has caused."""
    sql = "SELECT kind FROM outbox WHERE recipient = ? AND created >= ? AND cause IS NOT NULL"
    return db.column(sql, recipient, since)


def defer(db: Database, key: str, until: datetime) -> None:
    """It counts as written at `until`, so against that day's cap."""
    db.execute("UPDATE outbox SET state = 'deferred', created = ?1, next_try = ?1 WHERE key = ?2", until, key)


def queue_deferred(db: Database, now: datetime) -> None:
    for mail_id in db.column("SELECT id FROM outbox WHERE state = 'deferred' AND next_try <= ?", now):
        db.update("outbox", mail_id, state=State.QUEUED)


def mark_bounced(db: Database, mail_id: int, reason: str) -> None:
    db.update("outbox", mail_id, state=State.BOUNCED, error=reason)
