"""The connection: durable commits, write transactions, and rows as typed records."""

import sqlite3
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, TypeVar

import msgspec
import sqlite_utils

from storage import migrations

T = TypeVar("T")

BUSY_SECONDS = 30
DAMAGE_ADVICE = "Stop the robot and run `ari-robot restore BACKUP --replace`, which keeps the damaged file."
_LARGE_BYTES = 256 * 1024
Trouble = sqlite3.OperationalError
"""The disk is full, the file is locked: the fault is not in the input, and may pass."""


class StorageError(Exception):
    """The database cannot be opened. The message says what to do."""


class Damage(sqlite3.OperationalError):
    """The file is broken or gone. It is a Trouble: the mail in hand is not to blame, and waits."""


class Database:
    """Times are stored as ISO 8601 text in UTC. A column declared JSON holds a list, a dict or a record."""

    def __init__(self, path: Path, *, create: bool = True) -> None:
        self._path = path
        self._given: dict[str, list[int]] = {}
        self._taken: dict[str, list[int]] = {}
        try:
            if create and not path.exists():
                path.touch(mode=0o600)
            self._inode = path.stat().st_ino
            connection = sqlite3.connect(path, timeout=BUSY_SECONDS, detect_types=sqlite3.PARSE_DECLTYPES)
            self._db = sqlite_utils.Database(connection, execute_plugins=False)
            self._prepare(path)
        except (sqlite3.Error, OSError) as error:
            advice = f". {DAMAGE_ADVICE}" if is_damage(error) else ""
            raise StorageError(f"cannot open the database {path}: {error}{advice}") from error

    def _prepare(self, path: Path) -> None:
        if (found := migrations.version(self._db)) > migrations.latest():
            self.close()
            raise StorageError(
                f"{path} was written by a newer ari-robot (schema {found}; this one knows up to "
                f"{migrations.latest()}). Upgrade ari-robot. The file was not changed."
            )
        if found < migrations.latest():
            with migrations.turn(path):
                self._db.enable_wal()
                with self.transaction():
                    migrations.apply(self._db)
        self._db.enable_wal()
        self._db.execute("PRAGMA synchronous = FULL")
        self._db.execute("PRAGMA foreign_keys = ON")

    @property
    def in_transaction(self) -> bool:
        return bool(self._db.conn.in_transaction)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Takes the write lock at once, so that what is read inside stays true. It can be nested."""
        if self._db.conn.in_transaction:
            with self._db.atomic():
                yield
            return
        self._refuse_if_gone()
        with self._noticing_damage():
            self._db.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._db.commit()
            except BaseException:
                self._db.rollback()
                raise

    @contextmanager
    def numbering(
        self, tables: Collection[str], given: Mapping[str, Sequence[int]]
    ) -> Iterator[dict[str, list[int]]]:
        """Collects the ids that `insert` gives in these tables. It uses those in `given` that are free."""
        self._given = {table: list(given.get(table, ())) for table in tables}
        self._taken = {}
        try:
            yield self._taken
        finally:
            self._given = {}

    def _refuse_if_gone(self) -> None:
        """Refuses to go on if the file was deleted or replaced.

        SQLite would go on writing to a deleted file, and the mail would be lost with the process.
        """
        if not self._path.exists() or self._path.stat().st_ino != self._inode:
            raise Damage(f"{self._path} was deleted or replaced while the robot was running")

    @contextmanager
    def _noticing_damage(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            if is_damage(error):
                raise Damage(f"{self._path} is damaged ({error}). {DAMAGE_ADVICE}") from error
            raise

    def execute(self, sql: str, *parameters: object) -> sqlite3.Cursor:
        """Runs a statement.

        Outside a transaction, a write commits at once. Do not use RETURNING: it would stay open.
        """
        with self._noticing_damage():
            return self._db.execute(sql, [_stored(value) for value in parameters])

    def execute_many(self, sql: str, rows: Sequence[Sequence[object]]) -> None:
        with self.transaction():
            self._db.conn.executemany(sql, ([_stored(value) for value in row] for row in rows))

    def insert(self, table: str, /, **values: object) -> int:
        """Adds a row, and returns its id."""
        given = self._given.get(table)
        if given and not self.value(f"SELECT 1 FROM {table} WHERE id = ?", old := given.pop(0)):
            values["id"] = old
        columns = ", ".join(f'"{name}"' for name in values)
        sql = f"INSERT INTO {table} ({columns}) VALUES ({', '.join('?' * len(values))})"
        row_id = self.execute(sql, *values.values()).lastrowid or 0
        if given is not None:
            self._taken.setdefault(table, []).append(row_id)
        return row_id

    def insert_with_blob(self, table: str, column: str, data: bytes, /, **values: object) -> int:
        """Adds a row with a blob, writing a large one in place, and returns its id.

        A large parameter would be copied twice, and the cached statement would keep one copy for good.
        """
        if len(data) < _LARGE_BYTES:
            return self.insert(table, **values, **{column: data})
        columns = ", ".join(f'"{name}"' for name in (*values, column))
        sql = f"INSERT INTO {table} ({columns}) VALUES ({'?, ' * len(values)}zeroblob(?))"
        with self.transaction():
            row_id = self.execute(sql, *values.values(), len(data)).lastrowid or 0
            with self._db.conn.blobopen(table, column, row_id) as blob:
                blob.write(data)
        return row_id

    def blob_start(self, table: str, column: str, row_id: int, size: int) -> bytes:
        """Reads the first bytes of a blob, which `substr` would load whole. Empty if there is no such row."""
        if not self.value(f"SELECT 1 FROM {table} WHERE id = ?", row_id):
            return b""
        with self._noticing_damage(), self._db.conn.blobopen(table, column, row_id, readonly=True) as blob:
            return bytes(blob.read(size))

    def update(self, table: str, row_id: int, /, **values: object) -> None:
        changes = ", ".join(f'"{name}" = ?' for name in values)
        self.execute(f"UPDATE {table} SET {changes} WHERE id = ?", *values.values(), row_id)

    def rows(self, shape: type[T], sql: str, *parameters: object) -> list[T]:
        """Gives each row as a msgspec Struct or dataclass with fields named like the columns."""
        with self._noticing_damage():
            found = self._db.query(sql, [_stored(value) for value in parameters])
            return [msgspec.convert(row, shape, strict=False) for row in found]

    def row(self, shape: type[T], sql: str, *parameters: object) -> T | None:
        return next(iter(self.rows(shape, sql, *parameters)), None)

    def column(self, sql: str, *parameters: object) -> list[Any]:
        with self._noticing_damage():
            return [row[0] for row in self.execute(sql, *parameters)]

    def value(self, sql: str, *parameters: object) -> Any:
        """Gives the first column of the first row, or None."""
        return next(iter(self.column(sql, *parameters)), None)

    def close(self) -> None:
        self._db.close()


def is_damage(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def _stored(value: object) -> object:
    if isinstance(value, str):
        return value if value.isascii() else value.encode("utf-8", "replace").decode()
    if value is None or isinstance(value, int | float | bytes):
        return value
    if isinstance(value, datetime):
        return value.astimezone(UTC).replace(microsecond=0).isoformat().replace("+00:00", "Z")
    if isinstance(value, date):
        return value.isoformat()
    return msgspec.json.encode(value).decode()


sqlite3.register_converter("JSON", msgspec.json.decode)
