"""The texts and attachments of a message saved by Outlook (MS-OXMSG)."""

import sys
from base64 import b64encode
from collections.abc import Iterator
from typing import Any

from robot.readers.extract import ole
from robot.readers.extract.records import DAMAGED, ONLY_EMBEDDED, TOO_LARGE, Limits, Record

_PROPERTIES, _ATTACHMENT, _VALUE = "__properties_version1.0", "__attach_version1.0_", "__substg1.0_"
_UNICODE, _EIGHT_BIT, _BINARY, _OBJECT = "001F", "001E", "0102", "000D"
_TEXT, _RTF, _HTML, _MESSAGE_ID = "1000", "1009", "1013", "1035"
_DATA, _LONG_NAME, _SHORT_NAME, _SHOWN_NAME, _MEDIA_TYPE = "3701", "3707", "3704", "3001", "370E"
_DOCUMENTS = ("WordDocument", "Workbook", "Book")
_ATTACHMENT_COUNT = slice(20, 24)


def read(path: str, limits: Limits) -> Iterator[Record]:
    """Reads the message as one object in the shape of `robot.inbound.outlook.Message`."""
    container = ole.Container(path)
    if not container.has(_PROPERTIES):
        sys.exit(ONLY_EMBEDDED if any(map(container.has, _DOCUMENTS)) else DAMAGED)
    yield _Reader(container, limits).message()


class _Reader:
    def __init__(self, container: ole.Container, limits: Limits) -> None:
        self._container = container
        self._bytes_left = limits.unpacked

    def message(self, *path: str) -> dict[str, Any]:
        names = [name for name in self._container.storages(*path) if name.lower().startswith(_ATTACHMENT)]
        stated = int.from_bytes(self._container.stream(*path, _PROPERTIES)[_ATTACHMENT_COUNT], "little")
        return {
            "id": self._value(path, _MESSAGE_ID),
            "text": self._value(path, _TEXT),
            "html": self._value(path, _HTML),
            "rtf": self._value(path, _RTF),
            "attachments": [self._attachment(*path, name) for name in names],
            "stated_attachments": stated,
        }

    def _attachment(self, *path: str) -> dict[str, Any]:
        inner = (*path, _VALUE + _DATA + _OBJECT)
        names = (self._value(path, name) for name in (_LONG_NAME, _SHORT_NAME, _SHOWN_NAME))
        has_data = self._container.has(*path, _VALUE + _DATA + _BINARY)
        return {
            "name": next(filter(None, names), ""),
            "media_type": self._value(path, _MEDIA_TYPE),
            "data": self._value(path, _DATA) if has_data else None,
            "message": self.message(*inner) if self._container.has(*inner, _PROPERTIES) else None,
        }

    def _value(self, path: tuple[str, ...], identifier: str) -> str:
        """Gives a property's value in base64, with Unicode text as UTF-8."""
        for kind in (_UNICODE, _EIGHT_BIT, _BINARY):
            if data := self._container.stream(*path, _VALUE + identifier + kind):
                self._bytes_left -= len(data)
                if self._bytes_left < 0:
                    sys.exit(TOO_LARGE)
                if kind == _UNICODE:
                    data = data.decode("utf-16-le", "replace").encode()
                return b64encode(data).decode()
        return ""
