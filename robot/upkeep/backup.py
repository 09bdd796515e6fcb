"""A backup is one ZIP file: the database, and the files that a manager wrote."""

import os
import re
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from importlib import metadata
from pathlib import Path

import msgspec

from robot import settings
from robot.basics import locks
from robot.basics.clock import Clock, from_environment
from robot.core import timekeeping
from robot.core.actor import Actor, Role
from robot.core.context import DATABASE_NAME, refuse_if_lost
from robot.core.operation import operation
from robot.publish.tree import LIVE, SPARE
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.config import ConfigError
from storage import upkeep
from storage.database import StorageError

MANIFEST = "backup.json"
FOLDERS = ("rulebooks", "mailtemplates")
_NAME = re.compile(r"ari-robot-\d{8}T\d{6}Z\.zip")
_WORKSHOP = ".ari-robot-unfinished"
_NAMED = "ari-robot-%Y%m%dT%H%M%SZ.zip"
_say = Catalogue("service/refusals")


class Manifest(msgspec.Struct, frozen=True):
    made: datetime
    version: str
    schema: int


@dataclass(frozen=True)
class Made:
    path: Path
    deleted: list[Path]
    size: int = 0
    trusted: datetime | None = None
    """The last time that was believed, if the clock has jumped since."""


def in_folder(folder: Path) -> list[Path]:
    """Lists a folder's backups, oldest first."""
    return [*dated(folder)]


def dated(folder: Path) -> dict[Path, datetime]:
    """Lists a folder's backups with the time in each name, oldest first."""
    found = {}
    for path in sorted(path for path in folder.iterdir() if _NAME.fullmatch(path.name)):
        with suppress(ValueError):
            found[path] = datetime.strptime(path.name, _NAMED).replace(tzinfo=UTC)
    return found


def refuse_public(home: Path, target: Path) -> None:
    if any(target.resolve().is_relative_to((home / name).resolve()) for name in (LIVE, SPARE)):
        raise Refused(_say("public-place", path=str(target)))


@operation("backup", Role.OPERATOR)
def make(home: Path, actor: Actor, folder: Path, *, keep: int = 14, clock: Clock | None = None) -> Made:
    """Saves a backup, whatever is wrong with robot.toml, and deletes the older ones beyond `keep`.

    They go only once the new one is found sound, and never while the clock is in doubt.
    """
    clock = clock or from_environment()
    try:
        refuse_if_lost(home)
    except StorageError as error:
        raise Refused(_say("database-lost", problem=str(error))) from None
    if not (home / DATABASE_NAME).exists():
        raise Refused(_say("no-robot", home=str(home)))
    refuse_public(home, folder)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    workshop, trusted = folder / _WORKSHOP, upkeep.trusted_time(home / DATABASE_NAME)
    doubt = trusted if timekeeping.has_jumped(clock, trusted) else None
    with locks.exclusive(home, "backup"):
        now = _just_after(doubt, folder) if doubt else clock.now()
        path = folder / now.strftime(_NAMED)
        shutil.rmtree(workshop, ignore_errors=True)
        workshop.mkdir(mode=0o700)
        try:
            _pack(home, workshop, now).replace(path)
        finally:
            shutil.rmtree(workshop)
        sync(folder)
        older = [other for other, made in dated(folder).items() if made < now]
        deleted = older[: max(0, len(older) + 1 - keep)] if keep > 0 and not doubt else []
        for other in deleted:
            other.unlink()
    return Made(path, deleted, path.stat().st_size, doubt)


def _just_after(trusted: datetime, folder: Path) -> datetime:
    """Dates a backup without the clock, so that it replaces none and follows those that are believable."""
    others = (made for made in dated(folder).values() if made <= trusted + timekeeping.LONGEST_SILENCE)
    return max([trusted, *(made + timedelta(seconds=1) for made in others)])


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
        raise Refused(_say("cannot-copy", problem=str(error))) from None
    if damage := upkeep.damage(database):
        raise Refused(_say("database-damaged", damage=damage))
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
