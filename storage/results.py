"""Cross-check results, and which check reports have been mailed."""

from datetime import datetime

import msgspec
from msgspec import Struct

from rules.trofei.crosscheck.entry import Adjudication, CheckedEntry
from storage.database import Database


class Mailed(Struct, frozen=True):
    edition: int
    digest: str


def get(db: Database, contest: str, fingerprint: str) -> Adjudication | None:
    """The stored result, if it was made from the input that has this fingerprint."""
    sql = "SELECT adjudication FROM results WHERE contest = ? AND fingerprint = ?"
    stored = db.value(sql, contest, fingerprint)
    return None if stored is None else msgspec.json.decode(stored, type=Adjudication)


def put(db: Database, contest: str, fingerprint: str, result: Adjudication) -> None:
    sql = """INSERT INTO results (contest, fingerprint, adjudication) VALUES (?, ?, ?) ON CONFLICT (contest)
             DO UPDATE SET fingerprint = excluded.fingerprint, adjudication = excluded.adjudication"""
    db.execute(sql, contest, fingerprint, msgspec.json.encode(result))


def mark_announced(db: Database, contest: str, now: datetime) -> None:
    db.execute("UPDATE results SET announced = ? WHERE contest = ?", now, contest)


def was_announced(db: Database, contest: str, since: datetime) -> bool:
    return db.value("SELECT 1 FROM results WHERE contest = ? AND announced > ?", contest, since) is not None


def last_mailed(db: Database, contest: str, entry: CheckedEntry) -> Mailed | None:
    sql = "SELECT edition, digest FROM check_reports WHERE contest = ? AND station = ? AND band = ?"
    return db.row(Mailed, sql, contest, entry.station, entry.band)


def mark_mailed(db: Database, contest: str, entry: CheckedEntry, mailed: Mailed) -> None:
    sql = "REPLACE INTO check_reports (contest, station, band, edition, digest) VALUES (?, ?, ?, ?, ?)"
    db.execute(sql, contest, entry.station, entry.band, mailed.edition, mailed.digest)
