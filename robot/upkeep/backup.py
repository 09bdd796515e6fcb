"""A backup is one ZIP file: the database, and the files that a manager wrote."""

import os
import re
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from importlib import metadata
from pathlib import Path

import msgspec

from robot import settings
from robot.basics import locks
from robot.core.context import DATABASE_NAME, refuse_if_lost
from robot.publish.tree import LIVE, SPARE
from robot.wording.refusal import Refused
from rules.config import ConfigError
from storage import upkeep
from storage.database import StorageError

MANIFEST = "backup.json"
FOLDERS = ("rulebooks", "mailtemplates")
_NAME = re.compile(r"ari-robot-\d{8}T\d{6}Z\.zip")
_WORKSHOP = ".ari-robot-unfinished"


class Manifest(msgspec.Struct, frozen=True):
    made: datetime
    version: str
    schema: int


@dataclass(frozen=True)
class Made:
    path: Path
    deleted: list[Path]


def in_folder(folder: Path) -> list[Path]:
    """Oldest first."""
    return sorted(path for path in folder.iterdir() if _NAME.fullmatch(path.name))


def refuse_public(home: Path, target: Path) -> None:
    if any(target.resolve().is_relative_to((home / name).resolve()) for name in (LIVE, SPARE)):
        raise Refused(f"{target} is in the public site. Choose a private place.")


def make(home: Path, folder: Path, now: datetime, keep: int) -> Made:
    """Works whatever is wrong with robot.toml. Older backups go only once the new one is found sound."""
    try:
        refuse_if_lost(home)
    except StorageError as error:
        raise Refused(f"No backup was made: {error}") from None
    if not (home / DATABASE_NAME).exists():
        raise Refused(f"There is no robot in {home}. Check --home or ARI_ROBOT_HOME.")
    refuse_public(home, folder)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path, workshop = folder / f"ari-robot-{now:%Y%m%dT%H%M%S}Z.zip", folder / _WORKSHOP
    with locks.exclusive(home, "backup"):
        shutil.rmtree(workshop, ignore_errors=True)
        workshop.mkdir(mode=0o700)
        try:
            _pack(home, workshop, now).replace(path)
        finally:
            shutil.rmtree(workshop)
        sync(folder)
        older = [other for other in in_folder(folder) if other != path]
        deleted = older[: max(0, len(older) + 1 - keep)] if keep else []
        for other in deleted:
            other.unlink()
    return Made(path, deleted)


def sync(path: Path) -> None:
    """Puts a file, or a folder's entries, on the disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _pack(home: Path, workshop: Path, now: datetime) -> Path:
    database, packed = workshop / DATABASE_NAME, workshop / "backup.zip"
    try:
        upkeep.copy(home / DATABASE_NAME, database)
    except StorageError as error:
        raise Refused(f"No backup was made: {error}. Check the disks, and run `ari-robot doctor`.") from None
    if damage := upkeep.damage(database):
        raise Refused(f"No backup was made: the database is damaged ({damage}). Run `ari-robot doctor`.")
    manifest = Manifest(now, metadata.version("ari-robot"), upkeep.schema_version(database))
    packed.touch(mode=0o600)
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr(MANIFEST, msgspec.json.encode(manifest))
        archive.write(database, DATABASE_NAME)
        for path in dict.fromkeys(_own_files(home)):
            if path.is_file():
                archive.write(path, path.relative_to(home))
    sync(packed)
    return packed


def _own_files(home: Path) -> Iterator[Path]:
    yield home / settings.FILE_NAME
    for folder in FOLDERS:
        yield from sorted((home / folder).rglob("*"))
    with suppress(ConfigError):
        logo = Path(settings.load(home).site.logo)
        if not logo.is_absolute() and ".." not in logo.parts:
            yield home / logo
