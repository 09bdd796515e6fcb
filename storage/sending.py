"""The outbox as a queue: what is due, and what became of each attempt."""

from collections.abc import Collection, Mapping
from datetime import datetime, timedelta

from storage.database import Database
from storage.outbox import Delay, Outbound, Priority, State

LONGEST_WAIT = timedelta(hours=1)
OUTAGE_NOTICE = "relay"
"""The key of the notice that stands while no mail can leave. With `:DESK` after it, none of that desk's."""
_OF_DESKS = "desk IN (SELECT value FROM json_each(?))"
_NOT_SENT_AGAIN = """NOT EXISTS (SELECT 1 FROM outbox AS copy
    WHERE copy.key > 'resend:' || outbox.id || ':' AND copy.key < 'resend:' || outbox.id || ';')"""
_NOT_WRITTEN_AGAIN = """NOT EXISTS (SELECT 1 FROM outbox AS later WHERE later.id > outbox.id AND
    (later.topic, later.about, later.kind, later.recipient)
    = (outbox.topic, outbox.about, outbox.kind, outbox.recipient))"""
_OPEN_NOTICE = "FROM notices WHERE key = 'outbound:' || outbox.id AND settled IS NULL"


def next_due(
    db: Database,
    now: datetime,
    after: int = 0,
    *,
    but: Collection[int] = (),
    stopped_at: Mapping[str, int] | None = None,
) -> Outbound | None:
    """Finds the most urgent mail that may be tried now, the oldest first.

    `stopped_at` has, by desk, the first priority to leave out. A retry further off than the longest
    wait was planned before the clock was put back: it is due.
    """
    sql = """SELECT * FROM outbox INDEXED BY outbox_turn
             WHERE state = 'queued' AND id > ? AND (attempts = 0 OR next_try <= ? OR next_try > ?)
             AND id NOT IN (SELECT value FROM json_each(?))
             AND priority < coalesce(json_extract(?, '$.' || desk), priority + 1)
             ORDER BY priority, id LIMIT 1"""
    return db.row(Outbound, sql, after, now, now + LONGEST_WAIT, list(but), dict(stopped_at or {}))


def queued(db: Database, desks: Collection[str], delay: Delay | None = None) -> list[Outbound]:
    """Lists those desks' mail in the order in which it will leave."""
    sql = f"""SELECT * FROM outbox INDEXED BY outbox_turn
              WHERE state = 'queued' AND {_OF_DESKS} AND delay = coalesce(?, delay) ORDER BY priority, id"""
    return db.rows(Outbound, sql, list(desks), delay)


def count_sent(db: Database, desks: Collection[str], after: datetime, until: datetime) -> int:
    sql = f"SELECT count(*) FROM outbox WHERE sent > ? AND sent <= ? AND {_OF_DESKS}"
    return int(db.value(sql, after, until, list(desks)))


def times_sent(db: Database, desks: Collection[str], after: datetime, until: datetime) -> list[datetime]:
    sql = f"SELECT sent FROM outbox WHERE sent > ? AND sent <= ? AND {_OF_DESKS} ORDER BY sent"
    return [datetime.fromisoformat(sent) for sent in db.column(sql, after, until, list(desks))]


def mark_sent(db: Database, mail_id: int, when: datetime, relay_id: str = "") -> None:
    """Records that a mail left. A bounce can overtake this, and then stands."""
    sql = "UPDATE outbox SET state = ?, error = '', delay = '' WHERE id = ? AND state = 'queued'"
    with db.transaction():
        db.execute(sql, State.SENT, mail_id)
        db.update("outbox", mail_id, sent=when, relay_id=relay_id)


def postpone(
    db: Database, mail: Outbound, *, since: datetime, until: datetime, error: str, delay: Delay = Delay.OWN
) -> None:
    attempts = mail.attempts + 1
    db.update(
        "outbox", mail.id, attempts=attempts, failing_since=since, next_try=until, error=error, delay=delay
    )


def set_delay(db: Database, mail_id: int, delay: Delay) -> None:
    db.update("outbox", mail_id, delay=delay)


def wait_for_turn(db: Database, desks: Collection[str], priority: Priority) -> None:
    """Marks those desks' mail, from this priority down, as held back by the robot's own pace."""
    where = f"state = 'queued' AND {_OF_DESKS} AND priority >= ? AND delay IN ('', 'outage')"
    if db.value(f"SELECT 1 FROM outbox INDEXED BY outbox_turn WHERE {where} LIMIT 1", list(desks), priority):
        with db.transaction():
            db.execute(f"UPDATE outbox SET delay = 'turn' WHERE {where}", list(desks), priority)
            excuse(db, desks, priority)


def excuse(db: Database, desks: Collection[str], priority: Priority = Priority.ANSWER) -> None:
    """Stops the time that runs against mail which waits through no fault of its own.

    Of bulk mail only a check report keeps its `expires`. Like the other mail that does, it names a
    last day, and its job writes it again.
    """
    sql = f"""UPDATE outbox SET failing_since = NULL,
                  expires = CASE WHEN priority < ? OR topic = 'trofei.check-report' THEN expires END
              WHERE state = 'queued' AND {_OF_DESKS} AND priority >= ?"""
    db.execute(sql, Priority.BULK, list(desks), priority)


def mark_failed(db: Database, mail: Outbound, error: str) -> None:
    db.update("outbox", mail.id, state=State.FAILED, attempts=mail.attempts + 1, error=error)


def mark_expired(db: Database, mail: Outbound) -> None:
    db.update("outbox", mail.id, state=State.EXPIRED)


def expired(db: Database, topic: str) -> list[Outbound]:
    return db.rows(Outbound, "SELECT * FROM outbox WHERE state = 'expired' AND topic = ? ORDER BY id", topic)


def renew(db: Database, mail_id: int, expires: datetime) -> None:
    """Puts an expired mail back in its place in the queue, with the attempts that it has had."""
    db.update("outbox", mail_id, state=State.QUEUED, expires=expires)


def last_sent(db: Database, topic: str, about_starts: str, *, before: datetime | None) -> datetime | None:
    sql = """SELECT max(sent) FROM outbox
             WHERE topic = ?1 AND about BETWEEN ?2 AND ?2 || '~' AND (?3 IS NULL OR sent < ?3)"""
    sent = db.value(sql, topic, about_starts, before)
    return datetime.fromisoformat(sent) if sent else None


def hasten(db: Database, now: datetime, desks: Collection[str] | None = None) -> None:
    """Makes due now all queued mail or, with `desks`, that of theirs which waits for the relay."""
    sql = "UPDATE outbox SET next_try = ?1 WHERE state = 'queued' AND next_try > ?1"
    if desks is None:
        db.execute(sql, now)
    else:
        db.execute(f"{sql} AND delay != 'own' AND {_OF_DESKS}", now, list(desks))


def in_outage(db: Database) -> bool:
    sql = "SELECT 1 FROM notices WHERE key = ?1 OR key GLOB ?1 || ':*'"
    return db.value(sql, OUTAGE_NOTICE) is not None


def failed(db: Database) -> list[Outbound]:
    """Lists the mail that failed, whose text is still kept and of which no copy was made."""
    sql = f"""SELECT * FROM outbox WHERE state = 'failed' AND recipient != '' AND {_NOT_SENT_AGAIN}
              AND id IN (SELECT id FROM outbox_raw) ORDER BY id"""
    return db.rows(Outbound, sql)


def failed_in_doubt(db: Database, desk: str) -> list[Outbound]:
    """Lists a desk's mail that failed with no other taken since, and that nobody has dealt with."""
    sql = f"""SELECT * FROM outbox WHERE state = 'failed' AND delay = 'doubt' AND desk = ?1
              AND (SELECT posted {_OPEN_NOTICE})
                  >= (SELECT coalesce(max(sent), '') FROM outbox WHERE desk = ?1)
              AND {_NOT_SENT_AGAIN} AND (about = '' OR {_NOT_WRITTEN_AGAIN})
              AND id IN (SELECT id FROM outbox_raw) ORDER BY id"""
    return db.rows(Outbound, sql, desk)


def queue_again(db: Database, mail_id: int, now: datetime) -> None:
    fresh = {"attempts": 0, "failing_since": None, "error": "", "delay": Delay.NONE}
    db.update("outbox", mail_id, state=State.QUEUED, next_try=now, **fresh)


def stuck(db: Database, kind: str, topic: str, about_starts: str) -> list[Outbound]:
    """Lists mail that is queued or expired, or that failed and still waits for a manager.

    A failed one no longer counts once a later mail about the same thing has been written to its recipient.
    """
    sql = f"""SELECT * FROM outbox WHERE kind = ? AND topic = ? AND instr(about, ?) = 1
              AND (state IN ('queued', 'expired')
                   OR state = 'failed' AND EXISTS (SELECT 1 {_OPEN_NOTICE}) AND {_NOT_WRITTEN_AGAIN})
              ORDER BY id"""
    return db.rows(Outbound, sql, kind, topic, about_starts)
