"""The one inbox: every mail as it came, and what became of it."""

from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from storage.database import Database

_HEAD_BYTES = 64 * 1024


class State(StrEnum):
    NEW = "new"
    HANDLED = "handled"
    SET_ASIDE = "set-aside"
    HELD = "held"


class Inbound(Struct, frozen=True):
    id: int
    desk: str
    """`trofei`, `awards`, `scarpon` or `postmaster`."""
    way: str
    envelope_sender: str | None
    """Empty for the null sender; None when the way in does not tell."""
    arrived: datetime
    size: int
    state: State
    outcome: str
    attempts: int
    replays: int
    sender: str
    subject: str
    message_id: str


def add(
    db: Database, raw: bytes, *, desk: str, way: str, envelope_sender: str | None, arrived: datetime
) -> int:
    with db.transaction():
        mail_id = db.insert(
            "inbox", desk=desk, way=way, envelope_sender=envelope_sender, arrived=arrived, size=len(raw)
        )
        db.insert_with_blob("inbox_raw", "raw", raw, id=mail_id)
    return mail_id


def get(db: Database, mail_id: int) -> Inbound | None:
    return db.row(Inbound, "SELECT * FROM inbox WHERE id = ?", mail_id)


def raw(db: Database, mail_id: int) -> bytes | None:
    """None once the retention period has removed it."""
    data: bytes | None = db.value("SELECT raw FROM inbox_raw WHERE id = ?", mail_id)
    return data


def head(db: Database, mail_id: int) -> bytes:
    """Gives enough of a mail to hold its header, without loading the rest."""
    return db.blob_start("inbox_raw", "raw", mail_id, _HEAD_BYTES)


def next_new(db: Database) -> Inbound | None:
    """Finds the oldest mail that waits. It need not be the next to be handled: senders take turns."""
    return db.row(Inbound, "SELECT * FROM inbox WHERE state = 'new' ORDER BY arrived, id LIMIT 1")


def all_new(db: Database, *, after: int = 0) -> list[Inbound]:
    """Lists the mails that wait, of those numbered above `after`."""
    return db.rows(Inbound, "SELECT * FROM inbox WHERE state = 'new' AND id > ? ORDER BY arrived, id", after)


def new_tally(db: Database) -> tuple[int, int]:
    """Gives how many mails wait and the sum of their numbers, to tell cheaply whether they have changed."""
    [(count, total)] = db.execute("SELECT count(*), coalesce(sum(id), 0) FROM inbox WHERE state = 'new'")
    return count, total


def not_taken(db: Database, desk: str, start: datetime, end: datetime) -> list[Inbound]:
    """Lists a desk's mail of that time that is held or set aside, and still waits for a manager."""
    sql = """SELECT * FROM inbox WHERE state IN ('held', 'set-aside') AND desk = ? AND arrived BETWEEN ? AND ?
             AND EXISTS (SELECT 1 FROM notices WHERE key = 'inbound:' || inbox.id AND settled IS NULL)
             ORDER BY id"""
    return db.rows(Inbound, sql, desk, start, end)


def count_held(db: Database, sender: str) -> int:
    return int(db.value("SELECT count(*) FROM inbox WHERE state = 'held' AND sender = ?", sender))


def set_attempts(db: Database, mail_id: int, attempts: int) -> None:
    db.update("inbox", mail_id, attempts=attempts)


def describe(db: Database, mail_id: int, *, sender: str, subject: str, message_id: str) -> None:
    db.update("inbox", mail_id, sender=sender, subject=subject, message_id=message_id)


def twin(db: Database, mail_id: int, fingerprint: str) -> int | None:
    """The other mail with this fingerprint that has been handled, if any."""
    found: int | None = db.value(
        "SELECT id FROM inbox WHERE fingerprint = ? AND id != ?", fingerprint, mail_id
    )
    return found


def finish(db: Database, mail_id: int, state: State, outcome: str, fingerprint: str | None = None) -> None:
    db.update("inbox", mail_id, state=state, outcome=outcome, fingerprint=fingerprint)


def with_outcome(db: Database, desk: str, outcome: str) -> list[int]:
    """The handled mails that ended so, and whose text is still kept."""
    sql = (
        "SELECT id FROM inbox JOIN inbox_raw USING (id) WHERE state = 'handled' AND desk = ? AND outcome = ?"
    )
    return db.column(sql, desk, outcome)


def replay(db: Database, mail_id: int) -> None:
    db.execute("UPDATE inbox SET state = 'new', attempts = 0, replays = replays + 1 WHERE id = ?", mail_id)
