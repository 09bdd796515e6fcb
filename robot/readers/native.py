"""A logger's own database, sent where an exported log was wanted."""

from pathlib import PureWindowsPath

from robot.readers.text import is_text

# The offset at which a file of each kind has these bytes.
_SIGNATURES = (
    (0, b"SQLite format 3\x00", "SQLite"),
    (4, b"Standard Jet DB", "Microsoft Access"),
    (4, b"Standard ACE DB", "Microsoft Access"),
)
_EXTENSIONS = {
    ".qdf": "NA",
    ".wt4": "Win-Test",
    ".wtb": "Win-Test",
    ".dxn": "DXLog.net",
    ".s3db": "N1MM Logger+",
    ".wl": "WriteLog",
    ".trw": "TR4W",
    ".minos": "Minos",
    ".isd": "Logger32",
    ".ism": "Logger32",
    ".isf": "Logger32",
    ".mdb": "Microsoft Access",
    ".accdb": "Microsoft Access",
    ".dbf": "dBase",
    ".sqlite": "SQLite",
    ".sqlite3": "SQLite",
    ".db3": "SQLite",
    ".fdb": "Firebird",
}
_DBASE_VERSIONS = frozenset(b"\x03\x04\x05\x30\x31\x32\x83\x8b\xf5")
_DBASE_TYPES = frozenset(b"CNDLMFIBTYV")


def recognise(name: str, data: bytes) -> str | None:
    """Gives a short name for the kind of file, or None. Ask only about a file in which no log was found."""
    return _by_content(data) or _EXTENSIONS.get(PureWindowsPath(name.strip()).suffix.lower())


def _by_content(data: bytes) -> str | None:
    for offset, signature, kind in _SIGNATURES:
        if data.startswith(signature, offset):
            return kind
    if _is_dbase(data):
        return "dBase"
    head = data[:2048].replace(b"\x00", b"")
    return "ADX" if b"<ADX>" in head.upper() and is_text(data) else None


def _is_dbase(data: bytes) -> bool:
    """Says whether a file is dBase, which has no signature.

    It has a version, a date, a header size, then 32 bytes for each column.
    """
    if len(data) < 65 or data[0] not in _DBASE_VERSIONS:
        return False
    month, day, header_size = data[2], data[3], int.from_bytes(data[8:10], "little")
    dated = 1 <= month <= 12 and 1 <= day <= 31
    return dated and 65 <= header_size <= len(data) and data[32:33].isalpha() and data[43] in _DBASE_TYPES
