"""Bytes to a `Document`. The content tells the format: names and MIME types are often wrong."""

import io
import signal
import subprocess
import sys
import tempfile
import zipfile
from itertools import pairwise

import msgspec

from robot.limits import UNPACKED_BYTES
from robot.readers import text
from robot.readers.errors import Unreadable
from robot.readers.table import extract, limits, markup, plain
from robot.readers.table.document import Document, Grid, Line
from rules.findings import Finding

_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."


def read(data: bytes) -> Document:
    """The rows of a file. A photo or any other file that cannot hold a table gives an empty Document.

    Raises `Unreadable` for a file that is damaged, protected by a password, over the limits,
    or in a word processor's format that has to be saved again.
    """
    kind = _binary_format(data)
    if kind:
        grids = _extract(kind, data)
        return Document(kind, grids, is_scan=kind == "pdf" and not grids)
    if data.startswith(b"PK\x03\x04") or not text.is_text(data):
        return Document()
    content = text.decode(data)
    return markup.read(content) if markup.has_table(content) else plain.read_text(content)


def _binary_format(data: bytes) -> str | None:
    if data.startswith(b"PK\x03\x04"):
        return _zipped_format(data)
    if data.startswith(_OLE):
        return _ole_format(data)
    if data.startswith(b"{\\rtf"):
        raise _other_format("RTF")
    return "pdf" if b"%PDF-" in data[:1024] else None


def _zipped_format(data: bytes) -> str | None:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise Unreadable(Finding("table-damaged")) from error
    names = {member.filename for member in members}
    if "encrypted-package" in names:
        raise Unreadable(Finding("table-protected"))
    if _OPEN_DOCUMENT + b"text" in data[:200]:
        raise _other_format("OpenDocument (.odt)")
    if "Index/Document.iwa" in names:
        raise _other_format("Numbers / Pages")
    marks = {"xl/workbook.bin": "xlsb", "xl/": "xlsx", "word/": "docx", "content.xml": "ods"}
    kind = next((kind for mark, kind in marks.items() if any(n.startswith(mark) for n in names)), None)
    if kind and sum(member.file_size for member in members) > UNPACKED_BYTES:
        raise limits.too_large()
    return kind


def _ole_format(data: bytes) -> str:
    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        raise Unreadable(Finding("table-protected"))
    if has_stream("WordDocument"):
        raise _other_format("Word 97-2003 (.doc)")
    return "xls"


def _other_format(name: str) -> Unreadable:
    return Unreadable(Finding("table-other-format", values={"format": name}))


def _extract(kind: str, data: bytes) -> tuple[Grid, ...]:
    bounds = extract.Limits(
        limits.ROWS_WITH_TITLES, limits.CELLS, limits.PDF_PAGES, limits.MEMORY_BYTES, limits.CPU_SECONDS
    )
    with tempfile.NamedTemporaryFile(suffix=f".{kind}") as file:
        file.write(data)
        file.flush()
        command = [sys.executable, "-P", extract.__file__, file.name, *map(str, bounds)]
        child = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if child.returncode:
        raise _failure(child.returncode, child.stderr.decode(errors="replace"))
    sheets: list[tuple[str, list[Line]]] = []
    for record in map(msgspec.json.decode, child.stdout.splitlines()):
        if len(record) == 1:
            sheets.append((record[0], []))
        else:
            sheets[-1][1].append(_line(*record))
    return tuple(Grid(name, lines) for name, lines in sheets if lines)


def _line(number: int, cells: str | list[str], spans: list[tuple[float, float]] | None) -> Line:
    if isinstance(cells, str):
        return plain.words(number, cells)
    if spans is None:
        return Line(number, cells)
    gaps = ["", *("  " if start - end > 1.5 else " " for (_, end), (start, _) in pairwise(spans))]
    return Line(number, cells, spans, "".join(gap + word for gap, word in zip(gaps, cells, strict=True)))


def _failure(status: int, complaint: str) -> Exception:
    """What is not the file's fault is an ordinary error, so that the mail is kept and tried again."""
    if status == extract.PROTECTED:
        return Unreadable(Finding("table-protected"))
    if status in (extract.TOO_LARGE, -signal.SIGXCPU) or "memory allocation" in complaint:
        return limits.too_large()
    if status in (extract.DAMAGED, -signal.SIGABRT, -signal.SIGSEGV):
        return Unreadable(Finding("table-damaged"))
    return RuntimeError(f"the table reader stopped with status {status}: {complaint[-500:]}")
