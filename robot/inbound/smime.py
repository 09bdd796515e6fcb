"""PKCS #7 wrappings: S/MIME mail, and files signed as `.p7m`. Signatures are not verified."""

from collections.abc import Iterator

from robot.inbound.budget import Budget

_SIGNED = bytes.fromhex("06092a864886f70d010702")
_ENVELOPED = bytes.fromhex("06092a864886f70d010703")
_AUTH_ENVELOPED = bytes.fromhex("060b2a864886f70d0109100117")


def is_signed(data: bytes) -> bool:
    return _has_type(data, _SIGNED)


def is_encrypted(data: bytes) -> bool:
    return _has_type(data, _ENVELOPED) or _has_type(data, _AUTH_ENVELOPED)


def _has_type(data: bytes, identifier: bytes) -> bool:
    return data.startswith(b"\x30") and identifier in data[: 6 + len(identifier)]


def signed_content(data: bytes, budget: Budget) -> bytes | None:
    """Gives what was signed, or None for a signature that stands alone. Raises ValueError when damaged."""
    from asn1crypto import cms, core

    for _ in _values(data):
        budget.text.spend()
    try:
        content = cms.ContentInfo.load(data)["content"]["encap_content_info"]["content"]
    except (TypeError, KeyError, AttributeError, RecursionError) as error:
        raise ValueError("not signed data") from error
    if isinstance(content, core.Void):
        return None
    if not isinstance(content, core.OctetString | core.ParsableOctetString):
        raise ValueError("signed data that holds no bytes")
    # asn1crypto would join the chunks of streamed content in quadratic time.
    return b"".join(_values(content.contents)) if content.method else bytes(content.contents)


def _values(data: bytes) -> Iterator[bytes]:
    """Gives the value of each BER element in turn; empty for one that is made of those that follow."""
    position = 0
    while position + 1 < len(data):
        constructed, length = data[position] & 0x20, data[position + 1]
        position += 2
        if length & 0x80:
            digits = length & 0x7F
            length = int.from_bytes(data[position : position + digits])
            position += digits
        end = position if constructed else position + length
        yield data[position:end]
        position = end
