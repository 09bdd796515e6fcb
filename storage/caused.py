"""Outgoing mail by the sender who caused it, and what was withheld because a sender caused too much."""

from datetime import datetime

from msgspec import Struct

from storage.database import Database

_DESK = "CASE outbox.desk WHEN 'postmaster' THEN 'trofei' ELSE outbox.desk END"
_JOINED = "outbox JOIN inbox ON inbox.id = cause"
_COUNTS = "outbox.state NOT IN ('withheld', 'dropped') AND created >= ?3"
_WITHHELD = f"outbox.state = 'withheld' AND {_DESK} = ?"


class Caused(Struct, frozen=True):
    recipient: str
    kind: str
    cause: int


class Withheld(Struct, frozen=True):
    id: int
    desk: str
    created: datetime
    sender: str
    """Of the mail that caused it."""
    recipient: str
    subject: str


def by_sender(db: Database, sender: str, in_hand: int, since: datetime) -> list[Caused]:
    """Lists the mail that a sender caused, oldest first. The inbox does not yet say who sent `in_hand`."""
    sql = f"""SELECT recipient, kind, cause FROM outbox INDEXED BY outbox_cause
              WHERE cause IN (SELECT id FROM inbox WHERE sender = ?1 UNION SELECT ?2) AND {_COUNTS}
              ORDER BY id"""
    return db.rows(Caused, sql, sender, in_hand, since)


def to_sender(db: Database, sender: str, in_hand: int, since: datetime) -> list[str]:
    """Gives the kinds of the mails that a sender has had because of their own, `in_hand` included."""
    sql = f"""SELECT kind FROM outbox INDEXED BY outbox_recipient CROSS JOIN inbox ON inbox.id = cause
              WHERE recipient = ?1 AND (sender = ?1 OR cause = ?2) AND {_COUNTS}"""
    return db.column(sql, sender, in_hand, since)


def by_others(db: Database, recipient: str, desk: str, since: datetime) -> list[str]:
    """Gives the kinds of a desk's mails to an address that other people caused."""
    sql = f"""SELECT kind FROM {_JOINED}
              WHERE recipient = ?1 AND sender != ?1 AND outbox.desk = ?2 AND {_COUNTS}"""
    return db.column(sql, recipient, desk, since)


def withheld(db: Database, desk: str, limit: int) -> list[Withheld]:
    """Lists what is withheld, one of each recipient first; of those, the ones that ever wrote to us."""
    sql = f"""SELECT outbox.id, outbox.desk, created, sender, recipient, outbox.subject FROM {_JOINED}
              WHERE {_WITHHELD}
              ORDER BY row_number() OVER (PARTITION BY recipient ORDER BY outbox.id DESC) > 1,
                       NOT EXISTS (SELECT 1 FROM inbox AS own WHERE own.sender = recipient), outbox.id DESC
              LIMIT ?"""
    return db.rows(Withheld, sql, desk, limit)


def totals(db: Database, desk: str) -> list[tuple[str, int, int]]:
    """Gives each sender, how many mails are withheld for it and the last one's number: the most first."""
    sql = f"""SELECT sender, count(*), max(outbox.id) FROM {_JOINED} WHERE {_WITHHELD}
              GROUP BY sender ORDER BY 2 DESC, 1"""
    return list(db.execute(sql, desk))


def release(db: Database, desk: str, sender: str, now: datetime) -> int:
    sql = f"""UPDATE outbox SET state = 'queued', next_try = ? WHERE {_WITHHELD} AND recipient != ''
              AND cause IN (SELECT id FROM inbox WHERE sender = ?) AND id IN (SELECT id FROM outbox_raw)"""
    return db.execute(sql, now, desk, sender).rowcount


def drop(db: Database, desk: str, last: int) -> int:
    sql = f"UPDATE outbox SET state = 'dropped' WHERE {_WITHHELD} AND id <= ?"
    return db.execute(sql, desk, last).rowcount
