"""Where a station's addresses are known from: its published entries, the member roll, a manager's word."""

from collections.abc import Iterable
from typing import ClassVar

from storage import submissions, swl
from storage.database import Database
from storage.decisions import Decided, Decision
from storage.holds import OnFile


class Remembered(Decided, frozen=True):
    """A manager's word on a station's addresses. Its scope is the season and its target the station."""

    KIND: ClassVar[str] = "remember"
    addresses: list[str]


def _entered(table: str, kind: str, condition: str) -> str:
    """Makes the SQL for: the owner of the address `f` had a log that counted in the latest edition."""
    return f"""EXISTS (
        SELECT 1 FROM {table} AS s WHERE s.contest = f.scope AND {condition} AND f.part IN ('', s.band)
            AND NOT s.inert AND s.arrived <= editions.latest
            AND NOT EXISTS (SELECT 1 FROM holds WHERE kind = '{kind}' AND item = s.id AND state != 'released')
            AND s.id NOT IN (SELECT json_extract(data, '$.receipt') FROM decisions
                             WHERE desk = 'trofei' AND scope = f.scope AND kind = 'withdraw'
                                 AND undone_at IS NULL))"""


def published(db: Database, station: str) -> list[OnFile]:
    """Lists the addresses on file for a station's published entries, by contest.

    A listener is found with or without the province.
    """
    of_station = _entered("submissions", submissions.HOLD_KIND, "s.station = f.station")
    of_listener = _entered("swl_submissions", swl.HOLD_KIND, "f.station IN (s.station, s.station || '/SWL')")
    sql = f"""SELECT f.* FROM addresses_on_file AS f
              JOIN (SELECT scope, max(published) AS latest FROM publications GROUP BY scope) AS editions
                  USING (scope)
              WHERE f.desk = 'trofei' AND f.station >= ?1 AND f.station < ?1 || '0'
                  AND (f.station = ?1 OR (f.station GLOB ?1 || '/*' AND f.station NOT GLOB '*/SWL'))
                  AND (f.by_manager OR {of_station} OR {of_listener})
              ORDER BY f.scope, f.id"""
    return db.rows(OnFile, sql, station)


_FILED_WITH = """SELECT inbound, sender FROM submissions WHERE contest = ?1 AND station = ?2 AND arrived = ?3
                 UNION SELECT inbound, sender FROM swl_submissions
                 WHERE contest = ?1 AND ?2 IN (station, station || '/SWL') AND arrived = ?3"""
"""The logs that came at the moment when an address went on file."""


def came_by_mail(db: Database, row: OnFile) -> bool:
    """Says whether an address went on file by mailing a log."""
    sql = f"SELECT 1 FROM ({_FILED_WITH}) WHERE sender = ?4"
    return bool(db.value(sql, row.scope, row.station, row.since, row.address))


def awaits_warning(db: Database, row: OnFile, topic: str) -> bool:
    """Says whether a warning about the mail that put an address on file has not left.

    That is one on `topic` about the station, or word of the log to another address on file.
    """
    sql = f"""SELECT 1 FROM ({_FILED_WITH}) AS log JOIN outbox INDEXED BY outbox_cause ON cause = log.inbound
              WHERE kind = 'replacement' AND sent IS NULL AND recipient != log.sender
                  AND CASE topic WHEN ?4 THEN about GLOB '*:' || ?1 || ':*:' || ?2
                      ELSE recipient IN (SELECT address FROM addresses_on_file
                                         WHERE desk = 'trofei' AND scope = ?1 AND station = ?2) END"""
    return bool(db.value(sql, row.scope, row.station, row.since, topic))


def last_word(db: Database, station: str) -> Decision | None:
    """Finds the last standing decision of a manager on which addresses to remember for a station."""
    sql = """SELECT * FROM decisions WHERE desk = 'trofei' AND kind = ? AND target = ? AND undone_at IS NULL
             ORDER BY id DESC LIMIT 1"""
    return db.row(Decision, sql, Remembered.KIND, station)


def in_roll(db: Database, call: str, since_year: int) -> list[str]:
    """Lists a member's addresses in the latest roll that gives any."""
    sql = """SELECT address FROM member_addresses WHERE call = ?1 AND year >= ?2
             AND year = (SELECT max(year) FROM member_addresses WHERE call = ?1) ORDER BY address"""
    return db.column(sql, call, since_year)


def add_to_roll(db: Database, rows: Iterable[tuple[str, int, str]]) -> None:
    """Stores members' addresses, each given with its call and its year."""
    db.execute_many(
        "INSERT OR IGNORE INTO member_addresses (call, year, address) VALUES (?, ?, ?)", list(rows)
    )
