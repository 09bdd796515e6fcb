"""Bytes to text, whichever system saved them."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from itertools import compress, islice

from robot.basics import limits

ZIP, OLE, WORD_2 = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xdb\xa5\x2d\x00"
"""How files of these kinds start."""

_SAMPLE = 8192
_BLOCK = 1 << 16
_MOST_SLASHED_ZEROS = 2 * limits.QSOS_PER_FILE
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ASCII = bytes(range(128))
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_ITALIAN = "àèéìòùÀÈÉÌÒÙØø°"
_WESTERN = _ITALIAN + "äöüÄÖÜßçñáíóúâêîôå"
# Each Latin page with the characters that its users write. The first wins a tie.
_LATIN_PAGES = {
    "cp1252": _WESTERN + "’‘“”«»–€\xa0",
    "cp850": _WESTERN,
    "mac_roman": _ITALIAN + "äöü’",
    "cp1250": "äöüÄÖÜßáéíóúýâî°’“”–€\xa0čćšžđČĆŠŽĐłŁńśźżąęřěůőűăşţ",
}
_OTHER_ALPHABETS = ["cp1251", "cp866", "cp1253"]
_HIGH_BYTES = re.compile(rb"[A-Za-z]?[\x80-\xff]{1,64}")
_NON_LATIN_WORD = re.compile(rb"[\x80-\x9f\xa1-\xff]{4,}")
# Windows' ellipsis, bullet and dash share their bytes with DOS's à, ò and ù.
_WINDOWS_PUNCTUATION = re.compile(rb"(?<![A-Za-z])[\x85\x95\x97]|(?<=[aeo])[\x85\x97]")
# Where a call has its digit: Ø and ø as Windows, DOS and the old Mac store them.
_SLASHED_ZERO = re.compile(
    rb"[\xd8\xf8\x9d\x9b\xaf\xbf](?<=[A-Z0-9].)(?<![A-Za-z\x80-\xff]{4}.)(?=[A-Z]{1,4}(?![A-Za-z\x80-\xff]))"
)
_CONTROL = bytes([*range(0x00, 0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20)])
_BINARY_MARKS = (ZIP, OLE, WORD_2, b"%PDF-", b"\xff\xd8\xff", b"\x89PNG", b"GIF8", b"Rar!\x1a")


def decode(data: bytes) -> str:
    """Gives the text of a file in UTF-8, UTF-16 or an 8-bit page. It never raises."""
    wide = _wide_encoding(data)
    text = data.decode(wide, "replace") if wide else _decode_narrow(data)
    return text.replace("\ufeff", "")


def unify(text: str) -> str:
    """Gives the text with LF for every line end, less the Ctrl-Z or NUL padding that ends a DOS file."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x00").replace("\x1a", "")


def lines(text: str) -> list[str]:
    """Gives the lines as an editor numbers them: only CR and LF end one."""
    found = unify(text).split("\n")
    if not found[-1]:
        found.pop()
    return found


def numbered(unified: str) -> Iterator[tuple[int, str]]:
    """Gives the lines that are not empty, with their numbers.

    It splits a block at a time, to spare memory.
    """
    start, number = 0, 1
    while start < len(unified):
        end = unified.find("\n", start + _BLOCK)
        end = len(unified) if end < 0 else end
        block = unified[start:end].split("\n")
        yield from compress(enumerate(block, number), block)
        start, number = end + 1, number + len(block)


def is_text(data: bytes) -> bool:
    """Says whether a file is text, by its start only: not a photo, an archive, a document or a database."""
    if data.startswith(_BINARY_MARKS):
        return False
    head = data[:_SAMPLE]
    if wide := _wide_encoding(head):
        head = head.decode(wide, "replace").encode("latin-1", "replace")
    head = head.rstrip(b"\x00")
    return len(head) - len(head.translate(None, _CONTROL)) <= len(head) // 50


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_SAMPLE].rstrip(b"\x00")
    if 0 not in head:
        return None
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 4 <= len(head) or min(even, odd) * 8 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_narrow(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
    if _is_mostly_utf8(data):
        return data.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
    sample = b"\n".join(match[0] for match in islice(_HIGH_BYTES.finditer(data), _SAMPLE // 8))
    page = _other_alphabet(sample) or _latin_page(sample)
    return "Ø".join(part.decode(page, "replace") for part in _SLASHED_ZERO.split(data, _MOST_SLASHED_ZEROS))


def _is_mostly_utf8(data: bytes) -> bool:
    """Says whether a file is UTF-8 that was cut short, or in which an old editor changed a line."""
    text = data[: 32 * _SAMPLE].decode("utf-8", "replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= max(bad, 1)


def _latin_page(sample: bytes) -> str:
    counts = Counter(_WINDOWS_PUNCTUATION.sub(b"", sample).translate(None, _ASCII))

    def familiar(page: str) -> int:
        return sum(counts[byte] for byte in set(_LATIN_PAGES[page].encode(page)))

    return max(_LATIN_PAGES, key=familiar)


def _other_alphabet(sample: bytes) -> str | None:
    """Finds the code page of Cyrillic or Greek, which unlike Latin write whole words in bytes above 127."""
    words = [word for word in _NON_LATIN_WORD.findall(sample) if len(set(word)) > 2]
    if not words or sum(map(len, words)) * 2 < len(sample.translate(None, _ASCII)):
        return None
    text = b" ".join(words)
    if min(text.replace(b" ", b"")) >= 0xC0 and len(text) < 200:
        return "cp1251"  # too few letters for statistics, and by far the commonest

    from charset_normalizer import from_bytes

    best = from_bytes(text, cp_isolation=_OTHER_ALPHABETS).best()
    return best.encoding if best else None
