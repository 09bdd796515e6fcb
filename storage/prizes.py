"""Stores the winners who are asked about their prizes, and what they chose (§19)."""

from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from rules.trofei.prize_options import Option
from rules.trofei.rankings.prizes import Prize
from storage.database import Database
from storage.notices import Topic


class Source(StrEnum):
    WINNER = "winner"
    MANAGER = "manager"
    SILENCE = "silence"


class Request(Struct, frozen=True):
    id: int
    scope: str
    name: str
    """A base call, or a section's four digits."""
    is_section: bool
    prizes: tuple[Prize, ...]
    address: str
    language: str
    section: str
    option: Option | None
    delegate: str
    source: Source | None
    chosen: datetime | None
    withdrawn: bool
    """A later edition or roll left it with no prize."""

    @property
    def missing(self) -> str:
        """Names what the choice still needs: `delegate`, `section` or nothing."""
        if self.option is Option.DELEGATE and not self.delegate:
            return "delegate"
        return "section" if self.option is Option.SHIP and not self.section else ""


def add(db: Database, **columns: object) -> Request:
    return get(db, db.insert("prize_requests", **columns))


def change(db: Database, request_id: int, **columns: object) -> Request:
    db.update("prize_requests", request_id, **columns)
    return get(db, request_id)


def find(db: Database, request_id: int) -> Request | None:
    return db.row(Request, "SELECT * FROM prize_requests WHERE id = ?", request_id)


def get(db: Database, request_id: int) -> Request:
    """Returns a request whose number the robot itself has just read or stored, or raises LookupError."""
    request = find(db, request_id)
    if request is None:
        raise LookupError(f"no prize request {request_id}")
    return request


def of_scope(db: Database, scope: str, *, withdrawn_too: bool = False) -> list[Request]:
    sql = "SELECT * FROM prize_requests WHERE scope = ? AND (? OR NOT withdrawn) ORDER BY name"
    return db.rows(Request, sql, scope, withdrawn_too)


def unsettled(db: Database) -> list[Request]:
    """Lists the requests of final results that have no choice yet, or one that lacks its details.

    With them, those that silence settled although a copy of the request has bounced, perhaps since.
    """
    sql = """SELECT * FROM prize_requests
             WHERE NOT withdrawn AND scope IN (SELECT scope FROM finals)
               AND (option IS NULL OR (option = 'b' AND delegate = '') OR (option = 'c' AND section = '')
                    OR (source = 'silence' AND CAST(id AS TEXT) IN (
                        SELECT about FROM outbox WHERE topic = 'prizes.request' AND state = 'bounced')))
             ORDER BY id"""
    return db.rows(Request, sql)


def asked_at(db: Database, address: str) -> list[Request]:
    return db.rows(Request, "SELECT * FROM prize_requests WHERE address = ? AND NOT withdrawn", address)


def has_mail_waiting(db: Database, address: str, since: datetime, until: datetime) -> bool:
    """Tells whether a mail of that time from the address waits for a manager.

    That is a question, or a mail that was set aside.
    """
    sql = """SELECT inbox.id FROM notices JOIN inbox ON inbox.id = json_extract(notices.subject, '$.name')
             WHERE json_extract(notices.subject, '$.topic') = ? AND urgency > 0 AND settled IS NULL
               AND inbox.desk = 'trofei' AND ? IN (sender, lower(envelope_sender))
               AND arrived BETWEEN ? AND ?"""
    return bool(db.column(sql, Topic.INBOUND, address, since, until))


def scopes_active_since(db: Database, since: datetime) -> list[str]:
    sql = """SELECT DISTINCT scope FROM prize_requests JOIN finals USING (scope)
             WHERE NOT withdrawn AND (chosen >= ? OR finals.since >= ?) ORDER BY scope"""
    return db.column(sql, since, since)


def raised(db: Database) -> dict[str, bool]:
    """Maps the key of each notice on prizes that asks for a decision to whether it still waits."""
    sql = """SELECT key, settled IS NULL FROM notices
             WHERE json_extract(subject, '$.topic') = ? AND urgency > 0"""
    return {key: bool(waits) for key, waits in db.execute(sql, Topic.PRIZE)}
