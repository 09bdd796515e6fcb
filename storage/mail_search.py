"""Looking through the inbox and the outbox, for a manager."""

from collections.abc import Collection

from storage.database import Database
from storage.inbox import Inbound
from storage.outbox import Outbound


def newest_inbound(db: Database, state: str | None, desk: str | None, limit: int) -> list[Inbound]:
    """Lists the latest incoming mail, oldest first."""
    sql = """SELECT * FROM inbox WHERE state = coalesce(?, state) AND desk = coalesce(?, desk)
             ORDER BY arrived DESC, id DESC LIMIT ?"""
    return db.rows(Inbound, sql, state, desk, limit)[::-1]


def newest_outbound(db: Database, state: str | None, desk: str | None, limit: int) -> list[Outbound]:
    """Lists the latest outgoing mail, oldest first."""
    sql = """SELECT * FROM outbox WHERE state = coalesce(?, state) AND desk = coalesce(?, desk)
             ORDER BY id DESC LIMIT ?"""
    return db.rows(Outbound, sql, state, desk, limit)[::-1]


def inbound_mentioning(db: Database, text: str) -> set[int]:
    sql = "SELECT id, sender, coalesce(envelope_sender, ''), subject, outcome, message_id FROM inbox"
    return _mentioning(db, sql, text)


def outbound_mentioning(db: Database, text: str) -> set[int]:
    return _mentioning(db, "SELECT id, recipient, subject, reference FROM outbox", text)


def _mentioning(db: Database, sql: str, text: str) -> set[int]:
    """Finds the rows that have a text in any letter case. SQLite's LIKE knows that of ASCII alone."""
    wanted = text.casefold()
    return {row_id for row_id, *fields in db.execute(sql) if wanted in "\n".join(fields).casefold()}


def undescribed(db: Database) -> list[int]:
    """Lists the mails that have not been opened, so that only their raw text says who sent them."""
    return db.column("SELECT id FROM inbox WHERE state != 'handled' AND sender = '' ORDER BY id")


def with_log_of(db: Database, station: str) -> set[int]:
    sql = """SELECT inbound FROM submissions WHERE station = ?1 AND inbound IS NOT NULL
             UNION SELECT inbound FROM swl_submissions WHERE station = ?1"""
    return set(db.column(sql, station))


def addresses_of(db: Database, station: str) -> list[str]:
    return db.column("SELECT DISTINCT address FROM addresses_on_file WHERE station = ?", station)


def inbound_from(db: Database, addresses: Collection[str]) -> set[int]:
    sql = "SELECT id FROM inbox WHERE sender IN (SELECT value FROM json_each(?))"
    return set(db.column(sql, list(addresses)))


def outbound_to(db: Database, addresses: Collection[str]) -> set[int]:
    sql = "SELECT id FROM outbox WHERE recipient IN (SELECT value FROM json_each(?))"
    return set(db.column(sql, list(addresses)))


def inbound_head(db: Database, mail_id: int) -> bytes:
    """Gives enough of the raw mail to hold its header."""
    return bytes(db.value("SELECT substr(raw, 1, 65536) FROM inbox_raw WHERE id = ?", mail_id) or b"")


def move_to_desk(db: Database, mail_id: int, desk: str) -> None:
    db.update("inbox", mail_id, desk=desk)
