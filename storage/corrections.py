"""Stores the requests for a correction of published results, and their answers (§11.4c)."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from storage.database import Database


class Correction(Struct, frozen=True):
    id: int
    scope: str
    station: str
    address: str
    language: str
    arrived: datetime
    text: str
    mails: tuple[int, ...]
    """The incoming mails that it came in."""
    answer: str
    answered_by: str
    answered: datetime | None


def add(db: Database, **columns: object) -> Correction:
    added = get(db, db.insert("corrections", **columns))
    assert added
    return added


def get(db: Database, request_id: int) -> Correction | None:
    return db.row(Correction, "SELECT * FROM corrections WHERE id = ?", request_id)


def every(db: Database, scope: str | None = None) -> list[Correction]:
    return db.rows(
        Correction, "SELECT * FROM corrections WHERE scope = coalesce(?, scope) ORDER BY id", scope
    )


def unanswered(db: Database, scope: str) -> list[Correction]:
    return db.rows(
        Correction, "SELECT * FROM corrections WHERE scope = ? AND answered IS NULL ORDER BY id", scope
    )


def extend(db: Database, request_id: int, text: str, mails: Sequence[int]) -> None:
    db.update("corrections", request_id, text=text, mails=list(mails))


def set_answer(db: Database, request_id: int, answer: str, who: str, at: datetime | None) -> None:
    db.update("corrections", request_id, answer=answer, answered_by=who, answered=at)
