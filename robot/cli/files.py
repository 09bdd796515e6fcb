"""Reading the files that are named on the command line."""

from pathlib import Path

from robot.basics import limits
from robot.readers.errors import Unreadable
from rules.findings import Finding

_USUAL_BYTES = 1 << 16  # asking for the whole limit at once would reserve it for every file


def contents(name: str) -> bytes:
    """Raises Unreadable."""
    try:
        with Path(name).open("rb") as file:
            data = file.read(_USUAL_BYTES)
            if len(data) == _USUAL_BYTES:
                data += file.read(limits.UNPACKED_BYTES)
    except OSError as error:
        raise Unreadable(Finding("cannot-open", values={"reason": error.strerror})) from None
    if len(data) > limits.UNPACKED_BYTES:
        raise Unreadable(Finding("file-too-large", values={"megabytes": limits.UNPACKED_BYTES >> 20}))
    return data
