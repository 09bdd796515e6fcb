"""Tells when the same message has come twice."""

import hashlib
import re

from robot.inbound.mime import blocks

_OWN_HEADERS = (b"from", b"date", b"subject", b"message-id", b"in-reply-to")
_GAP = re.compile(rb"\n\r*\n\s*")


def of(desk: str, raw: bytes) -> str:
    """Hashes what the sender wrote. Each way in adds its own trace headers and may change the line ends."""
    gap = _GAP.search(raw)
    head_end, body = gap.span() if gap else (len(raw), len(raw))
    digest = hashlib.sha256(desk.encode())
    for header in sorted(re.split(rb"\n(?![ \t])", raw[:head_end].replace(b"\r", b""))):
        name, _, value = header.partition(b":")
        if name.lower() in _OWN_HEADERS:
            digest.update(b"\n" + name.lower() + b":" + b" ".join(value.split()))
    digest.update(b"\n\n")
    for block in blocks(raw, body, len(raw.rstrip())):
        digest.update(block.replace(b"\r", b""))
    return digest.hexdigest()
