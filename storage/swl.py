"""Every listener's log that was ever submitted."""

from datetime import datetime
from typing import Any

from msgspec import Struct
from msgspec.structs import asdict

from rules.trofei.entries import Origin, Submission
from rules.trofei.intake import Status
from rules.trofei.swl import CATEGORY
from storage.database import Database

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


def from_sender(db: Database, sender: str) -> list[Submission]:
    return _where(db, "s.sender = ?", sender)


def last_version(db: Database, receipt: int) -> Submission:
    """Returns the submission after all the amendments made to it."""
    later = _where(db, "s.amends = ?", receipt)
    return last_version(db, later[-1].id) if later else get(db, receipt)
