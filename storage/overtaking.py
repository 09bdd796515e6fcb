"""Finds and unsettles the Trofei logs that were handled before one that arrived earlier."""

from collections.abc import Collection
from datetime import datetime

from msgspec import Struct

from storage import submissions, swl
from storage.database import Database
from storage.holds import Owner

_TABLES = {submissions.HOLD_KIND: "submissions", swl.HOLD_KIND: "swl_submissions"}


class Rival(Struct, frozen=True):
    id: int
    contest: str
    station: str
    sender: str


def arrived_after(
    db: Database, hold_kind: str, contests: Collection[str], arrived: datetime, inbound: int
) -> list[Rival]:
    """Lists the logs with an effect that came after this mail, in order of arrival."""
    sql = f"""SELECT id, contest, station, sender FROM {_TABLES[hold_kind]}
              WHERE contest IN (SELECT value FROM json_each(?)) AND NOT inert AND inbound IS NOT NULL
              AND (arrived, inbound) > (?, ?) ORDER BY arrived, inbound, id"""
    return db.rows(Rival, sql, list(contests), arrived, inbound)


def has_logs(db: Database, hold_kind: str, inbound: int) -> bool:
    return bool(db.value(f"SELECT 1 FROM {_TABLES[hold_kind]} WHERE inbound = ?", inbound))


def set_inert(db: Database, hold_kind: str, receipt: int, inert: bool) -> None:
    db.update(_TABLES[hold_kind], receipt, inert=inert)


def take_off_file(db: Database, owner: Owner, address: str, since: datetime) -> None:
    """Removes an address that went on file for one band, with a log that arrived at that time."""
    sql = """DELETE FROM addresses_on_file WHERE desk = ? AND scope = ? AND station = ?
             AND part = ? AND part != '' AND address = ? AND since = ? AND NOT by_manager"""
    db.execute(sql, owner.desk, owner.scope, owner.station, owner.part, address, since)


def was_answered(db: Database, inbound: int, sender: str) -> bool:
    return bool(db.value("SELECT 1 FROM outbox WHERE cause = ? AND recipient = ?", inbound, sender))
