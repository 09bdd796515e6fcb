"""What `doctor` and `status` report."""

import shutil
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

_MEGABYTE = 1024 * 1024
_LOW_MEGABYTES, _FULL_MEGABYTES = 500, 50


class Level(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "failed"


@dataclass(frozen=True)
class Check:
    name: str
    level: Level
    message: str
    """For anything but OK it says what to do."""


def disk(home: Path) -> Check:
    existing = next(folder for folder in (home, *home.absolute().parents) if folder.exists())
    free = shutil.disk_usage(existing).free // _MEGABYTE
    if free >= _LOW_MEGABYTES:
        return Check("disk", Level.OK, f"{free:,} MB free")
    return Check(
        "disk",
        Level.FAILED if free < _FULL_MEGABYTES else Level.WARNING,
        f"only {free} MB free. Make room, or set `retention_days` under [mail]: a full disk stops all mail.",
    )
