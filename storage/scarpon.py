"""ScarponRadio's outings as they were mailed, their files, and the winners that were announced."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from rules.scarpon.outing import Logbook, Sheet, Submission
from rules.scarpon.standings import Standing
from storage import files, holds
from storage.database import Database
from storage.holds import Hold, State

HOLD_KIND = "scarpon-outing"
_BEHIND = "scarpon-earlier"
"""The kind of a row in `holds` that is never settled itself: it follows the hold whose id is its `part`."""
SOURCE, PICTURE, UNPUBLISHABLE = "source", "picture", "unpublishable"


class Attached(Struct, frozen=True):
    id: int
    submission: int
    name: str
    file: int
    kind: str
    """SOURCE for a log or a form. A PICTURE becomes `jpg`, `pdf` or UNPUBLISHABLE."""
    clean: int | None
    """The copy without metadata."""


class Announced(Struct, frozen=True):
    winners: list[Standing]
    edition: int


def add(
    db: Database,
    *,
    inbound: int,
    year: int,
    team: str,
    sender: str,
    arrived: datetime,
    amends: int | None,
    sheet: Sheet,
    logs: Sequence[Logbook],
) -> int:
    origin = {"inbound": inbound, "sender": sender, "arrived": arrived, "amends": amends}
    return db.insert("scarpon_submissions", **origin, year=year, team=team, sheet=sheet, logs=list(logs))


def get(db: Database, submission: int) -> Submission | None:
    return db.row(Submission, "SELECT * FROM scarpon_submissions WHERE id = ?", submission)


def year_of(db: Database, submission: int) -> int:
    return int(db.value("SELECT year FROM scarpon_submissions WHERE id = ?", submission))


def of_team(db: Database, year: int, team: str) -> list[Submission]:
    """Lists a team's submissions of a year, without those that are held or were refused.

    The empty team has those of no registered team.
    """
    sql = """SELECT * FROM scarpon_submissions WHERE year = ? AND team = ?
             AND id NOT IN (SELECT item FROM holds WHERE kind = ? AND state != 'released')
             AND id NOT IN (SELECT own.item FROM holds AS own
                            LEFT JOIN holds AS shared ON shared.id = CAST(own.part AS INTEGER)
                            WHERE own.kind = ? AND shared.state IS NOT 'released') ORDER BY id"""
    return db.rows(Submission, sql, year, team, HOLD_KIND, _BEHIND)


def put_behind(db: Database, earlier: int, successor: int) -> None:
    """Makes a submission follow the hold that a later one has taken over from it."""
    shared, submission = holds.of_item(db, HOLD_KIND, successor), get(db, earlier)
    assert shared and submission
    owner = replace(shared.owner, part=str(shared.id))
    row = holds.add(db, owner, kind=_BEHIND, item=earlier, sender=shared.sender, arrived=submission.arrived)
    holds.set_state(db, row.id, State.REFUSED)


def hold_of(db: Database, submission: int) -> Hold | None:
    """Finds the hold that decides on a submission: its own, or the one that it follows."""
    behind = holds.of_item(db, _BEHIND, submission)
    return holds.get(db, int(behind.part)) if behind else holds.of_item(db, HOLD_KIND, submission)


def held_with(db: Database, submission: int) -> list[int]:
    """Lists the submissions that share a submission's hold, itself included."""
    shared = hold_of(db, submission)
    sql = "SELECT item FROM holds WHERE kind = ? AND part = ? ORDER BY item"
    return [*db.column(sql, _BEHIND, str(shared.id)), shared.item] if shared else [submission]


def assign(db: Database, submission: int, year: int, team: str) -> None:
    db.update("scarpon_submissions", submission, year=year, team=team)


def years(db: Database) -> list[int]:
    """Lists the seasons that have a team, oldest first."""
    sql = """SELECT DISTINCT CAST(scope AS INTEGER) FROM decisions
             WHERE desk = 'scarpon' AND kind = 'register' AND undone_at IS NULL ORDER BY 1"""
    return db.column(sql)


def stamp(db: Database, year: int) -> str:
    """Returns a text that changes whenever a season's outings, decisions or pictures do."""
    sql = """SELECT (SELECT count(*) || '.' || total(id) || '.' || total(length(team) + length(sender))
                     FROM scarpon_submissions WHERE year = ?1)
             || ' ' || (SELECT count(*) || '.' || count(undone_at) FROM decisions
                        WHERE desk = 'scarpon' AND scope = CAST(?1 AS TEXT))
             || ' ' || (SELECT count(clean) || '.' || total(clean) FROM scarpon_files
                        WHERE submission IN (SELECT id FROM scarpon_submissions WHERE year = ?1))"""
    return str(db.value(sql, year))


def attach(db: Database, submission: int, name: str, data: bytes, kind: str) -> None:
    db.insert("scarpon_files", submission=submission, name=name, file=files.add(db, data), kind=kind)


def pictures(db: Database, submission: int) -> list[Attached]:
    sql = "SELECT * FROM scarpon_files WHERE submission = ? AND kind != ? ORDER BY id"
    return db.rows(Attached, sql, submission, SOURCE)


def set_clean(db: Database, picture: int, kind: str, data: bytes | None) -> None:
    with db.transaction():
        db.update("scarpon_files", picture, kind=kind, clean=None if data is None else files.add(db, data))


def announced(db: Database, year: int) -> Announced | None:
    return db.row(Announced, "SELECT * FROM scarpon_winners WHERE year = ?", year)


def announce(db: Database, year: int, winners: Sequence[Standing], edition: int) -> None:
    sql = "INSERT OR REPLACE INTO scarpon_winners (year, winners, edition) VALUES (?, ?, ?)"
    db.execute(sql, year, list(winners), edition)
