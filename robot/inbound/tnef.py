"""Outlook's winmail.dat (MS-OXTNEF).

Read here because tnefparse trusts the counts in the file, so that a damaged one keeps it busy for hours,
and strips the zero bytes that end a ZIP.
"""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field

from robot.basics.file import File
from robot.inbound import compressed_rtf, headers
from robot.inbound.budget import Budget, OverLimit
from robot.readers import rtf
from robot.readers.errors import Unreadable

SIGNATURE = b"\x78\x9f\x3e\x22"

_ATT_BODY, _ATT_DATA, _ATT_TITLE = 0x800C, 0x800F, 0x8010
_ATT_NEXT_FILE, _ATT_MESSAGE_PROPERTIES, _ATT_FILE_PROPERTIES = 0x9002, 0x9003, 0x9005
_PID_BODY, _PID_HTML, _PID_DATA, _PID_LONG_NAME = 0x1000, 0x1013, 0x3701, 0x3707
_PID_RTF = 0x1009
_RTF_BYTES_A_PIECE = 4
_FIRST_NAMED_PID = 0x8000
_OBJECT, _UNICODE, _MULTIPLE = 0x000D, 0x001F, 0x1000
_COUNTED_TYPES = (_OBJECT, 0x001E, _UNICODE, 0x0102)
_FIXED_SIZES = dict.fromkeys((1, 2, 3, 4, 10, 11), 4) | dict.fromkeys((5, 6, 7, 20, 64), 8) | {72: 16}
_GUID_BYTES = 16
_SMALLEST_ATTRIBUTE = 11


class _Damaged(Exception):
    pass


@dataclass
class Winmail:
    files: list[File] = field(default_factory=list)
    text: str = ""
    html: str = ""
    whole: bool = True


class _Stream(io.BytesIO):
    def take(self, size: int) -> bytes:
        data = self.read(size)
        if len(data) < size:
            raise _Damaged
        return data

    def number(self, size: int = 4) -> int:
        return int.from_bytes(self.take(size), "little")

    def counted(self) -> bytes:
        size = self.number()
        data = self.take(size)
        self.read(-size % 4)
        return data


def read(data: bytes, budget: Budget) -> Winmail:
    """Reads what is whole in a winmail.dat, up to the first damage."""
    winmail = Winmail()
    attachments: list[dict[int, bytes]] = [{}]
    try:
        for attribute, value in _attributes(data, budget):
            if attribute == _ATT_NEXT_FILE:
                budget.parts.spend()
                attachments.append({})
            elif attribute in (_ATT_TITLE, _ATT_DATA):
                attachments[-1][attribute] = value
            elif attribute == _ATT_FILE_PROPERTIES:
                attachments[-1].update(_properties(value, budget))
            elif attribute == _ATT_BODY:
                winmail.text = text_of(value)
            elif attribute == _ATT_MESSAGE_PROPERTIES:
                properties = _properties(value, budget)
                winmail.text = text_of(properties.get(_PID_BODY, b"")) or winmail.text
                winmail.html = text_of(properties.get(_PID_HTML, b""))
                if not winmail.text.strip() and not winmail.html:
                    winmail.text = rich_text(properties.get(_PID_RTF, b""), budget)
    except _Damaged:
        winmail.whole = False
    for attachment in attachments:
        name = text_of(attachment.get(_PID_LONG_NAME) or attachment.get(_ATT_TITLE, b""))
        if content := attachment.get(_PID_DATA) or attachment.get(_ATT_DATA):
            winmail.files.append(File(headers.file_name(name), content))
    return winmail


def text_of(value: bytes) -> str:
    return headers.decode(value).rstrip("\x00")


def rich_text(value: bytes, budget: Budget) -> str:
    source = compressed_rtf.expand(value)
    budget.text.spend(len(source) // _RTF_BYTES_A_PIECE)
    try:
        return rtf.to_text(source.decode("cp1252", "replace").replace("\r", "").rstrip("\x00"))
    except Unreadable as error:
        raise OverLimit(budget.text.code, budget.text.limit) from error


def _attributes(data: bytes, budget: Budget) -> Iterator[tuple[int, bytes]]:
    stream = _Stream(data)
    stream.take(len(SIGNATURE) + 2)
    while len(data) - stream.tell() >= _SMALLEST_ATTRIBUTE:
        budget.text.spend()
        _level, attribute, _type = stream.number(1), stream.number(2), stream.number(2)
        yield attribute, stream.take(stream.number())
        _checksum = stream.take(2)


def _properties(data: bytes, budget: Budget) -> dict[int, bytes]:
    """Reads the MAPI properties that hold text or bytes, as far as the list can be followed."""
    stream, found = _Stream(data), {}
    try:
        for _ in range(stream.number()):
            budget.text.spend()
            kind, pid = stream.number(2), stream.number(2)
            if pid >= _FIRST_NAMED_PID:
                stream.take(_GUID_BYTES)
                _name = stream.counted() if stream.number() else stream.number()
            for value in _values(stream, kind, budget):
                if pid in (_PID_BODY, _PID_HTML, _PID_RTF, _PID_DATA, _PID_LONG_NAME):
                    found[pid] = value
    except _Damaged:
        pass
    return found


def _values(stream: _Stream, kind: int, budget: Budget) -> Iterator[bytes]:
    single = kind & ~_MULTIPLE
    if single in _FIXED_SIZES:
        stream.take(_FIXED_SIZES[single] * (stream.number() if kind & _MULTIPLE else 1))
        return
    if single not in _COUNTED_TYPES:
        raise _Damaged
    for _ in range(stream.number()):
        budget.text.spend()
        value = stream.counted()
        if single == _UNICODE:
            yield value.decode("utf-16-le", errors="replace").encode()
        else:
            yield value[_GUID_BYTES:] if single == _OBJECT else value
