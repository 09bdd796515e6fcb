"""The MIME structure of a mail, read one level at a time.

The standard library builds the whole tree before anything can be counted, takes quadratic time on deep
nesting, and rewrites the line ends of enclosed mails. Here a part is a span of the bytes as they came.
"""

import binascii
import re
from collections.abc import Iterator
from email.message import Message
from functools import cached_property
from io import BytesIO
from itertools import islice, pairwise

from robot.inbound import headers, uuencode
from robot.inbound.budget import MULTIPART_LEVELS, Budget, OverLimit

_FIELD = rb"([A-Za-z0-9][!-9;-~]{0,99})[ \t]{0,9}:"
_FIRST_LINE = re.compile(_FIELD + rb"|>?From ")
_FIELD_START = re.compile(rb"(?:\A|\n)" + _FIELD)
_NO_FIELD = re.compile(rb"\n(?![ \t]|" + _FIELD + rb")")
_BLANK_LINE = re.compile(rb"\n\r?\n")
_ESSENTIAL_FIELD = re.compile(rb"\n(?:content-type|content-transfer-encoding|from):", re.IGNORECASE)
_MEDIA_TYPE = re.compile(r"[\w.+-]+/[\w.+-]+")
_BASE64 = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_NOT_BASE64 = bytes(set(range(256)) - set(_BASE64 + b"="))
_BLOCK = 1 << 16
_MOST_FIELDS = 5000
_LONGEST_FIELD = 16_000
_LONGEST_PARAMETERS = 2000
_MOST_PARAMETERS = 100
"""The standard library takes quadratic time on semicolons inside quotes."""


class Part:
    """A mail, or one part of it."""

    def __init__(self, raw: bytes, start: int = 0, end: int | None = None, default: str = "text/plain"):
        self._raw = raw
        self._end = len(raw) if end is None else end
        self._body = _body_start(raw, start, self._end)
        self._fields = list(_fields(raw[start : self._body]))
        self.header_bytes = self._body - start
        stated = _MEDIA_TYPE.match(self.header("content-type"))
        self.type = stated[0].lower() if stated else default

    def headers(self, name: str) -> list[str]:
        """Lists the fields of this lower-case name, topmost first, unfolded, encoded words as they are."""
        return [_unfold(value) for field, value in self._fields if field == name]

    def header(self, name: str) -> str:
        return next((_unfold(value) for field, value in self._fields if field == name), "")

    def has(self, *names: str) -> bool:
        return any(field in names for field, _ in self._fields)

    def keyword(self, name: str) -> str:
        """Gives a field's first word in lower case, without parameters or comments."""
        return re.split(r"[\s;(]", self.header(name).lower(), maxsplit=1)[0].strip('"')

    def parameter(self, name: str, field: str = "content-type") -> str:
        stated = self.header(field)[:_LONGEST_PARAMETERS]
        if name not in stated.lower():
            return ""
        holder = Message()
        holder[field] = ";".join(stated.split(";", _MOST_PARAMETERS)[:_MOST_PARAMETERS])
        try:
            value = holder.get_param(name, "", field)
        except (TypeError, ValueError):
            return ""
        if isinstance(value, tuple):
            charset, _, text = value
            return headers.decode(text.encode("latin-1", errors="replace"), charset)
        return value

    @cached_property
    def name(self) -> str:
        stated = self.parameter("filename", "content-disposition") or self.parameter("name")
        return headers.file_name(headers.words(stated))

    @property
    def message_id(self) -> str:
        return next(iter(headers.message_ids(self.header("message-id"))), "")

    @property
    def is_body(self) -> bool:
        """Says whether it is text to be shown, as opposed to a file that happens to hold text."""
        is_text = self.type in ("text/plain", "text/html") or self.type.startswith("multipart/")
        return is_text and not self.name and self.keyword("content-disposition") != "attachment"

    def content(self, budget: Budget) -> bytes:
        """Gives the body with its transfer encoding undone."""
        encoding = self.keyword("content-transfer-encoding")
        if encoding == "base64":
            return _from_base64(self._raw, self._body, self._end, budget)
        data = self._raw[self._body : self._end]
        if encoding == "quoted-printable":
            return binascii.a2b_qp(data)
        if encoding in ("x-uuencode", "uuencode", "x-uue", "uue"):
            budget.text.spend(data.count(b"\n"))
            _, files = uuencode.extract(data.decode("latin-1"))
            return files[0].data if files else data
        return data

    def children(self, budget: Budget) -> list["Part"]:
        """Lists the parts inside; empty unless this is a multipart in which a boundary is found."""
        if not self.type.startswith("multipart/"):
            return []
        default = "message/rfc822" if self.type == "multipart/digest" else "text/plain"
        parts = []
        for start, end in self._spans():
            budget.parts.spend()
            parts.append(Part(self._raw, start, end, default))
            budget.headers.spend(parts[-1].header_bytes)
        return parts

    def leaves(self, budget: Budget, depth: int = 0) -> Iterator["Part"]:
        """Gives the parts that are no multiparts. An enclosed mail is one leaf."""
        check_depth(depth)
        children = self.children(budget)
        if not children:
            yield self
        for child in children:
            yield from child.leaves(budget, depth + 1)

    def _spans(self) -> Iterator[tuple[int, int]]:
        boundary = self.parameter("boundary").rstrip().encode() or self._evident_boundary()
        if not boundary:
            return
        delimiter = re.compile(rb"\n--" + re.escape(boundary) + rb"(--)?[ \t]*\r?(?=\n|\Z)")
        start = None
        for found in delimiter.finditer(self._raw, max(self._body - 1, 0), self._end):
            if start is not None:
                end = found.start() - (self._raw[found.start() - 1] == ord("\r"))
                yield start, max(start, end)
            if found[1]:
                return
            start = min(found.end() + 1, self._end)
        if start is not None:
            yield start, self._end

    def _evident_boundary(self) -> bytes:
        """Finds the boundary in the body of a multipart that lost its boundary parameter."""
        line = re.compile(rb"\n--(\S{1,200})\r?\n").search(self._raw, max(self._body - 1, 0), self._end)
        return line[1] if line else b""


def read_mail(raw: bytes) -> Part:
    """Reads a mail, tolerating what saving it to a file does: a byte-order mark, blank lines, bare CRs."""
    if raw.startswith((b"\xff\xfe", b"\xfe\xff")):
        raw = raw.decode("utf-16", errors="replace").encode()
    raw = raw.removeprefix(b"\xef\xbb\xbf").lstrip(b"\r\n")
    return Part(raw if b"\n" in raw else raw.replace(b"\r", b"\n"))


def blocks(raw: bytes, start: int, end: int) -> Iterator[bytes]:
    """Gives a span in small pieces, so that a large mail is not copied whole."""
    return (raw[at : min(at + _BLOCK, end)] for at in range(start, end, _BLOCK))


def check_depth(depth: int) -> None:
    if depth > MULTIPART_LEVELS:
        raise OverLimit("limit-structure", MULTIPART_LEVELS)


def _body_start(raw: bytes, start: int, end: int) -> int:
    """Finds where the body starts.

    That is after the blank line; or at the first line that is no field, unless the header goes on below it.
    """
    if not _FIRST_LINE.match(raw, start, end):
        return next((start + len(eol) for eol in (b"\r\n", b"\n") if raw.startswith(eol, start, end)), start)
    blank = _BLANK_LINE.search(raw, start, end)
    header_end, body = blank.span() if blank else (end, end)
    stray = _NO_FIELD.search(raw, start, header_end)
    if stray and not _ESSENTIAL_FIELD.search(raw, stray.end(), header_end):
        return stray.end()
    return body


def _fields(header: bytes) -> Iterator[tuple[str, bytes]]:
    starts = islice(_FIELD_START.finditer(header), _MOST_FIELDS)
    for this, following in pairwise([*starts, None]):
        if this:
            end = following.start() if following else len(header)
            yield this[1].decode().lower(), header[this.end() : min(end, this.end() + _LONGEST_FIELD)]


def _unfold(value: bytes) -> str:
    folded = re.split(rb"\n(?![ \t])", value, maxsplit=1)[0]
    return headers.decode(folded.replace(b"\r", b"").replace(b"\n", b"")).strip()


def _from_base64(raw: bytes, start: int, end: int, budget: Budget) -> bytes:
    """Decodes base64, also when the padding is missing or stands in the middle.

    It stands there when each line was encoded alone.
    """
    if (signature := raw.find(b"\n-- ", start, end)) >= 0:
        end = signature
    budget.text.spend(raw.count(b"=", start, end))
    decoded, rest = BytesIO(), b""
    for block in blocks(raw, start, end):
        *runs, last = (rest + block.translate(None, _NOT_BASE64)).split(b"=")
        whole = len(last) - len(last) % 4
        decoded.writelines(_decoded(run) for run in (*runs, last[:whole]) if run)
        rest = last[whole:]
    decoded.write(_decoded(rest))
    return decoded.getvalue()


def _decoded(letters: bytes) -> bytes:
    return binascii.a2b_base64((letters[:-1] if len(letters) % 4 == 1 else letters) + b"==")
