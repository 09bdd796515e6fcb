"""ScarponRadio registrations that came by mail."""

from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from rules.scarpon.teams import Form
from storage.database import Database


class State(StrEnum):
    FAULTY = "faulty"
    WAITING = "waiting"
    REPLACED = "replaced"
    CONFIRMED = "confirmed"
    DECLINED = "declined"


class Request(Struct, frozen=True):
    id: int
    inbound: int
    year: int
    sender: str
    arrived: datetime
    form: Form
    state: State


def add(
    db: Database, *, inbound: int, year: int, sender: str, arrived: datetime, form: Form, state: State
) -> Request:
    row = db.insert(
        "scarpon_requests", inbound=inbound, year=year, sender=sender, arrived=arrived, form=form, state=state
    )
    return Request(row, inbound, year, sender, arrived, form, state)


def get(db: Database, request: int) -> Request | None:
    return db.row(Request, "SELECT * FROM scarpon_requests WHERE id = ?", request)


def waiting(db: Database) -> list[Request]:
    return db.rows(Request, "SELECT * FROM scarpon_requests WHERE state = ? ORDER BY id", State.WAITING)


def set_state(db: Database, request: int, state: State) -> None:
    db.update("scarpon_requests", request, state=state)
