"""The register of special codes, and the requests for one."""

from enum import StrEnum

from msgspec import Struct
from msgspec.structs import asdict

from rules.awards.sasc import Sasc
from storage.database import Database


class State(StrEnum):
    INCOMPLETE = "incomplete"
    WAITING = "waiting"
    GRANTED = "granted"
    REFUSED = "refused"


class SascRequest(Struct, frozen=True):
    id: int
    sender: str
    language: str
    form: dict[str, str]
    """The fields as they were written."""
    code: str
    """As proposed or granted."""
    state: State


def load(db: Database) -> dict[str, Sasc]:
    return {each.code: each for each in db.rows(Sasc, "SELECT * FROM sascs ORDER BY first_day, code")}


def put(db: Database, sasc: Sasc) -> None:
    remove(db, sasc.code)
    db.insert("sascs", **asdict(sasc))


def remove(db: Database, code: str) -> None:
    db.execute("DELETE FROM sascs WHERE code = ?", code)


def add_request(db: Database, sender: str, language: str) -> int:
    return db.insert(
        "sasc_requests", sender=sender, language=language, form={}, code="", state=State.INCOMPLETE
    )


def update_request(db: Database, request: SascRequest) -> None:
    changed = {"form": request.form, "code": request.code, "state": request.state}
    db.update("sasc_requests", request.id, **changed)


def request(db: Database, request_id: int) -> SascRequest | None:
    return db.row(SascRequest, "SELECT * FROM sasc_requests WHERE id = ?", request_id)


def requests(db: Database) -> list[SascRequest]:
    return db.rows(SascRequest, "SELECT * FROM sasc_requests ORDER BY id")
