"""The streams of an OLE compound file, the container of .doc and .msg."""

from typing import TypeAlias

from olefile import OleFileIO

Container: TypeAlias = "OleFileIO[str]"


def stream(container: Container, *path: str) -> bytes:
    """Empty if there is none. Raises for one that is cut short, of which olefile would give a part."""
    if not container.exists(list(path)):
        return b""
    data = container.openstream(list(path)).read()
    if len(data) != container.get_size(list(path)):
        raise ValueError("stream cut short")
    return data
