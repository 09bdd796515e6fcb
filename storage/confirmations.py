"""Commands given by mail. A From line proves nothing, so each waits for its confirmation."""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from storage.database import Database


class State(StrEnum):
    OPEN = "open"
    CONFIRMED = "confirmed"
    DECLINED = "declined"


class Outcome(StrEnum):
    WAITING = "waiting"
    STARTED = "started"
    DONE = "done"
    FAILED = "failed"


class Item(Struct, frozen=True):
    """A manager's command line, or a log that is to become a control log."""

    words: tuple[str, ...]
    outcome: Outcome = Outcome.WAITING
    output: str = ""


class Confirmation(Struct, frozen=True):
    id: int
    desk: str
    address: str
    kind: str
    items: tuple[Item, ...]
    asked: datetime
    expires: datetime
    state: State


def add(
    db: Database,
    items: Sequence[Item],
    *,
    desk: str,
    address: str,
    kind: str,
    asked: datetime,
    expires: datetime,
) -> Confirmation:
    row = db.insert(
        "confirmations",
        desk=desk,
        address=address,
        kind=kind,
        items=list(items),
        asked=asked,
        expires=expires,
    )
    return Confirmation(row, desk, address, kind, tuple(items), asked, expires, State.OPEN)


def get(db: Database, confirmation_id: int) -> Confirmation | None:
    return db.row(Confirmation, "SELECT * FROM confirmations WHERE id = ?", confirmation_id)


def count_unanswered(db: Database, address: str, since: datetime) -> int:
    sql = "SELECT count(*) FROM confirmations WHERE address = ? AND state = 'open' AND asked >= ?"
    return int(db.value(sql, address, since))


def set_state(db: Database, confirmation_id: int, state: State) -> None:
    db.update("confirmations", confirmation_id, state=state)


def set_items(db: Database, confirmation_id: int, items: Sequence[Item]) -> None:
    db.update("confirmations", confirmation_id, items=list(items))
