"""Cross-check results, and which check reports have been mailed."""

import gzip
from collections.abc import Iterable
from datetime import datetime
from io import BytesIO

import msgspec
from msgspec import Struct

from rules.findings import Finding
from rules.trofei.crosscheck.entry import Adjudication, CheckedEntry
from storage.database import Database

FORMAT = "gzip of JSON lines: the list for the manager, then each entry"
"""Kept for released programs."""


class Mailed(Struct, frozen=True):
    edition: int
    digest: str


def get(db: Database, contest: str, fingerprint: str) -> Adjudication | None:
    """Returns the stored result, if it was made from the input that has this fingerprint."""
    sql = "SELECT adjudication FROM results WHERE contest = ? AND fingerprint = ?"
    stored = db.value(sql, contest, fingerprint)
    return None if stored is None else unpacked(stored)


def packed(entries: Iterable[CheckedEntry], attention: Iterable[Finding]) -> bytes:
    """Encodes a result for `put`, as gzip of JSON lines: the list for the manager, then each entry."""
    stored = BytesIO()
    with gzip.open(stored, "wb", compresslevel=1) as lines:
        lines.write(msgspec.json.encode(list(attention)) + b"\n")
        lines.writelines(msgspec.json.encode(entry) + b"\n" for entry in entries)
    return stored.getvalue()


def unpacked(stored: bytes) -> Adjudication:
    with gzip.open(BytesIO(stored)) as lines:
        attention = msgspec.json.decode(next(lines), type=tuple[Finding, ...])
        return Adjudication(True, tuple(map(msgspec.json.Decoder(CheckedEntry).decode, lines)), attention)


def put(db: Database, contest: str, fingerprint: str, stored: bytes) -> None:
    sql = """INSERT INTO results (contest, fingerprint, adjudication) VALUES (?, ?, ?) ON CONFLICT (contest)
             DO UPDATE SET fingerprint = excluded.fingerprint, adjudication = excluded.adjudication"""
    db.execute(sql, contest, fingerprint, stored)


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
