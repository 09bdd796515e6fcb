"""Reads what follows DATA in bounded memory, whatever the length or the number of its lines.

aiosmtpd's own reader keeps an object for each line, and refuses the long lines that real senders write.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO

from robot.basics import limits

_IN_MEMORY_BYTES = 128 * 1024
_END = b"\r\n.\r\n"


class TooLarge(Exception):
    pass


async def receive(reader: asyncio.StreamReader, folder: Path, head: bytes = b"") -> IO[bytes]:
    """Reads the mail into a temporary file, to its end even when TooLarge or OSError is raised.

    `head` is put before it, and does not count towards the size limit.
    """
    content = SpooledTemporaryFile(_IN_MEMORY_BYTES, dir=str(folder))  # noqa: SIM115 - the caller closes it
    pieces = _pieces(reader)
    try:
        try:
            content.write(head)
            async for piece in pieces:
                if content.tell() + len(piece) > limits.MAIL_BYTES + len(head):
                    raise TooLarge
                content.write(piece)
            content.flush()
        except (TooLarge, OSError):
            async for _ in pieces:
                pass
            raise
    except BaseException:
        with suppress(OSError):
            content.close()
        raise
    return content


async def _pieces(reader: asyncio.StreamReader) -> AsyncIterator[bytes]:
    """Yields the mail without the doubled dots, and the one that ends it (RFC 5321 §4.5.2)."""
    before = b"\r\n"
    while True:
        try:
            piece = before + await reader.readuntil(b".\r\n")
        except asyncio.LimitOverrunError as overrun:
            piece = before + await reader.readexactly(overrun.consumed)
        is_last = piece.endswith(_END)
        yield (piece[:-3] if is_last else piece).replace(b"\r\n.", b"\r\n")[2:]
        if is_last:
            return
        before = piece[-2:]
