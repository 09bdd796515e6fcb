"""DKIM signatures (RFC 6376)."""

from robot.core.context import Robot
from robot.transport import remote
from robot.transport.remote import Unreachable
from robot.wording.phrase import Catalogue

_SIGNED_HEADERS = [
    b"from",
    b"to",
    b"subject",
    b"date",
    b"message-id",
    b"in-reply-to",
    b"references",
    b"reply-to",
    b"mime-version",
    b"content-type",
    b"auto-submitted",
    b"x-ari-robot",
    b"list-unsubscribe",
]
_say = Catalogue("transport/refusals")


def sign(robot: Robot, sender: str, raw: bytes) -> bytes:
    """Signs a mail, or leaves it as it is without [dkim]. Raises Unreachable if the key is unusable."""
    settings = robot.settings.dkim
    if settings is None:
        return raw
    import dkim

    key = remote.read_secret(robot.home, settings.key_file, "dkim.key_file") + "\n"
    try:
        signature: bytes = dkim.sign(
            raw,
            settings.selector.encode(),
            (settings.domain or sender.partition("@")[2]).encode(),
            key.encode(),
            canonicalize=(b"relaxed", b"relaxed"),
            include_headers=_SIGNED_HEADERS,
        )
    except Exception:
        # The library's errors may quote the key.
        raise Unreachable(_say("bad-dkim-key")) from None
    return signature + raw


def check(robot: Robot) -> None:
    """Signs a trial mail. Raises Unreachable, which says what to mend."""
    sender = robot.settings.address_of("trofei")
    sign(robot, sender, f"From: {sender}\r\n\r\n73\r\n".encode())
