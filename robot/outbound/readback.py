"""Reads one of the robot's own mails again, as `compose` built it."""

import email
import email.policy
from datetime import datetime
from email.message import EmailMessage
from email.utils import format_datetime

from robot.outbound.compose import Attachment
from robot.wording import markup


def parse(raw: bytes) -> EmailMessage:
    return email.message_from_bytes(raw, policy=email.policy.default)


def body(message: EmailMessage, subtype: str = "plain") -> str:
    part = message.get_body((subtype,))
    return str(part.get_content()).replace("\r\n", "\n") if part else ""


def attachments(message: EmailMessage) -> list[Attachment]:
    return [
        Attachment(part.get_filename() or "", part.get_content_type(), data)
        for part in message.walk()
        if part.is_attachment() and isinstance(data := part.get_payload(decode=True), bytes)
    ]


def reworded(raw: bytes, old: str, new: str, date: datetime) -> bytes:
    """Gives the mail a new date, and other words in place of a few that a paragraph of it has."""

    def mended(paragraph: str) -> str:
        line = markup.flow(paragraph)
        if old not in line:
            return paragraph
        return markup.to_text([markup.Block("paragraph", [[line.replace(old, new)]])]).rstrip()

    message = email.message_from_bytes(raw, policy=email.policy.SMTP.clone(refold_source="none"))
    text = "\n\n".join(map(mended, body(message).split("\n\n")))
    for subtype, content in ("plain", text), ("html", body(message, "html").replace(old, new)):
        if part := message.get_body((subtype,)):
            part.set_content(content, subtype=subtype, cte="quoted-printable")
    message.replace_header("Date", format_datetime(date))
    return message.as_bytes()
