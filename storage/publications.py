"""The editions of a contest's or a season's results, each kept as it was published (§11.4c)."""

import zlib
from collections.abc import Iterator, Mapping
from datetime import datetime
from hashlib import sha256
from typing import TypeVar

import msgspec

from storage.database import Database

T = TypeVar("T")


class Edition(msgspec.Struct, frozen=True):
    id: int
    scope: str
    """A contest (`2026-09`) or a season (`2026`)."""
    number: int
    """From 1 in each scope."""
    published: datetime
    open_until: datetime
    """The last second at which a correction can be asked for."""
    who: str
    note: str
    """What changed, in the manager's words. It is shown on the site."""
    digest: str
    """Of its parts: two editions with the same digest say the same."""


def digest_of(parts: Mapping[str, object]) -> str:
    return sha256(msgspec.json.encode(parts, order="deterministic")).hexdigest()


def packed(parts: Mapping[str, object]) -> dict[str, bytes]:
    """Encodes and compresses an edition's parts.

    It is slow for a large contest: do it before the transaction.
    """
    return {name: zlib.compress(msgspec.json.encode(value)) for name, value in parts.items()}


def add(
    db: Database,
    scope: str,
    parts: Mapping[str, bytes],
    *,
    digest: str,
    published: datetime,
    open_until: datetime,
    who: str,
    note: str,
) -> Edition:
    with db.transaction():
        number = len(of_scope(db, scope)) + 1
        row = db.insert(
            "publications",
            scope=scope,
            number=number,
            published=published,
            open_until=open_until,
            who=who,
            note=note,
            digest=digest,
        )
        for name, data in parts.items():
            db.insert("publication_parts", publication=row, part=name, data=data)
    return Edition(row, scope, number, published, open_until, who, note, digest)


def part(db: Database, edition: Edition, name: str, shape: type[T]) -> T:
    data = db.value("SELECT data FROM publication_parts WHERE publication = ? AND part = ?", edition.id, name)
    return msgspec.json.decode(zlib.decompress(data), type=shape)


def each_of(db: Database, edition: Edition, name: str, shape: type[T]) -> Iterator[T]:
    """Decodes the items of a part that is a list, one at a time."""
    return map(msgspec.json.Decoder(shape).decode, part(db, edition, name, list[msgspec.Raw]))


def has_part(db: Database, edition: Edition, name: str) -> bool:
    sql = "SELECT 1 FROM publication_parts WHERE publication = ? AND part = ?"
    return db.value(sql, edition.id, name) is not None


def drop_part(db: Database, edition: Edition, name: str) -> None:
    db.execute("DELETE FROM publication_parts WHERE publication = ? AND part = ?", edition.id, name)


def every(db: Database) -> list[Edition]:
    return db.rows(Edition, "SELECT * FROM publications ORDER BY scope, number")


def of_scope(db: Database, scope: str) -> list[Edition]:
    return db.rows(Edition, "SELECT * FROM publications WHERE scope = ? ORDER BY number", scope)


def latest(db: Database, scope: str) -> Edition | None:
    return db.row(Edition, "SELECT * FROM publications WHERE scope = ? ORDER BY number DESC LIMIT 1", scope)


def not_final(db: Database) -> list[Edition]:
    """Lists the latest edition of each scope that is published and not yet final."""
    sql = "SELECT * FROM publications WHERE scope NOT IN (SELECT scope FROM finals) ORDER BY scope, number"
    return list({edition.scope: edition for edition in db.rows(Edition, sql)}.values())
