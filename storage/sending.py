"""The outbox as a queue: what is due, and what became of each attempt."""

from datetime import datetime, timedelta

from storage.database import Database
from storage.outbox import Outbound, State

LONGEST_WAIT = timedelta(hours=1)
OUTAGE_NOTICE = "relay"
"""The key of the notice that stands while no mail can leave."""


def next_due(db: Database, now: datetime, after: int = 0) -> Outbound | None:
    """A retry further off than the longest wait was planned before the clock was put back: it is due."""
    sql = """SELECT * FROM outbox WHERE id = (
                 SELECT min(id) FROM outbox INDEXED BY outbox_state
                 WHERE state = 'queued' AND id > ? AND (attempts = 0 OR next_try <= ? OR next_try > ?))"""
    return db.row(Outbound, sql, after, now, now + LONGEST_WAIT)


def mark_sent(db: Database, mail_id: int, when: datetime) -> None:
    """A bounce can overtake this, and then stands."""
    sql = "UPDATE outbox SET state = ?, error = '' WHERE id = ? AND state = 'queued'"
    with db.transaction():
        db.execute(sql, State.SENT, mail_id)
        db.update("outbox", mail_id, sent=when)


def postpone(db: Database, mail: Outbound, *, since: datetime, until: datetime, error: str) -> None:
    db.update("outbox", mail.id, attempts=mail.attempts + 1, failing_since=since, next_try=until, error=error)


def mark_failed(db: Database, mail: Outbound, error: str) -> None:
    db.update("outbox", mail.id, state=State.FAILED, attempts=mail.attempts + 1, error=error)


def mark_expired(db: Database, mail: Outbound) -> None:
    db.update("outbox", mail.id, state=State.EXPIRED)


def hasten(db: Database, now: datetime) -> None:
    db.execute("UPDATE outbox SET next_try = ?1 WHERE state = 'queued' AND next_try > ?1", now)


def in_outage(db: Database) -> bool:
    return db.value("SELECT 1 FROM notices WHERE key = ?", OUTAGE_NOTICE) is not None
