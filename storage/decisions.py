"""The one record of decisions: who, when and why. Nothing is deleted from it."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import cache
from typing import Any, ClassVar, TypeVar

import msgspec
from msgspec import Struct

from storage.database import Database


class Decided(Struct, frozen=True, omit_defaults=True):
    """What was decided: a subclass for each kind of decision, whose fields are stored as its `data`."""

    KIND: ClassVar[str]


D = TypeVar("D", bound=Decided)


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

    def read(self, shape: type[D]) -> D | None:
        """Gives what was decided, if it is of that kind. Two plugins may use one word for different kinds."""
        is_such = self.kind == shape.KIND and _required(shape) <= self.data.keys()
        return msgspec.convert(self.data, shape) if is_such else None


@cache
def _required(shape: type[Decided]) -> set[str]:
    return {field.encode_name for field in msgspec.structs.fields(shape) if field.required}


def of_kind(found: Iterable[Decision], shape: type[D]) -> list[D]:
    """Picks what was decided in those of one kind."""
    return [decided for each in found if (decided := each.read(shape)) is not None]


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
    """Lists the decisions that are not undone, oldest first."""
    sql = "SELECT * FROM decisions WHERE desk = ? AND scope = ? AND undone_at IS NULL ORDER BY id"
    return db.rows(Decision, sql, desk, scope)


def history(db: Database, scope: str | None = None) -> list[Decision]:
    return db.rows(Decision, "SELECT * FROM decisions WHERE scope = coalesce(?, scope) ORDER BY id", scope)


def undo(db: Database, decision_id: int, *, who: str, at: datetime, why: str) -> None:
    db.update("decisions", decision_id, undone_by=who, undone_at=at, undone_why=why)
