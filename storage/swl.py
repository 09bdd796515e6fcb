"""Every listener's log that was ever submitted."""

from collections.abc import Collection
from contextlib import closing
from datetime import datetime
from typing import Any

from msgspec import Struct
from msgspec.structs import asdict

from rules.trofei.entries import Origin, Submission
from rules.trofei.intake import Status
from rules.trofei.swl import CATEGORY
from storage.database import Database
from storage.submissions import TIER_BY_STATUS

HOLD_KIND = "swl-log"
_SELECT = f"""SELECT s.*, holds.state AS hold FROM swl_submissions AS s
              LEFT JOIN holds ON holds.kind = '{HOLD_KIND}' AND holds.item = s.id"""


class _Row(Struct):
    id: int
    inbound: int | None
    sender: str
    arrived: datetime
    file: int
    file_name: str
    amends: int | None
    contest: str | None
    station: str
    locator: str
    band: str | None
    status: Status
    reasons: tuple[str, ...]
    qsos: int
    score: int
    inert: bool
    hold: str | None


def _where(db: Database, condition: str, value: object) -> list[Submission]:
    """Lists the listeners' submissions that meet an SQL condition.

    They have the shape of a station's submissions, so that the same rules say which is in force.
    """
    found = []
    for row in db.rows(_Row, f"{_SELECT} WHERE {condition} ORDER BY s.id", value):
        fields = asdict(row)
        changes = {"locator": fields.pop("locator")}
        constant: dict[str, Any] = {
            "origin": Origin.MAIL,
            "category": CATEGORY,
            "position": 0,
            "claimed": None,
            "vouched": True,
        }
        found.append(Submission(**(fields | constant), call=row.station, changes=changes))
    return found


def add(db: Database, **columns: object) -> Submission:
    return get(db, db.insert("swl_submissions", **columns))


def find(db: Database, receipt: int) -> Submission | None:
    return next(iter(_where(db, "s.id = ?", receipt)), None)


def get(db: Database, receipt: int) -> Submission:
    """Returns a listener's submission whose number the robot itself stored."""
    return _where(db, "s.id = ?", receipt)[0]


def make_inert(db: Database, receipt: int) -> None:
    db.update("swl_submissions", receipt, inert=True)


def of_contest(db: Database, contest: str) -> list[Submission]:
    return _where(db, "s.contest = ?", contest)


def first_spelling(db: Database, contest: str, listener: str, stem: str) -> str | None:
    """Gives the name on the first log that counts for a listener, with or without the province."""
    sql = """SELECT station FROM swl_submissions AS s WHERE contest = ? AND NOT inert
             AND (station = ? OR substr(station, 1, instr(station, '/') - 1) = ?)
             AND NOT EXISTS (SELECT 1 FROM holds WHERE kind = ? AND item = s.id AND state != 'released')
             ORDER BY id LIMIT 1"""
    return next(iter(db.column(sql, contest, stem, listener, HOLD_KIND)), None)


def leading(db: Database, contest: str, listener: str, decided: Collection[int]) -> list[Submission]:
    """Lists a listener's submissions that may be in force, with their amendments.

    It reads down from each band's best, and from the newest, to the first that surely counts: one that is
    not held, not amended and not among the `decided` receipts. No index has that order, so SQLite still
    passes over the contest's rows.
    """
    own = "FROM swl_submissions WHERE contest = ?1 AND station = ?2 AND NOT inert"
    held = f"id IN (SELECT item FROM holds WHERE kind = '{HOLD_KIND}' AND state != 'released')"
    amended = "id IN (SELECT amends FROM swl_submissions WHERE contest = ?1 AND amends IS NOT NULL)"
    best = f"AND band IS ?3 ORDER BY CASE {TIER_BY_STATUS} DESC, arrived DESC, id DESC"
    bands = db.column(f"SELECT DISTINCT band {own}", contest, listener)
    wanted = [*decided, *db.column(f"SELECT id {own} AND {held}", contest, listener)]
    for walk, more in (("ORDER BY id DESC", []), *((best, [band]) for band in bands)):
        sql = f"SELECT id, {held} OR {amended} {own} {walk}"
        with closing(db.execute(sql, contest, listener, *more)) as rows:
            for receipt, is_in_doubt in rows:
                wanted.append(receipt)
                if not is_in_doubt and receipt not in decided:
                    break
    with_amendments = """s.id IN (WITH RECURSIVE wanted (id) AS (
        SELECT value FROM json_each(?)
        UNION SELECT later.id FROM swl_submissions AS later JOIN wanted ON amends = wanted.id)
        SELECT id FROM wanted)"""
    return [log for log in _where(db, with_amendments, wanted) if log.contest == contest]


def from_sender(db: Database, sender: str) -> list[Submission]:
    return _where(db, "s.sender = ?", sender)


def last_version(db: Database, receipt: int) -> Submission:
    """Returns the submission after all the amendments made to it."""
    later = _where(db, "s.amends = ?", receipt)
    return last_version(db, later[-1].id) if later else get(db, receipt)
