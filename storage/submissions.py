"""Every Trofei log that was ever submitted."""

from collections.abc import Sequence

from rules.trofei.entries import Submission
from storage.database import Database

HOLD_KIND = "trofei-log"
IMPORT_HOLD_KIND = "trofei-import"
_SELECT = f"""SELECT submissions.*, holds.state AS hold FROM submissions
              LEFT JOIN holds ON holds.kind IN ('{HOLD_KIND}', '{IMPORT_HOLD_KIND}')
                             AND holds.item = submissions.id"""


def add(db: Database, **columns: object) -> Submission:
    return get(db, db.insert("submissions", **columns))


def find(db: Database, receipt: int) -> Submission | None:
    return db.row(Submission, f"{_SELECT} WHERE submissions.id = ?", receipt)


def get(db: Database, receipt: int) -> Submission:
    """Returns a submission whose number the robot itself stored, or raises LookupError."""
    submission = find(db, receipt)
    if submission is None:
        raise LookupError(f"no submission {receipt}")
    return submission


def make_inert(db: Database, receipt: int) -> None:
    db.update("submissions", receipt, inert=True)


def of_contest(db: Database, contest: str) -> list[Submission]:
    return db.rows(Submission, f"{_SELECT} WHERE contest = ? ORDER BY submissions.id", contest)


def of_station(db: Database, contest: str, station: str, also: Sequence[int] = ()) -> list[Submission]:
    """Lists a station's submissions and those numbered in `also`, with all their amendments."""
    sql = f"""WITH RECURSIVE wanted (id) AS (
                  SELECT id FROM submissions WHERE contest = ? AND station = ?
                  UNION SELECT value FROM json_each(?)
                  UNION SELECT submissions.id FROM submissions JOIN wanted ON amends = wanted.id)
              {_SELECT} WHERE submissions.id IN wanted ORDER BY submissions.id"""
    return db.rows(Submission, sql, contest, station, list(also))


def last_version(db: Database, receipt: int) -> Submission:
    """Returns the submission after all the amendments made to it."""
    while child := db.value("SELECT max(id) FROM submissions WHERE amends = ?", receipt):
        receipt = child
    return get(db, receipt)


def from_sender(db: Database, sender: str) -> list[Submission]:
    return db.rows(Submission, f"{_SELECT} WHERE submissions.sender = ? ORDER BY submissions.id", sender)


def contests(db: Database) -> list[str]:
    """Lists the contests for which anything was submitted, oldest first."""
    return db.column("SELECT DISTINCT contest FROM submissions WHERE contest IS NOT NULL ORDER BY contest")
