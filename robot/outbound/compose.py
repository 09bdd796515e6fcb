"""Builds the MIME message of an outgoing mail."""

import hmac
import re
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from email.header import Header
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, parseaddr

from robot.basics import plain
from robot.wording.templates import Rendered

PDF = "application/pdf"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_REFERENCE = re.compile(r"ARI-[0-9A-Z]{16}", re.IGNORECASE)
# Message-IDs and URLs must not be turned into encoded words, as folding at 78 characters would do.
_POLICY = SMTP.clone(cte_type="7bit", refold_source="none")
_ID = re.compile(r"<[!-;=?-~]{1,900}>")


@dataclass(frozen=True)
class Attachment:
    name: str
    content_type: str
    data: bytes


def new_reference() -> str:
    """Makes a reference of 80 random bits: whoever quotes one has read the mail that it was made for."""
    return "ARI-" + "".join(secrets.choice(_ALPHABET) for _ in range(16))


def reference_for(secret: bytes, *identity: object) -> str:
    """Derives a reference that nobody can guess, and that a restored robot finds again for the same mail."""
    digest = hmac.digest(secret, "\0".join(map(str, identity)).encode(errors="replace"), "sha256")
    return "ARI-" + "".join(_ALPHABET[byte % len(_ALPHABET)] for byte in digest[:16])


def references_in(text: str) -> list[str]:
    return [found.upper() for found in _REFERENCE.findall(text)]


def without_reference(subject: str) -> str:
    return subject.partition(" [ARI-")[0]


def build(
    content: Rendered,
    *,
    sender: Address,
    recipient: str,
    reference: str,
    date: datetime,
    headers: Mapping[str, str],
    thread: Sequence[str] = (),
    attachments: Sequence[Attachment] = (),
    marker: str = "",
) -> bytes:
    """Builds a mail. `thread` lists the Message-IDs of the conversation, nearest first.

    `marker` is put in References, which a reply repeats even if a relay has replaced the Message-ID.
    """
    message = EmailMessage(policy=_POLICY)
    message["From"] = sender
    message["To"] = recipient
    # A mail program would decode an encoded word that somebody planted in the text.
    subject = Header(content.subject.replace("=?", "= ?"), header_name="Subject")
    message.set_raw("Subject", subject.encode(splitchars=" ", linesep="\r\n"))
    message.set_raw("Date", format_datetime(date))
    message.set_raw("Message-ID", f"<{reference}@{sender.domain}>")
    if ids := [found for found in dict.fromkeys(thread) if _ID.fullmatch(found)][:10]:
        message.set_raw("In-Reply-To", ids[0])
    if cited := [*ids[:0:-1], *filter(None, [marker]), *ids[:1]]:
        message.set_raw("References", "\r\n ".join(cited))
    message.set_content(content.text, cte="quoted-printable")
    message.add_alternative(content.html, subtype="html", cte="quoted-printable")
    for attachment in attachments:
        maintype, _, subtype = attachment.content_type.partition("/")
        name = re.sub(r"[^\w.+-]+", "_", attachment.name)[-100:]
        message.add_attachment(attachment.data, maintype=maintype, subtype=subtype, filename=name)
    for name, value in headers.items():
        message.set_raw(name, plain.line(value, 900).encode("ascii", "replace").decode())
    return message.as_bytes()


def marker_of(reference: str, sender: Address) -> str:
    return f"<ref.{reference}@{sender.domain}>"


def sent_as(raw: bytes, desk_address: str, sender: str) -> bytes:
    """Puts another address in a mail's From line, and sees that replies still go to the desk."""
    head, gap, body = raw.partition(b"\r\n\r\n")
    line = re.search(rb"(?m)^From:(.*(?:\r\n[ \t].*)*)", head)
    if sender == desk_address or line is None:
        return raw
    written = parseaddr(" ".join(line[1].decode().split()))[1].encode()
    before, _, after = line[0].rpartition(written)
    head = head[: line.start()] + before + sender.encode() + after + head[line.end() :]
    if not re.search(rb"(?m)^Reply-To:", head):
        head += f"\r\nReply-To: {desk_address}".encode()
    return head + gap + body
