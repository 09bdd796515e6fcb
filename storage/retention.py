"""Deleting raw mail. The record of each mail, and the logs that it brought, stay."""

from collections.abc import Collection
from datetime import datetime

from storage.database import Database
from storage.screening import LEFT_OVER


def old_inbound(db: Database, before: datetime, limit: int) -> list[int]:
    """Lists old mail, but none still to be handled, or that a notice or an open request points to."""
    sql = f"""SELECT id FROM inbox_raw WHERE id IN (
                 SELECT id FROM inbox WHERE state = 'handled' AND arrived < ? AND NOT ({LEFT_OVER})
                 EXCEPT SELECT json_extract(subject, '$.name') FROM notices
                        WHERE urgency AND settled IS NULL AND json_extract(subject, '$.topic') = 'inbound'
                 EXCEPT SELECT value FROM corrections, json_each(mails) WHERE answered IS NULL)
             LIMIT ?"""
    return db.column(sql, before, limit)


def old_outbound(db: Database, before: datetime, limit: int) -> list[int]:
    """Lists old mail, but none still to be sent, or that a notice asks a manager to send again."""
    sql = """SELECT id FROM outbox_raw WHERE id IN (
                 SELECT id FROM outbox WHERE state NOT IN ('queued', 'withheld')
                        AND coalesce(sent, created) < ?
                 EXCEPT SELECT json_extract(subject, '$.name') FROM notices
                        WHERE urgency AND settled IS NULL AND json_extract(subject, '$.topic') = 'outbound')
             LIMIT ?"""
    return db.column(sql, before, limit)


def delete(db: Database, inbound: Collection[int], outbound: Collection[int]) -> None:
    """Deletes the mails' texts. Their bytes are overwritten, not merely freed."""
    db.execute("PRAGMA secure_delete = ON")
    with db.transaction():
        db.execute("DELETE FROM inbox_raw WHERE id IN (SELECT value FROM json_each(?))", list(inbound))
        db.execute("DELETE FROM outbox_raw WHERE id IN (SELECT value FROM json_each(?))", list(outbound))
