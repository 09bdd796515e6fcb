"""What one sender has stored in a contest, stations' and listeners' logs together."""

from msgspec import Struct

from storage.database import Database


class Stored(Struct, frozen=True):
    station: str
    band: str | None
    qsos: int
    file: str
    """Its SHA-256."""
    size: int


def sent_by(db: Database, sender: str, contest: str) -> list[Stored]:
    """Leaves out mail that failed DMARC, which has no fingerprint: a forger must not use up the room."""
    sql = """SELECT station, band, qsos, sha256 AS file, length(data) AS size FROM {} AS log
             JOIN files ON files.id = log.file JOIN inbox ON inbox.id = log.inbound
             WHERE log.sender = ? AND contest = ? AND (fingerprint IS NOT NULL OR way = 'upload')"""
    tables = "submissions", "swl_submissions"
    return [row for table in tables for row in db.rows(Stored, sql.format(table), sender, contest)]


def at_most(db: Database, sender: str, contest: str) -> tuple[int, int, int]:
    """Adds up the logs, QSOs and bytes of every version that a sender has in a contest."""
    sql = """SELECT count(*), total(qsos), total(length(data)) FROM (
                 SELECT qsos, file FROM submissions WHERE sender = ?1 AND contest = ?2
                 UNION ALL SELECT qsos, file FROM swl_submissions WHERE sender = ?1 AND contest = ?2
             ) AS log JOIN files ON files.id = log.file"""
    logs, qsos, size = db.execute(sql, sender, contest).fetchone()
    return logs, int(qsos), int(size)
