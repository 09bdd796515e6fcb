"""The streams of an OLE compound file, the container of .doc and .msg.

olefile believes the sizes in a file, and follows a chain of sectors round in a circle until it has them.
"""

import struct
from io import BytesIO
from pathlib import Path
from typing import Any

from olefile import STGTY_STORAGE, STGTY_STREAM, OleFileIO

from robot.readers.extract.records import Allowance, Damaged

_HEADER = struct.Struct("<30xHH10xI24xI436x")
_SECTOR_SHIFTS, _SMALL_SECTOR_SHIFT = (9, 12), 6
_TABLE_SECTORS_IN_HEADER = 109
_OLEFILE_ERRORS = (OSError, ValueError, IndexError, struct.error, RecursionError)


class _File(OleFileIO):  # type: ignore[type-arg]
    """Without olefile's two searches that go through every entry."""

    num_mini_fat_sectors: int

    def _check_duplicate_stream(self, first_sect: int, minifat: bool = False) -> None:
        """Skips the check for a duplicate stream, whose outcome is only logged."""

    def _find(self, filename: Any) -> int:
        return int(self.entry(filename).sid)

    def entry(self, path: tuple[str, ...]) -> Any:
        found: Any = self.root
        for name in path:
            found = found and found.kids_dict.get(name.lower())
        return found


class Container:
    """Raises `Damaged`."""

    def __init__(self, path: str) -> None:
        data = Path(path).read_bytes()
        _check_header(data)
        try:
            self._file = _File(BytesIO(data))
        except _OLEFILE_ERRORS as error:
            raise Damaged("no compound file") from error
        root, table_sectors = self._file.entry(()), self._file.num_mini_fat_sectors
        root.size = min(root.size, len(data))
        self._file.num_mini_fat_sectors = min(table_sectors, len(data) // _HEADER.size)
        self._bytes = Allowance(len(data))

    def has(self, *path: str) -> bool:
        return self._file.entry(path) is not None

    def storages(self, *path: str) -> list[str]:
        """Lists the storages directly inside one, each name once."""
        entries = self._file.entry(path).kids_dict.values()
        return sorted(entry.name for entry in entries if entry.entry_type == STGTY_STORAGE)

    def stream(self, *path: str) -> bytes:
        """Reads a stream whole; empty if there is none. Together they cannot be larger than the file."""
        entry = self._file.entry(path)
        if entry is None:
            return b""
        if entry.entry_type != STGTY_STREAM:
            raise Damaged("no stream")
        self._bytes.spend(entry.size)
        try:
            data = self._file.openstream(path).read()
        except _OLEFILE_ERRORS as error:
            raise Damaged("the stream does not open") from error
        if len(data) != entry.size:
            raise Damaged("stream cut short")
        return data


def _check_header(data: bytes) -> None:
    if len(data) < _HEADER.size:
        raise Damaged("no header")
    shift, small_shift, table_sectors, more_lists = _HEADER.unpack_from(data)
    if shift not in _SECTOR_SHIFTS or small_shift != _SMALL_SECTOR_SHIFT:
        raise Damaged("sectors of no known size")
    needed = (len(data) >> shift) * 4 >> shift
    if more_lists and table_sectors > _TABLE_SECTORS_IN_HEADER + 2 * needed:
        raise Damaged("a table of far more sectors than there are")
