"""Raw bytes to a `Mail`."""

import email
import email.policy
import email.utils
import re

from robot import addresses
from robot.inbound.mail import File, Machine, Mail
from robot.inbound.reply import written


def unpack(raw: bytes, envelope_sender: str | None = None, *, trusted_auth_host: str = "") -> Mail:
    """`envelope_sender` is "" for the null sender and None when unknown."""
    message = email.message_from_bytes(raw, policy=email.policy.default)
    files, texts = [], []
    for part in message.walk():
        data = part.get_payload(decode=True)
        if not isinstance(data, bytes):
            continue
        if part.get_content_type() == "text/plain" and not part.get_filename():
            texts.append(data.decode(errors="replace"))
        else:
            files.append(File(part.get_filename() or "", data))
    name, address = email.utils.parseaddr(str(message["from"] or ""))
    answered = f"{message['references'] or ''} {message['in-reply-to'] or ''}"
    machine = Machine.AUTO_REPLY if message.get("auto-submitted", "no") != "no" else None
    return Mail(
        sender=addresses.parse(address) or "",
        sender_name=name,
        subject=str(message["subject"] or ""),
        message_id=str(message["message-id"] or ""),
        references=tuple(reversed(re.findall(r"<[^<>\s]+>", answered))),
        body="\n".join(texts),
        written=written("\n".join(texts)),
        files=(*files, *(File("", text.encode(), in_body=True) for text in texts)),
        machine=Machine.ROBOT if message["x-ari-robot"] else machine,
    )
