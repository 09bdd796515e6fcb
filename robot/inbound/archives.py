"""ZIP, gzip, tar and AppleSingle, opened within the budget; other archives are only named."""

import gzip
import io
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator

from robot.basics.file import File
from robot.inbound import headers
from robot.inbound.budget import Budget
from rules.findings import Finding

Opener = Callable[[File, Budget], Iterator[File | Finding]]

_UNSUPPORTED = {
    b"Rar!\x1a\x07": "RAR",
    b"7z\xbc\xaf\x27\x1c": "7z",
    b"\xfd7zXZ\x00": "xz",
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"MSCF\x00\x00": "CAB",
    b"StuffIt": "StuffIt",
    b"(This file must be converted with BinHex": "BinHex",
} | {b"BZh%d1AY&SY" % level: "bzip2" for level in range(1, 10)}
_ZIP_METHODS = {9: "ZIP Deflate64", 12: "ZIP bzip2", 14: "ZIP LZMA"}
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    ValueError,
    RuntimeError,
    OverflowError,
    struct.error,
)
_ZIP_ENTRY = b"PK\x01\x02"
_ENCRYPTED_FLAG = 0x1
_TAR_BLOCK = 512
_DATA_FORK = 1


def opener(data: bytes) -> Opener | None:
    """Gives what opens this data, if it is an archive."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08", b"PK00PK")):
        return None if _is_document(data) else _open_zip
    if data.startswith(b"\x1f\x8b\x08"):
        return _open_gzip
    if data[257:263] in (b"ustar\x00", b"ustar "):
        return _open_tar
    if data.startswith(b"\x00\x05\x16\x00"):
        return _open_apple_single
    return _name_unsupported if data.startswith(tuple(_UNSUPPORTED)) else None


def damaged(file: File) -> Finding:
    return Finding("file-damaged", values={"name": file.name})


def _unsupported(file: File, kind: str) -> Finding:
    return Finding("archive-unsupported", values={"name": file.name, "kind": kind})


def _name_unsupported(file: File, budget: Budget) -> Iterator[Finding]:
    yield _unsupported(
        file, next(kind for magic, kind in _UNSUPPORTED.items() if file.data.startswith(magic))
    )


def _is_document(data: bytes) -> bool:
    """Says whether a ZIP is an Office or OpenDocument file, by the entries that its own directory lists."""
    if data.count(_ZIP_ENTRY) > Budget().parts.limit:
        return False
    try:
        names = set(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except _ZIP_ERRORS:
        return False
    return "[Content_Types].xml" in names or {"mimetype", "content.xml"} <= names


def _open_zip(file: File, budget: Budget) -> Iterator[File | Finding]:
    if file.data.count(_ZIP_ENTRY) > budget.parts.limit:
        budget.files.check(file.data.count(_ZIP_ENTRY))
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
    except _ZIP_ERRORS:
        yield damaged(file)
        return
    budget.parts.spend(len(archive.infolist()))
    entries = [entry for entry in archive.infolist() if _is_wanted(entry.filename)]
    budget.files.check(len(entries))
    budget.inflated.spend(sum(entry.file_size for entry in entries))
    for entry in entries:
        yield _zip_entry(file, archive, entry)


def _is_wanted(path: str) -> bool:
    steps = path.replace("\\", "/").split("/")
    return steps[-1] not in ("", ".DS_Store") and "__MACOSX" not in steps


def _zip_entry(file: File, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> File | Finding:
    if entry.flag_bits & _ENCRYPTED_FLAG:
        return Finding("archive-encrypted", values={"name": file.name})
    # zipfile puts no bound on what one read of the other methods inflates to.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return _unsupported(file, _ZIP_METHODS.get(entry.compress_type, f"ZIP {entry.compress_type}"))
    try:
        with archive.open(entry) as stream:
            return File(headers.file_name(entry.filename), stream.read(entry.file_size + 1))
    except _ZIP_ERRORS:
        return damaged(file)


def _open_gzip(file: File, budget: Budget) -> Iterator[File | Finding]:
    budget.text.spend(file.data.count(b"\x1f\x8b\x08"))
    inflated = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(file.data)) as stream:
            while chunk := stream.read(1 << 20):
                budget.inflated.spend(inflated.write(chunk))
    except (OSError, EOFError, zlib.error):
        yield damaged(file)
        return
    yield File(file.name[:-3] if file.name.lower().endswith(".gz") else file.name, inflated.getvalue())


def _open_tar(file: File, budget: Budget) -> Iterator[File | Finding]:
    """Opens a tar block by block, for `tarfile.open` parses extended headers and sparse maps of any size."""
    position = 0
    while (block := file.data[position : position + _TAR_BLOCK]).strip(b"\x00"):
        budget.parts.spend()
        try:
            entry = tarfile.TarInfo.frombuf(block, "utf-8", "replace")
        except tarfile.HeaderError:
            yield damaged(file)
            return
        start = position + _TAR_BLOCK
        if not 0 <= entry.size <= len(file.data) - start:
            yield damaged(file)
            return
        if entry.isreg() and _is_wanted(entry.name):
            yield File(headers.file_name(entry.name), file.data[start : start + entry.size])
        position = start + entry.size + -entry.size % _TAR_BLOCK


def _open_apple_single(file: File, budget: Budget) -> Iterator[File | Finding]:
    """Opens AppleSingle (RFC 1740): a table of entries, of which the data fork is the file."""
    table = file.data[26 : 26 + 12 * int.from_bytes(file.data[24:26])]
    budget.text.spend(len(table) // 12)
    for entry, start, size in struct.iter_unpack(">III", table[: len(table) // 12 * 12]):
        if entry == _DATA_FORK and start + size <= len(file.data):
            yield File(file.name, file.data[start : start + size])
            return
    yield damaged(file)
