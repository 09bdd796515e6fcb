"""Submitted files, byte for byte. They outlive the mail that brought them."""

import hashlib

from storage.database import Database


def add(db: Database, data: bytes) -> int:
    """Stores a file and returns its id. The same bytes are stored once."""
    digest = hashlib.sha256(data).hexdigest()
    known: int | None = db.value("SELECT id FROM files WHERE sha256 = ?", digest)
    return known or db.insert_with_blob("files", "data", data, sha256=digest)


def is_stored(db: Database, data: bytes) -> bool:
    return db.value("SELECT 1 FROM files WHERE sha256 = ?", hashlib.sha256(data).hexdigest()) is not None


def get(db: Database, file_id: int) -> bytes:
    return bytes(db.value("SELECT data FROM files WHERE id = ?", file_id))
