"""What every way in does with a mail: finds its desk, and stores its bytes unread."""

import codecs
import re
from collections.abc import Iterable
from datetime import datetime
from email.parser import BytesHeaderParser
from typing import IO

from robot.basics import limits
from robot.inbound import trace
from robot.settings import Settings
from robot.settings.mail import DESKS
from rules import addresses
from storage import inbox
from storage.database import Database

POSTMASTER = "postmaster"
KEPT_BYTES = limits.MAIL_BYTES + 1
"""A larger mail that cannot be refused is cut here: enough for the desk to answer that it is too large."""

_HEADER_BYTES = 256 * 1024
_ENVELOPE_FIELDS = ("x-original-to", "envelope-to", "x-envelope-to")
_ADDRESS = re.compile(r"""[^\s<>,;:"()]+""")
_MBOX_LINE = re.compile(rb"From (?![ \t]*:)(\S*)[^\n]{0,1000}\n")


def desk_of(settings: Settings, recipient: str) -> str | None:
    """Finds an address's desk; None for any but the robot's own and its postmaster's (RFC 5321 §4.5.1)."""
    if desk := settings.desk_of(recipient):
        return desk
    local, _, domain = addresses.mailbox(recipient).partition("@")
    domains = {settings.address_of(desk).lower().partition("@")[2] for desk in DESKS}
    return (
        POSTMASTER if local == POSTMASTER and domain in ("", settings.smtp.name.lower(), *domains) else None
    )


def desks_in_headers(settings: Settings, raw: bytes) -> list[str]:
    """Finds the desks that a mail without an envelope was written to.

    Each hop puts its field on top, so the lowest is the earliest. Delivered-To goes last: it names the
    mailbox, which may be one desk's while the others are its aliases.
    """
    fields = BytesHeaderParser().parsebytes(raw[:_HEADER_BYTES]).items()

    def values(*names: str) -> list[str]:
        return [str(value) for name, value in fields if name.lower() in names]

    written = " ".join(values("to") + values("cc"))
    for text in (*reversed(values(*_ENVELOPE_FIELDS)), written, *reversed(values("delivered-to"))):
        words = (word for word in _ADDRESS.findall(text) if "@" in word)
        if desks := [desk for word in words if (desk := desk_of(settings, word))]:
            return desks
    return ["trofei"]


def read_piped(stream: IO[bytes]) -> tuple[bytes, str | None]:
    """Reads a mail, and the envelope sender if an mbox "From " line tells it."""
    raw = stream.read(KEPT_BYTES)
    raw += stream.read(trace.length(raw))
    # A mail server takes a pipe that closes early for a failure.
    while stream.read(1024 * 1024):
        pass
    if len(raw) >= KEPT_BYTES:
        return raw, None
    raw = _as_mailed(raw)
    if line := _MBOX_LINE.match(raw):
        sender = line[1].decode(errors="replace")
        return raw[line.end() :], sender if "@" in sender else None
    return raw, None


def _as_mailed(raw: bytes) -> bytes:
    """Undoes what an editor does to a mail's source that is pasted into it."""
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raw = raw.decode("utf-16", "replace").encode()
    return raw.removeprefix(codecs.BOM_UTF8).lstrip(b"\r\n")


def store(
    db: Database, raw: bytes, desks: Iterable[str], *, way: str, sender: str | None, arrived: datetime
) -> dict[str, int]:
    """Stores a mail once for each desk, and returns the number that each copy got."""
    with db.transaction():
        return {
            desk: inbox.add(db, raw, desk=desk, way=way, envelope_sender=sender, arrived=arrived)
            for desk in dict.fromkeys(desks)
        }
