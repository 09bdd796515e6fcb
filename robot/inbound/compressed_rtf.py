"""The compressed RTF text of a winmail.dat (MS-OXRTFCP)."""

import struct

_DICTIONARY = (
    rb"{\rtf1\ansi\mac\deff0\deftab720{\fonttbl;}{\f0\fnil \froman \fswiss \fmodern \fscript \fdecor MS Sans "
    rb"SerifSymbolArialTimes New RomanCourier{\colortbl\red0\green0\blue0"
    b"\r\n"
    rb"\par \pard\plain\f0\fs20\b\i\u\tab\tx"
)
"""The format's own first entries (§2.1.2.1)."""
_HEADER = struct.Struct("<II4sI")
_WINDOW = 4096
_SHORTEST_RUN = 2
_LARGEST = 1024 * 1024
"""A larger text holds pictures, and is left unread."""


def expand(data: bytes) -> bytes:
    """Expands compressed RTF as far as it is whole; empty if it is too large."""
    if len(data) < _HEADER.size:
        return b""
    _, size, kind, _ = _HEADER.unpack_from(data)
    if size > _LARGEST or kind not in (b"LZFu", b"MELA"):
        return b""
    body = data[_HEADER.size :]
    return (body if kind == b"MELA" else _inflate(body, size))[:size]


def _inflate(body: bytes, size: int) -> bytes:
    """Decompresses the body.

    Each bit of a control byte announces a literal byte, or a run to copy from the last 4,096.
    """
    out = bytearray(_DICTIONARY)
    at = control = 0
    while len(out) - len(_DICTIONARY) < size and at + 2 < len(body):
        if control <= 1:
            control, at = body[at] | 0x100, at + 1
        if control & 1:
            offset, length = divmod(body[at] << 8 | body[at + 1], 16)
            distance = (len(out) - offset) % _WINDOW
            if not 0 < distance <= len(out):
                break
            for _ in range(length + _SHORTEST_RUN):
                out.append(out[-distance])
            at += 2
        else:
            out.append(body[at])
            at += 1
        control >>= 1
    return bytes(out[len(_DICTIONARY) :])
