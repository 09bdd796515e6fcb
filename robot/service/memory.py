"""How much memory this process holds."""

import mmap
from pathlib import Path


def give_back_large_blocks() -> None:
    """Does nothing. It is kept for released programs."""


def resident_bytes() -> int:
    """Returns the resident size on Linux, and 0 elsewhere."""
    try:
        return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE
    except OSError:
        return 0
