"""A message saved by Outlook (.msg). The child process takes it out of its container."""

import msgspec
from msgspec import Struct

from robot.inbound import headers, tnef
from robot.inbound.budget import Budget
from robot.readers.text import OLE

_VALUE_STREAM = "__substg1.0_".encode("utf-16-le")


class Attachment(Struct, frozen=True):
    name: bytes
    media_type: bytes
    data: bytes | None
    message: "Message | None"
    """An attached mail. A link to a file, or an object of another program, has neither this nor data."""

    @property
    def file_name(self) -> str:
        return headers.file_name(tnef.text_of(self.name))

    @property
    def is_signed_mail(self) -> bool:
        """Says whether the attachment is a signed mail.

        Outlook keeps all of a mail signed in the clear, its text too, as one attachment in MIME.
        """
        return self.media_type.lower().startswith(b"multipart/signed")


class Message(Struct, frozen=True):
    id: bytes
    text: bytes
    html: bytes
    rtf: bytes
    attachments: list[Attachment]
    stated_attachments: int

    @property
    def message_id(self) -> str:
        return next(iter(headers.message_ids(tnef.text_of(self.id[:1000]))), "")

    @property
    def size(self) -> int:
        """Gives its size, without the mails attached to it."""
        return len(self.text) + len(self.html) + sum(len(each.data or b"") for each in self.attachments)

    @property
    def is_whole(self) -> bool:
        opened = [each for each in self.attachments if each.data is not None or each.message]
        return len(opened) >= max(self.stated_attachments, len(self.attachments))

    def texts(self, budget: Budget) -> tuple[str, str]:
        """Gives its plain text and its HTML."""
        text, html = tnef.text_of(self.text), tnef.text_of(self.html)
        return text if text.strip() or html else tnef.rich_text(self.rtf, budget), html


def may_be_message(data: bytes) -> bool:
    return data.startswith(OLE) and _VALUE_STREAM in data


def read(data: bytes) -> Message | None:
    """Reads an Outlook message; None for a document that only has one embedded in it. Raises `Unreadable`."""
    from robot.readers.table import child

    output = child.output("msg", data)
    return msgspec.json.decode(output, type=Message) if output else None
