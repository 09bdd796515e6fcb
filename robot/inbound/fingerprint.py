"""Tells when the same message has come twice."""

import hashlib
import re

_OWN_HEADERS = (b"from", b"date", b"subject", b"message-id", b"in-reply-to")


def of(desk: str, raw: bytes) -> str:
    """Of what the sender wrote. Each way in adds its own trace headers and may change the line ends."""
    head, _, body = raw.replace(b"\r", b"").partition(b"\n\n")
    digest = hashlib.sha256(desk.encode())
    for header in sorted(re.split(rb"\n(?![ \t])", head)):
        name, _, value = header.partition(b":")
        if name.lower() in _OWN_HEADERS:
            digest.update(b"\n" + name.lower() + b":" + b" ".join(value.split()))
    digest.update(b"\n\n" + body.strip())
    return digest.hexdigest()
