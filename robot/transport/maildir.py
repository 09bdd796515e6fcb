"""Where mail goes when there is no relay."""

import os
from pathlib import Path

from storage.outbox import Outbound


def deliver(folder: Path, mail: Outbound, raw: bytes) -> None:
    """Writes a mail's file, whole or not at all. Its name is the mail's own, so a second try adds none.

    It ends in .eml, so that a double click opens it.
    """
    for part in (folder, folder / "tmp", folder / "new", folder / "cur"):
        part.mkdir(mode=0o700, exist_ok=True)
    name = f"{int(mail.created.timestamp())}.{mail.id:08d}_{mail.reference}.ari-robot.eml"
    with os.scandir(folder / "cur") as read:
        if any(entry.name.startswith(name) for entry in read):
            return
    draft = folder / "tmp" / name
    with draft.open("wb") as file:
        file.write(raw.replace(b"\r\n", b"\n"))
        file.flush()
        os.fsync(file.fileno())
    draft.replace(folder / "new" / name)
    entries = os.open(folder / "new", os.O_RDONLY)
    try:
        os.fsync(entries)
    finally:
        os.close(entries)
