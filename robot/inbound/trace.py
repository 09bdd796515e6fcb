"""The Received field that the endpoint puts on top of a mail (RFC 5321 §4.4)."""

import re
from collections.abc import Sequence
from datetime import datetime
from email.utils import format_datetime

_LABEL = r"[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?"
_DOMAIN = rf"{_LABEL}(?:\.{_LABEL})*"
_HOST = re.compile(rf"{_DOMAIN}|\[(?:[0-9]{{1,3}}(?:\.[0-9]{{1,3}}){{3}}|IPv6:[0-9A-Fa-f:.]{{2,45}})\]")
_MAILBOX = re.compile(rf"[\w+=-]+(?:\.[\w+=-]+)*@{_DOMAIN}", re.ASCII)
_UNSAFE = re.compile(r"[^A-Za-z0-9_.-]")
_OURS = re.compile(
    rb"Received: from [ -~]{1,400}\r\n\tby \S{1,255} \(ari-robot\) with \w{4,6}"
    rb"(?:\r\n\tfor <\S{1,255}>)?;\r\n\t[ -~]{1,40}\r\n"
)
_LONGEST_NAME = 255


def field(*, helo: str, peer: str, by: str, protocol: str, recipients: Sequence[str], now: datetime) -> bytes:
    """Writes the field. Nothing that the client said can break out of it."""
    literal = f"[IPv6:{peer.partition('%')[0]}]" if ":" in peer else f"[{peer}]"
    source = f"{helo} ({literal})"
    if not _fits(_HOST, helo):
        source = f"{literal} ({literal}) (helo={_UNSAFE.sub('?', helo[:100])})"
    host = by if _fits(_HOST, by) else "localhost"
    # Several recipients are not told of one another (§7.2).
    to = f"\r\n\tfor <{recipients[0]}>" if len(recipients) == 1 and _fits(_MAILBOX, recipients[0]) else ""
    clauses = f"from {source}\r\n\tby {host} (ari-robot) with {protocol}{to}"
    return f"Received: {clauses};\r\n\t{format_datetime(now)}\r\n".encode()


def length(raw: bytes) -> int:
    """Counts the bytes that the endpoint added to a mail, which the size limit leaves out."""
    found = _OURS.match(raw)
    return found.end() if found else 0


def _fits(form: re.Pattern[str], text: str) -> bool:
    return len(text) <= _LONGEST_NAME and bool(form.fullmatch(text))
