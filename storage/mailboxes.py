"""How far each IMAP mailbox has been read. Two robots may read one at the same time."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from storage.database import Database


class Mailbox(Struct, frozen=True):
    id: int
    name: str
    uidvalidity: int | None
    """None before the first connection."""
    last_uid: int
    """Every mail up to this one is stored, is wanted, or was too old."""
    polled: datetime | None
    """The last time that it was read to the end."""
    error: str
    """Why the last attempt failed; empty if it did not."""


def get(db: Database, name: str) -> Mailbox | None:
    return db.row(Mailbox, "SELECT * FROM mailboxes WHERE name = ?", name)


def ensure(db: Database, name: str) -> Mailbox:
    while (mailbox := get(db, name)) is None:
        db.execute("INSERT INTO mailboxes (name) VALUES (?) ON CONFLICT DO NOTHING", name)
    return mailbox


def advance(db: Database, known: Mailbox, uidvalidity: int, last_uid: int, uids: Sequence[int]) -> None:
    """Notes mail to fetch, unless another robot has looked since `known` was read."""
    with db.transaction():
        current = ensure(db, known.name)
        if (current.uidvalidity, current.last_uid) != (known.uidvalidity, known.last_uid):
            return
        if uidvalidity != known.uidvalidity:
            db.execute("DELETE FROM mailbox_uids WHERE mailbox = ?", known.id)
        db.update("mailboxes", known.id, uidvalidity=uidvalidity, last_uid=last_uid)
        db.execute_many(
            "INSERT INTO mailbox_uids (mailbox, uid) VALUES (?, ?)", [(known.id, u) for u in uids]
        )


def wanted(db: Database, mailbox: Mailbox) -> list[int]:
    """Lists the UIDs still to fetch.

    One that the server fails to hand over goes last, so that it holds up no other.
    """
    sql = "SELECT uid FROM mailbox_uids WHERE mailbox = ? AND NOT stored ORDER BY failures, uid"
    return db.column(sql, mailbox.id)


def claim(db: Database, mailbox: Mailbox, uid: int) -> bool:
    """Marks a UID as stored.

    Call it in the transaction that stores the mail. False if another robot has stored it.
    """
    sql = """UPDATE mailbox_uids SET stored = 1 WHERE mailbox = ?1 AND uid = ?2 AND NOT stored
             AND (SELECT uidvalidity FROM mailboxes WHERE id = ?1) = ?3"""
    return db.execute(sql, mailbox.id, uid, mailbox.uidvalidity).rowcount > 0


def count_failure(db: Database, mailbox: Mailbox, uid: int) -> None:
    db.execute(
        "UPDATE mailbox_uids SET failures = failures + 1 WHERE mailbox = ? AND uid = ?", mailbox.id, uid
    )


def stored(db: Database, mailbox: Mailbox) -> list[int]:
    return db.column("SELECT uid FROM mailbox_uids WHERE mailbox = ? AND stored ORDER BY uid", mailbox.id)


def forget(db: Database, mailbox: Mailbox, uids: Sequence[int]) -> None:
    sql = """DELETE FROM mailbox_uids WHERE mailbox = ?1 AND uid = ?2
             AND (SELECT uidvalidity FROM mailboxes WHERE id = ?1) = ?3"""
    db.execute_many(sql, [(mailbox.id, uid, mailbox.uidvalidity) for uid in uids])


def mark_polled(db: Database, mailbox: Mailbox, now: datetime) -> None:
    db.update("mailboxes", mailbox.id, polled=now, error="")


def mark_failed(db: Database, mailbox: Mailbox, error: str) -> None:
    db.update("mailboxes", mailbox.id, error=error)


def others(db: Database, names: Sequence[str]) -> list[Mailbox]:
    """Lists the mailboxes that were read once and are not among `names`."""
    return [row for row in db.rows(Mailbox, "SELECT * FROM mailboxes") if row.name not in names]
