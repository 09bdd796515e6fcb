"""The activators' logs."""

from collections.abc import Collection, Iterable
from datetime import date, datetime

from msgspec import Struct

from rules.awards.activators import Contact
from storage import files
from storage.database import Database

_IN_FORCE = "SELECT id FROM activator_logs WHERE code = ? AND NOT held AND NOT discarded"


class ActivatorLog(Struct, frozen=True):
    id: int
    code: str
    sender: str
    arrived: datetime
    qsos: int
    late: bool
    held: bool
    discarded: bool

    @property
    def in_force(self) -> bool:
        return not self.held and not self.discarded


def add(
    db: Database, code: str, contacts: Collection[Contact], sender: str, arrived: datetime, late: bool
) -> int:
    distinct = sorted(set(contacts))
    log = db.insert(
        "activator_logs", code=code, sender=sender, arrived=arrived, qsos=len(distinct), late=late
    )
    db.execute_many("INSERT INTO activator_qsos VALUES (?, ?, ?, ?, ?, ?)", [(log, *row) for row in distinct])
    return log


def keep_files(db: Database, log_id: int, named: Iterable[tuple[str, bytes]]) -> None:
    for name, data in named:
        db.insert("award_files", log=log_id, file=files.add(db, data), name=name)


def get(db: Database, log_id: int) -> ActivatorLog | None:
    return db.row(ActivatorLog, "SELECT * FROM activator_logs WHERE id = ?", log_id)


def everything(db: Database) -> list[ActivatorLog]:
    return db.rows(ActivatorLog, "SELECT * FROM activator_logs ORDER BY id")


def received(db: Database) -> set[str]:
    """Returns the SASCs that have a log in force."""
    return set(db.column("SELECT DISTINCT code FROM activator_logs WHERE NOT held AND NOT discarded"))


def covers(db: Database, log_id: int, other: int) -> bool:
    """Says whether a log is of the same SASC as another, is as timely, and has all its QSOs."""
    rows = "SELECT call, day, minute, band, mode FROM activator_qsos WHERE log ="
    sql = f"""SELECT 1 FROM activator_logs AS a, activator_logs AS b
              WHERE a.id = ?1 AND b.id = ?2 AND a.code = b.code AND a.late <= b.late
                  AND NOT EXISTS ({rows} ?2 EXCEPT {rows} ?1)"""
    return db.value(sql, log_id, other) is not None


def set_held(db: Database, log_id: int, held: bool) -> None:
    db.update("activator_logs", log_id, held=held)


def set_discarded(db: Database, log_id: int, discarded: bool) -> None:
    db.update("activator_logs", log_id, discarded=discarded)


def contacts(db: Database, code: str, station: str) -> list[Contact]:
    sql = f"SELECT day, minute, band, mode FROM activator_qsos WHERE log IN ({_IN_FORCE}) AND call = ?"
    return [Contact(station, date.fromisoformat(day), *rest) for day, *rest in db.execute(sql, code, station)]


def total(db: Database, code: str) -> int:
    """Counts the QSOs in a SASC's logs in force. A QSO that is in several logs counts once."""
    rows = f"SELECT DISTINCT call, day, minute, band, mode FROM activator_qsos WHERE log IN ({_IN_FORCE})"
    return int(db.value(f"SELECT count(*) FROM ({rows})", code))
