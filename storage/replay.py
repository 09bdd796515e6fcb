"""The outbox while a restored robot lives through the time since its backup again."""

from collections.abc import Iterable
from datetime import datetime

from storage.database import Database
from storage.outbox import Outbound, State


def last_written(db: Database, before: datetime) -> datetime | None:
    """Gives the time of the newest outgoing mail that was written before an instant."""
    newest = db.row(Outbound, "SELECT * FROM outbox WHERE created < ? ORDER BY created DESC LIMIT 1", before)
    return newest.created if newest else None


def queued(db: Database) -> list[Outbound]:
    return db.rows(Outbound, "SELECT * FROM outbox WHERE state = 'queued'")


def count_as_sent(db: Database, mails: Iterable[Outbound]) -> None:
    """Records that those of these mails that are queued left as soon as they were written."""
    with db.transaction():
        for mail in mails:
            if mail.state == State.QUEUED:
                db.update("outbox", mail.id, state=State.SENT, sent=mail.created)


def queue_again(db: Database, mails: Iterable[Outbound]) -> None:
    """Takes `count_as_sent` back."""
    with db.transaction():
        for mail in mails:
            db.update("outbox", mail.id, state=mail.state, sent=mail.sent)
