"""Who may send a station's logs, and the logs that came from somebody else."""

from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from storage.database import Database


class Owner(Struct, frozen=True):
    """Whose logs are guarded: a station in a contest or an award, or a team in a season."""

    desk: str
    scope: str
    station: str
    part: str = ""
    """A band. An address can be on file for one part alone."""


class OnFile(Struct, frozen=True):
    desk: str
    scope: str
    station: str
    part: str
    address: str
    since: datetime
    by_manager: bool


class Sent(Struct, frozen=True):
    """Something that counts for an owner, or would if a later version were undone."""

    item: int
    part: str
    sender: str
    arrived: datetime


class State(StrEnum):
    HELD = "held"
    RELEASED = "released"
    REFUSED = "refused"


class Hold(Struct, frozen=True):
    id: int
    desk: str
    scope: str
    station: str
    part: str
    kind: str
    item: int
    """The id of what is held, in its desk's own table."""
    sender: str
    arrived: datetime
    state: State

    @property
    def owner(self) -> Owner:
        return Owner(self.desk, self.scope, self.station, self.part)


def on_file(db: Database, owner: Owner) -> list[OnFile]:
    sql = """SELECT * FROM addresses_on_file
             WHERE desk = ? AND scope = ? AND station = ? AND part IN ('', ?) ORDER BY id"""
    return db.rows(OnFile, sql, owner.desk, owner.scope, owner.station, owner.part)


def of_station(db: Database, owner: Owner) -> list[OnFile]:
    """Lists the addresses on file for a station, for all its parts."""
    sql = "SELECT * FROM addresses_on_file WHERE desk = ? AND scope = ? AND station = ? ORDER BY id"
    return db.rows(OnFile, sql, owner.desk, owner.scope, owner.station)


def in_scope(db: Database, scope: str) -> list[OnFile]:
    return db.rows(OnFile, "SELECT * FROM addresses_on_file WHERE scope = ? ORDER BY station, id", scope)


def filed_under(db: Database, address: str) -> list[OnFile]:
    """Lists everything that an address is on file for, newest first."""
    return db.rows(OnFile, "SELECT * FROM addresses_on_file WHERE address = ? ORDER BY id DESC", address)


def put_on_file(
    db: Database, owner: Owner, address: str, since: datetime, *, by_manager: bool = False
) -> None:
    db.execute(
        """INSERT INTO addresses_on_file (desk, scope, station, part, address, since, by_manager)
           VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING""",
        *(owner.desk, owner.scope, owner.station, owner.part, address, since, by_manager),
    )


def take_off_file(db: Database, owner: Owner, address: str) -> None:
    """Removes one of a station's addresses, for all its parts."""
    sql = "DELETE FROM addresses_on_file WHERE desk = ? AND scope = ? AND station = ? AND address = ?"
    db.execute(sql, owner.desk, owner.scope, owner.station, address)


def clear_file(db: Database, owner: Owner) -> None:
    """Removes the addresses on file for a station, for all its parts."""
    sql = "DELETE FROM addresses_on_file WHERE desk = ? AND scope = ? AND station = ?"
    db.execute(sql, owner.desk, owner.scope, owner.station)


def add(
    db: Database,
    owner: Owner,
    *,
    kind: str,
    item: int,
    sender: str,
    arrived: datetime,
    distrusted: bool = False,
) -> Hold:
    where = {"desk": owner.desk, "scope": owner.scope, "station": owner.station, "part": owner.part}
    row = db.insert(
        "holds", **where, kind=kind, item=item, sender=sender, arrived=arrived, distrusted=distrusted
    )
    return Hold(row, **where, kind=kind, item=item, sender=sender, arrived=arrived, state=State.HELD)


def get(db: Database, hold_id: int) -> Hold | None:
    return db.row(Hold, "SELECT * FROM holds WHERE id = ?", hold_id)


def of_item(db: Database, kind: str, item: int) -> Hold | None:
    return db.row(Hold, "SELECT * FROM holds WHERE kind = ? AND item = ?", kind, item)


def from_sender(db: Database, owner: Owner, kind: str, sender: str, *, distrusted: bool) -> list[Hold]:
    """Lists a sender's holds of one kind for an owner's part, whatever their state."""
    sql = """SELECT * FROM holds WHERE sender = ? AND station = ? AND desk = ? AND scope = ? AND part = ?
             AND kind = ? AND distrusted = ? ORDER BY id"""
    return db.rows(Hold, sql, sender, owner.station, owner.desk, owner.scope, owner.part, kind, distrusted)


def replace_item(db: Database, hold_id: int, item: int, arrived: datetime) -> None:
    db.update("holds", hold_id, item=item, arrived=arrived)


def unsettled(db: Database, scope: str | None = None) -> list[Hold]:
    sql = "SELECT * FROM holds WHERE state = 'held' AND scope = coalesce(?, scope) ORDER BY id"
    return db.rows(Hold, sql, scope)


def set_state(db: Database, hold_id: int, state: State) -> None:
    db.update("holds", hold_id, state=state)


def clear_part(db: Database, owner: Owner) -> None:
    """Removes only the addresses that are on file for this part alone."""
    sql = """DELETE FROM addresses_on_file
             WHERE desk = ? AND scope = ? AND station = ? AND part = ? AND part != '' """
    db.execute(sql, owner.desk, owner.scope, owner.station, owner.part)
