"""The Trofei logs in a file: one per band (§10)."""

from collections.abc import Sequence

from robot.readers.logs import read_logs
from rules.radio.log import Log, split_by_band


def read(data: bytes, hints: Sequence[str] = ()) -> list[Log]:
    """Reads a file's logs, split by band. Raises Unreadable."""
    return [part for log in read_logs(data, hints) for part in split_by_band(log)]
