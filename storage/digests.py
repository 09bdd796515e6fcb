"""What each reader of a digest has been told."""

from datetime import datetime

from msgspec import Struct

from storage.database import Database


class Told(Struct, frozen=True):
    desk: str
    address: str
    sent: datetime | None = None
    notice: int = 0
    """The last notice that had been posted."""
    marks: tuple[str, ...] = ()
    """One for each state of things that was reported: a mark that is not among them is news."""
    pulse: str = ""
    """The day, and how far the database had got, when there was last nothing to say."""


def told(db: Database, desk: str, address: str) -> Told:
    sql = "SELECT * FROM digest_readers WHERE desk = ? AND address = ?"
    return db.row(Told, sql, desk, address) or Told(desk, address)


def remember(db: Database, told: Told) -> None:
    db.execute(
        """INSERT OR REPLACE INTO digest_readers (desk, address, sent, notice, marks, pulse)
           VALUES (?, ?, ?, ?, ?, ?)""",
        *(told.desk, told.address, told.sent, told.notice, list(told.marks), told.pulse),
    )


def pulse(db: Database) -> str:
    """Returns a text that changes whenever a digest may have something new to say.

    That is when a mail is handled or anything is submitted, decided, published or noticed.
    """
    sql = """SELECT (SELECT total(seq) FROM sqlite_sequence WHERE name NOT IN ('outbox', 'jobs'))
                    || ':' || (SELECT count(*) FROM inbox WHERE state = 'new')
                    || ':' || (SELECT count(*) FROM decisions WHERE undone_at IS NOT NULL)"""
    return str(db.value(sql))


def last_arrival(db: Database, contest: str) -> datetime | None:
    """Returns when a contest's latest log arrived, a station's or a listener's."""
    sql = """SELECT max(arrived) FROM (SELECT arrived FROM submissions WHERE contest = ?
                                       UNION ALL SELECT arrived FROM swl_submissions WHERE contest = ?)"""
    found = db.value(sql, contest, contest)
    return datetime.fromisoformat(found) if found else None
