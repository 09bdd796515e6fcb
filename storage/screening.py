"""Incoming mail that brought no log and answered nothing: what was let through, and what is left over."""

from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from storage.database import Database

_DESK = "CASE desk WHEN 'postmaster' THEN 'trofei' ELSE desk END"
LEFT_OVER = "screened != '' AND screened IN ('kept-radio', 'kept-other', 'kept-spam')"
"""The condition on `inbox` for what a manager has not yet cleared."""


class Screened(StrEnum):
    NO = ""
    PASSED_RADIO = "passed-radio"
    """From a new address and about amateur radio, within the day's total."""
    PASSED_OTHER = "passed-other"
    KEPT_RADIO = "kept-radio"
    """Left over, like the next two. They stand in the order in which they deserve a look."""
    KEPT_OTHER = "kept-other"
    KEPT_SPAM = "kept-spam"


class LeftOver(Struct, frozen=True):
    id: int
    desk: str
    arrived: datetime
    sender: str
    subject: str
    screened: Screened


def mark(db: Database, mail_id: int, screened: Screened) -> None:
    db.update("inbox", mail_id, screened=screened)


def of(db: Database, mail_id: int) -> Screened:
    return Screened(db.value("SELECT screened FROM inbox WHERE id = ?", mail_id) or "")


def passed(db: Database, desk: str, start: datetime, end: datetime) -> list[str]:
    """Gives the mark of each mail that arrived between those times and was let through."""
    sql = f"""SELECT screened FROM inbox WHERE screened != '' AND screened IN ('passed-radio', 'passed-other')
              AND arrived >= ? AND arrived < ? AND {_DESK} = ?"""
    return db.column(sql, start, end, desk)


def is_known(db: Database, address: str, *, but: int) -> bool:
    """Says whether an address is on file or in the roll, or has had more mail than a stranger gets.

    The answers to the incoming mail `but` are left aside.
    """
    sql = """SELECT 1 FROM addresses_on_file WHERE address = ?1
             UNION ALL SELECT 1 FROM member_addresses WHERE address = ?1
             UNION ALL SELECT 1 FROM outbox WHERE recipient = ?1 AND kind NOT IN ('help', 'status', 'form')
                   AND (kind != 'error-report' OR topic != '') AND state NOT IN ('withheld', 'dropped')
                   AND cause IS NOT ?2
             LIMIT 1"""
    return db.value(sql, address, but) is not None


def left_over(db: Database, desk: str, limit: int) -> list[LeftOver]:
    """Lists what is left over: the likeliest to be a person's first, and then the newest."""
    sql = f"""SELECT * FROM inbox WHERE {LEFT_OVER} AND {_DESK} = ?
              ORDER BY screened = 'kept-spam', screened = 'kept-other', id DESC LIMIT ?"""
    return db.rows(LeftOver, sql, desk, limit)


def totals(db: Database, desk: str) -> tuple[int, int, int]:
    """Counts what is left over and the marked spam among it, and gives the last one's number."""
    sql = f"""SELECT count(*), total(screened = 'kept-spam'), coalesce(max(id), 0) FROM inbox
              WHERE {LEFT_OVER} AND {_DESK} = ?"""
    count, spam, last = db.execute(sql, desk).fetchone()
    return count, int(spam), last


def clear(db: Database, desk: str, last: int) -> int:
    sql = f"UPDATE inbox SET screened = '' WHERE {LEFT_OVER} AND {_DESK} = ? AND id <= ?"
    return db.execute(sql, desk, last).rowcount
