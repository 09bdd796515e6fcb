"""The one record of decisions: who, when and why. Nothing is deleted from it."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from msgspec import Struct

from storage.database import Database


class Decision(Struct, frozen=True):
    id: int
    desk: str
    scope: str
    """A contest, a season or an award."""
    kind: str
    target: str
    data: dict[str, Any]
    who: str
    at: datetime
    why: str
    undone_by: str | None = None
    undone_at: datetime | None = None
    undone_why: str | None = None


def add(
    db: Database,
    *,
    desk: str,
    scope: str,
    kind: str,
    target: str,
    data: Mapping[str, Any],
    who: str,
    at: datetime,
    why: str,
) -> Decision:
    row = db.insert(
        "decisions",
        desk=desk,
        scope=scope,
        kind=kind,
        target=target,
        data=dict(data),
        who=who,
        at=at,
        why=why,
    )
    return Decision(row, desk, scope, kind, target, dict(data), who, at, why)


def get(db: Database, decision_id: int) -> Decision | None:
    return db.row(Decision, "SELECT * FROM decisions WHERE id = ?", decision_id)


def standing(db: Database, desk: str, scope: str) -> list[Decision]:
    """Those not undone, oldest first."""
    sql = "SELECT * FROM decisions WHERE desk = ? AND scope = ? AND undone_at IS NULL ORDER BY id"
    return db.rows(Decision, sql, desk, scope)


def history(db: Database, scope: str | None = None) -> list[Decision]:
    return db.rows(Decision, "SELECT * FROM decisions WHERE scope = coalesce(?, scope) ORDER BY id", scope)


def undo(db: Database, decision_id: int, *, who: str, at: datetime, why: str) -> None:
    db.update("decisions", decision_id, undone_by=who, undone_at=at, undone_why=why)
