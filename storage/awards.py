"""Applications for awards, their files, and diplomas."""

from collections.abc import Iterable, Sequence
from datetime import datetime

import msgspec
from msgspec import Struct

from rules.awards.claims import Claim, Status
from rules.radio import call as calls
from storage import files
from storage.database import Database
from storage.decisions import Decision
from storage.holds import OnFile

DESK = "awards"


class Applicant(Struct, frozen=True):
    """Who asks for what. What is not known is empty."""

    award: str = ""
    call: str = ""
    name: str = ""
    endorsement: str | None = ""
    """Empty for the mixed award, and None for one that was not understood."""
    listener: bool = False

    @property
    def station(self) -> str:
        return calls.base(self.call)

    @property
    def is_complete(self) -> bool:
        """Tells whether enough is known to judge the application."""
        return bool(self.award and self.call) and self.endorsement is not None


class Application(Applicant, frozen=True, kw_only=True):
    id: int
    sender: str
    arrived: datetime
    held: bool
    """It came from a stranger, and has not been released."""
    replaced_by: int | None
    status: Status | None
    level: str | None
    count: int

    @property
    def stands(self) -> bool:
        return self.is_complete and not self.held and self.replaced_by is None


class Diploma(Struct, frozen=True):
    id: int
    award: str
    number: int
    application: int
    level: str
    count: int
    codes: tuple[str, ...]
    granted: datetime
    withdrawn: bool
    call: str
    station: str
    endorsement: str
    listener: bool


class Paper(Struct, frozen=True):
    file: int
    name: str


_APPLICATIONS = """SELECT id, sender, arrived, award, call, name, endorsement, listener, held, replaced_by,
                          status, level, count FROM award_applications"""
_DIPLOMAS = """SELECT d.*, a.call, a.station, a.endorsement, a.listener
               FROM diplomas d JOIN award_applications a ON a.id = d.application"""


def add(db: Database, applicant: Applicant, claims: Sequence[Claim], sender: str, arrived: datetime) -> int:
    stated = {name: getattr(applicant, name) for name in Applicant.__struct_fields__}
    return db.insert(
        "award_applications",
        **stated,
        station=applicant.station,
        sender=sender,
        arrived=arrived,
        claims=claims,
    )


def get(db: Database, application_id: int) -> Application | None:
    return db.row(Application, f"{_APPLICATIONS} WHERE id = ?", application_id)


def everything(db: Database) -> list[Application]:
    return db.rows(Application, f"{_APPLICATIONS} ORDER BY id")


def of_station(db: Database, award: str, station: str) -> list[Application]:
    return db.rows(
        Application, f"{_APPLICATIONS} WHERE station = ? AND award = ? ORDER BY id", station, award
    )


def from_sender(db: Database, address: str) -> list[Application]:
    return db.rows(Application, f"{_APPLICATIONS} WHERE sender = ? ORDER BY id", address)


def claims_of(db: Database, application_id: int) -> tuple[Claim, ...]:
    stored = db.value("SELECT claims FROM award_applications WHERE id = ?", application_id)
    return msgspec.convert(stored, tuple[Claim, ...])


def set_name(db: Database, application_id: int, name: str) -> None:
    db.update("award_applications", application_id, name=name)


def set_verdict(db: Database, application_id: int, status: Status, level: str | None, count: int) -> None:
    db.update("award_applications", application_id, status=status, level=level, count=count)


def set_held(db: Database, application_id: int, held: bool) -> None:
    """Marks an application as held or as not held.

    One that is held again gives back the place of those that it had replaced.
    """
    db.update("award_applications", application_id, held=held)
    if held:
        db.execute("UPDATE award_applications SET replaced_by = NULL WHERE replaced_by = ?", application_id)


def replace(db: Database, old: int, new: int) -> None:
    db.update("award_applications", old, replaced_by=new)


def keep_files(db: Database, application_id: int, named: Iterable[tuple[str, bytes]]) -> None:
    for name, data in named:
        sql = "INSERT OR IGNORE INTO award_files (application, file, name) VALUES (?, ?, ?)"
        db.execute(sql, application_id, files.add(db, data), name)


def share_files(db: Database, old: int, new: int) -> None:
    sql = """INSERT OR IGNORE INTO award_files (application, file, name)
             SELECT ?, file, name FROM award_files WHERE application = ? ORDER BY id"""
    db.execute(sql, new, old)


def papers(db: Database, application_id: int) -> list[Paper]:
    return db.rows(
        Paper, "SELECT file, name FROM award_files WHERE application = ? ORDER BY id", application_id
    )


def add_diploma(
    db: Database, application: Application, level: str, count: int, codes: Iterable[str], granted: datetime
) -> int:
    """Stores a diploma under its award's next number, and returns its id."""
    last = db.value("SELECT max(number) FROM diplomas WHERE award = ?", application.award) or 0
    return db.insert(
        "diplomas",
        award=application.award,
        number=last + 1,
        application=application.id,
        level=level,
        count=count,
        codes=sorted(codes),
        granted=granted,
    )


def withdraw_diploma(db: Database, diploma_id: int) -> None:
    db.update("diplomas", diploma_id, withdrawn=True)


def diploma(db: Database, diploma_id: int) -> Diploma | None:
    return db.row(Diploma, f"{_DIPLOMAS} WHERE d.id = ?", diploma_id)


def diploma_of(db: Database, application_id: int) -> Diploma | None:
    return db.row(Diploma, f"{_DIPLOMAS} WHERE application = ? AND NOT withdrawn", application_id)


def diplomas(db: Database, award: str) -> list[Diploma]:
    """Lists an award's diplomas that stand, oldest first."""
    return db.rows(Diploma, f"{_DIPLOMAS} WHERE d.award = ? AND NOT withdrawn ORDER BY d.id", award)


def diplomas_held(db: Database, award: str, station: str) -> list[Diploma]:
    sql = f"{_DIPLOMAS} WHERE a.station = ? AND a.award = ? AND NOT withdrawn ORDER BY d.id"
    return db.rows(Diploma, sql, station, award)


def decisions_on(db: Database, award: str, station: str) -> list[Decision]:
    """Lists the decisions on a station in an award, undone ones too, oldest first."""
    sql = "SELECT * FROM decisions WHERE desk = ? AND scope = ? AND target = ? ORDER BY id"
    return db.rows(Decision, sql, DESK, award, station)


def addresses_of(db: Database, station: str) -> list[OnFile]:
    """Lists the addresses on file for a station, at any desk, newest first."""
    return db.rows(OnFile, "SELECT * FROM addresses_on_file WHERE station = ? ORDER BY id DESC", station)


def has_open(db: Database) -> bool:
    sql = "SELECT 1 FROM award_applications WHERE status != 'granted' AND replaced_by IS NULL LIMIT 1"
    return db.value(sql) is not None


def review_stamp(db: Database) -> str:
    return db.value("SELECT stamp FROM award_review") or ""


def set_review_stamp(db: Database, stamp: str) -> None:
    db.execute("INSERT OR REPLACE INTO award_review (id, stamp) VALUES (1, ?)", stamp)


def notice_values(db: Database, key: str) -> dict[str, object] | None:
    """Returns the values of the notice under a key, or None.

    They are what the manager is being told, so that the same is not posted as if it were new.
    """
    finding = db.value("SELECT finding FROM notices WHERE key = ?", key)
    return dict(finding["values"]) if finding else None
