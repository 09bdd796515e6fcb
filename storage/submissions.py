"""Every Trofei log that was ever submitted."""

from collections.abc import Collection, Sequence
from contextlib import closing

from rules.trofei.entries import Submission
from storage.database import Database

HOLD_KIND = "trofei-log"
IMPORT_HOLD_KIND = "trofei-import"
_SELECT = f"""SELECT submissions.*, holds.state AS hold FROM submissions
              LEFT JOIN holds ON holds.kind IN ('{HOLD_KIND}', '{IMPORT_HOLD_KIND}')
                             AND holds.item = submissions.id"""
TIER_BY_STATUS = """WHEN status = 'rejected' AND instr(reasons, '"qso-dates"') THEN 1
    WHEN status = 'rejected' THEN 2
    WHEN status = 'control' AND (NOT instr(reasons, '"requested"') OR instr(reasons, '"late"')) THEN 3
    ELSE 4 END"""
"""The end of a CASE that is `tier` in rules/trofei/entries.py."""
_TIER = f"CASE WHEN origin = 'check-only' THEN 0 {TIER_BY_STATUS}"
"""The expression of the index `submissions_best`."""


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


def leading(
    db: Database, contest: str, station: str, band: str | None, decided: Collection[int], also: Sequence[int]
) -> list[Submission]:
    """Is `of_station` without the versions that cannot be in force, in a time that does not grow with them.

    It reads down from the band's best, and from the station's newest, to the first that surely counts: one
    that is not held, not amended and not among the `decided` receipts.
    """
    select = """SELECT id, NOT EXISTS (SELECT 1 FROM submissions WHERE amends = s.id) AND NOT EXISTS (
                    SELECT 1 FROM holds WHERE kind = ? AND item = s.id AND state != 'released')
                    AND origin != 'check-only' FROM submissions AS s"""
    where = "WHERE NOT inert AND contest = ? AND station = ?"
    best = f"INDEXED BY submissions_best {where} AND band IS ? ORDER BY {_TIER} DESC, arrived DESC, id DESC"
    newest = f"INDEXED BY submissions_newest {where} ORDER BY id DESC"
    wanted = list(also)
    for walk, more in ((best, [band]), (newest, [])):
        with closing(db.execute(f"{select} {walk}", HOLD_KIND, contest, station, *more)) as rows:
            for receipt, counts in rows:
                wanted.append(receipt)
                if counts and receipt not in decided:
                    break
    sql = f"""WITH RECURSIVE wanted (id) AS (
                  SELECT submissions.id FROM json_each(?) CROSS JOIN submissions ON submissions.id = value
                  WHERE station = ?
                  UNION SELECT value FROM json_each(?)
                  UNION SELECT submissions.id FROM submissions JOIN wanted ON amends = wanted.id)
              {_SELECT} WHERE submissions.id IN wanted ORDER BY submissions.id"""
    return db.rows(Submission, sql, list(decided), station, wanted)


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
