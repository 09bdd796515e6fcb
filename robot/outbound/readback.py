"""Reads one of the robot's own mails again, as `compose` built it."""

import email
import email.policy
from email.message import EmailMessage

from robot.outbound.compose import Attachment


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
