"""A digest of the robot's own source, so that what it stores can name the code that worked it out."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path

_ENDINGS = {"robot": ".py", "storage": ".py", "rules": ""}
"""By package, how the names of the files that count end. The rules' data counts as well as their code."""


def on_disk() -> str:
    """Hashes the source as it is now. Where it is installed makes no difference."""
    digest = hashlib.sha256()
    for name, path in sorted(_files()):
        with suppress(FileNotFoundError):  # an upgrade is under way
            data = path.read_bytes()
            digest.update(f"{name!a} {len(data)}\n".encode() + data)
    return digest.hexdigest()


def _files() -> Iterator[tuple[str, Path]]:
    for package, ending in _ENDINGS.items():
        for root in import_module(package).__path__:
            for folder, folders, names in os.walk(root):
                folders[:] = [name for name in folders if name != "__pycache__"]
                for name in names:
                    if name.endswith(ending):
                        yield f"{package}{folder.removeprefix(root)}/{name}", Path(folder, name)


AT_START = on_disk()
"""Taken on import, not on first use: by then the files may no longer be those that the process runs."""
