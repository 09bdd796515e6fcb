"""Finding and changing one person's data in every table. `personal_columns.py` says where it can be."""

import zlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

import msgspec

from storage import submissions, swl
from storage.database import Database
from storage.personal_columns import TABLES

Row = dict[str, Any]

_THEIRS = "WITH " + ", ".join(
    f"their_{name} AS (SELECT value FROM json_each(?{number}))"
    for number, name in enumerate(("stations", "addresses", "inbound", "outbound"), 1)
)


@dataclass(frozen=True)
class Keys:
    """What picks a person's rows."""

    stations: Collection[str]
    addresses: Collection[str]
    inbound: Collection[int] = ()
    outbound: Collection[int] = ()

    @property
    def parameters(self) -> list[list[Any]]:
        return [sorted(each) for each in (self.stations, self.addresses, self.inbound, self.outbound)]


def own_rows(db: Database, table: str, keys: Keys) -> list[Row]:
    if not (condition := TABLES[table].theirs):
        return []
    return db.rows(Row, f"{_THEIRS} SELECT * FROM {table} WHERE {condition}", *keys.parameters)


def searched_rows(db: Database, table: str, keys: Keys) -> list[tuple[int, bool, Row]]:
    """Reads every row of a table for a search for personal data.

    Of each it gives its number, whether it is the person's, and the columns that can hold such data.
    """
    kind = TABLES[table]
    sql = f"{_THEIRS} SELECT rowid, {kind.theirs or 0}, {', '.join(kind.searched)} FROM {table}"
    return [
        (number, bool(is_theirs), dict(zip(kind.searched, values, strict=True)))
        for number, is_theirs, *values in db.execute(sql, *keys.parameters)
    ]


def change(db: Database, table: str, number: int, values: Row) -> None:
    columns = ", ".join(f'"{name}" = ?' for name in values)
    db.execute(f"UPDATE {table} SET {columns} WHERE rowid = ?", *values.values(), number)


def delete(db: Database, table: str, number: int) -> None:
    db.execute(f"DELETE FROM {table} WHERE rowid = ?", number)


def links(db: Database) -> list[tuple[str, str]]:
    """Pairs each station with each address on file for it, or from which its log or list was taken."""
    not_held = "id NOT IN (SELECT item FROM holds WHERE kind = ? AND state != 'released')"
    sql = f"""SELECT station, address FROM addresses_on_file WHERE desk != 'scarpon'
              UNION SELECT station, sender FROM submissions WHERE {not_held} AND (NOT inert OR station NOT IN
                    (SELECT station FROM addresses_on_file))
              UNION SELECT station, sender FROM swl_submissions WHERE NOT inert AND {not_held}
              UNION SELECT call, address FROM member_addresses
              UNION SELECT target, value FROM decisions, json_each(data, '$.addresses')
                    WHERE kind = 'remember'
              UNION SELECT station, sender FROM award_applications WHERE NOT held"""
    return [(s, a) for s, a in db.execute(sql, submissions.HOLD_KIND, swl.HOLD_KIND) if s and a]


def inbound_of(db: Database, keys: Keys) -> set[int]:
    """Finds the mails from a person's addresses, and those that brought their logs and applications."""
    sql = f"""{_THEIRS}
              SELECT id FROM inbox WHERE sender IN their_addresses
                    OR lower(envelope_sender) IN their_addresses
              UNION SELECT inbound FROM submissions WHERE station IN their_stations AND inbound IS NOT NULL
              UNION SELECT inbound FROM swl_submissions WHERE station IN their_stations
              UNION SELECT inbound FROM scarpon_submissions WHERE {TABLES["scarpon_submissions"].theirs}
              UNION SELECT mail.value FROM corrections, json_each(mails) AS mail
                    WHERE station IN their_stations
              UNION SELECT inbox.id FROM award_applications JOIN inbox USING (sender, arrived)
                    WHERE station IN their_stations AND desk = 'awards'"""
    return set(db.column(sql, *keys.parameters))


def outbound_of(db: Database, keys: Keys) -> set[int]:
    """Finds the mails to a person, those that their mails caused, and those whose subject has their call."""
    sql = f"""{_THEIRS} SELECT id FROM outbox WHERE recipient IN their_addresses OR cause IN their_inbound
              OR EXISTS (SELECT 1 FROM their_stations
                         WHERE ' ' || subject || ' ' GLOB '*[^A-Z0-9]' || value || '[^A-Z0-9]*')"""
    return set(db.column(sql, *keys.parameters))


def ids(db: Database, table: str) -> list[int]:
    return db.column(f"SELECT id FROM {table} ORDER BY id")


def station_logs(db: Database) -> list[int]:
    """Lists the ids of the files that are read again as stations' logs."""
    return db.column("SELECT DISTINCT file FROM submissions ORDER BY file")


def names_on_diplomas(db: Database) -> list[tuple[str, str]]:
    return list(db.execute("SELECT DISTINCT station, name FROM award_applications WHERE name != ''"))


def replace_file(db: Database, file_id: int, data: bytes) -> None:
    """Overwrites a stored file's bytes.

    It keeps its id, which decisions name, and is never again taken for a file that somebody sends.
    """
    db.update("files", file_id, data=data, sha256=f"erased-{file_id}")


def delete_unused_files(db: Database) -> int:
    sql = """DELETE FROM files WHERE id NOT IN (
                 SELECT file FROM submissions UNION SELECT file FROM swl_submissions
                 UNION SELECT file FROM award_files UNION SELECT file FROM scarpon_files
                 UNION SELECT clean FROM scarpon_files WHERE clean IS NOT NULL)"""
    return db.execute(sql).rowcount


def has_part(db: Database, name: str) -> bool:
    return db.value("SELECT 1 FROM publication_parts WHERE part = ?", name) is not None


def published_parts(db: Database) -> Iterator[tuple[int, Any]]:
    for number in db.column("SELECT rowid FROM publication_parts"):
        data = db.value("SELECT data FROM publication_parts WHERE rowid = ?", number)
        yield number, msgspec.json.decode(zlib.decompress(data))


def replace_published_part(db: Database, number: int, value: Any) -> None:
    change(db, "publication_parts", number, {"data": zlib.compress(msgspec.json.encode(value))})


def forget_cross_checks(db: Database) -> None:
    """Empties every stored cross-check.

    They quote logs and managers' reasons, and are made again when next needed.
    """
    db.execute("UPDATE results SET fingerprint = '', adjudication = x''")


def overwrite_deletions(db: Database) -> None:
    db.execute("PRAGMA secure_delete = ON")


def compact(db: Database) -> bool:
    """Rewrites the database so that no old page is left in the file or in its WAL.

    It returns False if a reader kept the WAL from being emptied.
    """
    db.execute("VACUUM")
    return not db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
