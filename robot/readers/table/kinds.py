"""Which kind of document some bytes are. The content tells: names and MIME types are often wrong."""

import io
import zipfile
import zlib

from robot.basics.limits import UNPACKED_BYTES
from robot.readers import text
from robot.readers.errors import Unreadable
from robot.readers.table import limits
from rules.findings import Finding

_OPEN_DOCUMENT_TEXT = b"application/vnd.oasis.opendocument.text"
_RTF = (b"{\\rtf", b"\xef\xbb\xbf{\\rtf")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError)


def of(data: bytes) -> str | None:
    """Names a file's kind; None for a file that the child process is not for. Raises `Unreadable`."""
    if data.startswith(text.ZIP):
        return _zipped(data)
    if data.startswith(text.OLE):
        return _ole(data)
    if data.startswith(text.WORD_2):
        raise other_format("Word 2")
    if data.startswith(_RTF):
        return "rtf"
    return "pdf" if b"%PDF-" in data[:1024] else None


def other_format(name: str) -> Unreadable:
    return Unreadable(Finding("table-other-format", values={"format": name}))


def _zipped(data: bytes) -> str | None:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        is_odt = _media_type(archive).startswith(_OPEN_DOCUMENT_TEXT)
    except _ZIP_ERRORS as error:
        raise Unreadable(Finding("table-damaged")) from error
    names = set(archive.namelist())
    if "encrypted-package" in names:
        raise Unreadable(Finding("table-protected"))
    if "Index/Document.iwa" in names:
        raise other_format("Numbers / Pages")
    marks = {"xl/workbook.bin": "xlsb", "xl/": "xlsx", "word/": "docx"}
    marks["content.xml"] = "odt" if is_odt else "ods"
    kind = next((kind for mark, kind in marks.items() if any(n.startswith(mark) for n in names)), None)
    if kind and sum(member.file_size for member in archive.infolist()) > UNPACKED_BYTES:
        raise limits.too_large()
    return kind


def _media_type(archive: zipfile.ZipFile) -> bytes:
    """Reads the media type of an OpenDocument file. zipfile bounds a read only for these two methods."""
    for member in archive.infolist():
        if member.filename == "mimetype" and member.compress_type in (
            zipfile.ZIP_STORED,
            zipfile.ZIP_DEFLATED,
        ):
            return archive.open(member).read(100)
    return b""


def _ole(data: bytes) -> str:
    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        raise Unreadable(Finding("table-protected"))
    return "doc" if has_stream("WordDocument") else "xls"
