"""Text out of a mail's bytes and header fields, safe to store and to show."""

import codecs
import encodings
import pkgutil
import re
from contextlib import suppress
from email.errors import HeaderParseError
from email.header import decode_header
from encodings.aliases import aliases
from functools import cache

from robot.readers.text import decode as decode_file
from rules import addresses

_BOMS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_ENCODED_WORD = r"=\?[^?\s]{1,40}\?[bBqQ]\?[ ->@-~]*\?="
_ENCODED_WORDS = re.compile(rf"{_ENCODED_WORD}(?:\s*{_ENCODED_WORD})*")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_INVISIBLE = re.compile("[\u061c\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff\ud800-\udfff]")
_MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,250}>")
_QUOTED_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*"|\([^()]*\)')
_ANGLE_ADDRESS = re.compile(r"<([^<>]*)>")
_LONGEST_NAME = 150
_LONGEST_FROM = 1000


def decode(data: bytes, charset: str | None = None) -> str:
    """Decodes by the byte-order mark, else the stated charset; where that fails, as a file would be read."""
    marked = [name for bom, name in _BOMS if data.startswith(bom)]
    for name in (*marked, *_codecs(charset)):
        with suppress(ValueError, LookupError):
            return data.decode(name).encode(errors="replace").decode()
    return decode_file(data)


def _codecs(charset: str | None) -> tuple[str, ...]:
    """Lists the codecs to try. Mail labelled Latin-1 is often UTF-8 or Windows-1252."""
    stated = encodings.normalize_encoding((charset or "").lower()).replace(".", "_")
    try:
        name = codecs.lookup(_known_charsets().get(stated, "utf-8") if stated else "utf-8").name
    except (LookupError, ValueError):
        return ("utf-8",)
    if name in ("iso8859-1", "cp1252"):
        return "utf-8", "cp1252"
    return ("utf-8",) if name in _NOT_CHARSETS else (name, "utf-8")


@cache
def _known_charsets() -> dict[str, str]:
    """Maps the known charsets to their codecs.

    Python searches the disk for any other name, and remembers it for good.
    """
    modules = {module.name: module.name for module in pkgutil.iter_modules(encodings.__path__)}
    return modules | {alias.replace(".", "_"): name for alias, name in aliases.items()}


def one_line(text: str) -> str:
    """Gives one line, without control characters, surrogates or marks that turn the direction of writing."""
    return " ".join(_CONTROLS.sub(" ", _INVISIBLE.sub("", text)).split())


def words(value: str) -> str:
    """Gives a field's text, with its RFC 2047 encoded words decoded."""
    return one_line(_ENCODED_WORDS.sub(_decode_words, value))


def _decode_words(run: re.Match[str]) -> str:
    try:
        pieces = decode_header(run[0])
    except HeaderParseError:
        return run[0]
    return "".join(decode(piece, charset) if isinstance(piece, bytes) else piece for piece, charset in pieces)


def file_name(path: str) -> str:
    """Gives the last step of a path, cut in the middle when it is too long so that its extension stays."""
    name = one_line(path.replace("\\", "/").rpartition("/")[2])
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 21] + "…" + name[-20:]
    return name if name.strip(".") else ""


def message_ids(value: str) -> list[str]:
    return _MESSAGE_ID.findall(value)


def name_and_address(value: str) -> tuple[str, str]:
    """Gives the name and address of a From field's first mailbox.

    The address is as written and may be no valid one.
    An address that stands in the display name or in a comment is never taken for the sender's.
    """
    value = value[:_LONGEST_FROM]
    bare = _QUOTED_OR_COMMENT.sub(lambda found: " " * len(found[0]), value)
    if angle := _ANGLE_ADDRESS.search(bare):
        name = value[: angle.start()].strip().strip('"').replace('\\"', '"')
        return words(name), angle[1].strip()
    comment = re.search(r"\(([^()]*)\)", value)
    return words(comment[1]) if comment else "", bare.partition(",")[0].strip()


def address(value: str) -> str:
    """Gives the valid address in a From field, or the empty string."""
    return addresses.parse(name_and_address(value)[1]) or ""
