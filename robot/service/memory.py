"""So that one large mail does not leave the service large. Both are for Linux, and do nothing elsewhere."""

import ctypes
import mmap
from contextlib import suppress
from pathlib import Path

_M_MMAP_THRESHOLD = -3
_LARGE_BLOCK = 256 * 1024


def give_back_large_blocks() -> None:
    """Once it has freed a large block, glibc would keep the later ones of that size for good."""
    with suppress(AttributeError):
        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, _LARGE_BLOCK)


def resident_bytes() -> int:
    try:
        return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE
    except OSError:
        return 0
