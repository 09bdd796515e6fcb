"""When `serve` or `tick` last did its duties. It is a file's date, which a full disk does not stop."""

import os
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from robot.core.context import Robot


def _path(robot: Robot) -> Path:
    return robot.home / "locks" / "awake"


def beat(robot: Robot) -> None:
    stamp = robot.now().timestamp()
    with suppress(OSError):
        _path(robot).touch()
        os.utime(_path(robot), (stamp, stamp))


def last(robot: Robot) -> datetime | None:
    path = _path(robot)
    return datetime.fromtimestamp(int(path.stat().st_mtime), UTC) if path.exists() else None
