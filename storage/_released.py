"""Released functions whose arguments have changed. Only `_moves.py` leads here."""

from collections.abc import Sequence
from datetime import datetime
from importlib import import_module

import msgspec

from rules.findings import Finding
from storage import notices
from storage.database import Database


def post(
    db: Database,
    key: str,
    *,
    desk: str,
    scope: str,
    catalogue: str,
    finding: Finding,
    commands: Sequence[str],
    waits: bool,
    now: datetime,
) -> None:
    """Stores a notice that is given with shell commands, reading it as the migration reads a stored one."""
    read = import_module("storage.migrations.0011_typed_notices")
    notices.add(
        db,
        key,
        desk=desk,
        scope=scope,
        subject=msgspec.convert(read.subject(key, scope), notices.Subject),
        urgency=notices.Urgency(read.urgency(finding.code, waits)),
        catalogue=catalogue,
        finding=finding,
        actions=msgspec.convert([*map(read.action, commands)], list[notices.Action]),
        now=now,
    )
