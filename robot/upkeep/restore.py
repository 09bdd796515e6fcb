"""Puts a backup in a home. What was there is moved aside, never deleted."""

import shutil
import tempfile
import zipfile
import zlib
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from importlib import import_module
from pathlib import Path

import msgspec

from robot import settings
from robot.core import ledger
from robot.core.context import DATABASE_NAME
from robot.outbound.compose import without_reference
from robot.upkeep import backup
from robot.upkeep.backup import Manifest
from robot.wording.refusal import Refused
from rules.findings import Finding
from storage import installation, jobs, mail_search, migrations, numbering, outbox, sending, upkeep
from storage.database import Database

ASIDE = "before-restore-"
_REPLACED = (
    *(DATABASE_NAME + end for end in ("", "-wal", "-shm", "-journal")),
    settings.FILE_NAME,
    *backup.FOLDERS,
)
_STAGE = ".restoring"
_NUMBERS_SKIPPED, _MORE_FOR_EACH_DAY = 2000, 100
"""More than can have been given since the backup: a contest has some 400 logs."""


@dataclass(frozen=True)
class Restored:
    file: Path
    made: datetime
    held_back: int
    """Outgoing mails that were queued in the backup."""
    aside: Path | None


def restore(source: Path, home: Path, now: datetime, *, replace: bool, send_queued: bool) -> Restored:
    """`source` is a backup, or a folder of them, of which the newest is taken."""
    file = _newest(source) if source.is_dir() else source
    _refuse_if_running(home)
    if not replace and (present := [name for name in _REPLACED if (home / name).exists()]):
        raise Refused(
            f"{home} is not empty: it has {', '.join(present)}. Choose another --home, "
            "or add --replace to move that aside."
        )
    home.mkdir(parents=True, exist_ok=True)
    stage = home / _STAGE
    shutil.rmtree(stage, ignore_errors=True)
    stage.mkdir(mode=0o700)
    try:
        manifest = _unpack(file, stage)
        held_back = _prepare(
            stage / DATABASE_NAME, ledger.read(home), manifest.made, now, send_queued=send_queued
        )
        _refuse_if_running(home)
        aside = _swap(stage, home, now)
    finally:
        shutil.rmtree(stage)
    return Restored(file, manifest.made, held_back, aside)


def _newest(folder: Path) -> Path:
    if found := backup.in_folder(folder):
        return found[-1]
    raise Refused(f"{folder} has no backup. They are named like ari-robot-20260907T030000Z.zip.")


def _refuse_if_running(home: Path) -> None:
    if upkeep.is_in_use(home / DATABASE_NAME):
        raise Refused(f"A robot is running in {home}. Stop `serve` and the timers, then restore.")


def _unpack(file: Path, stage: Path) -> Manifest:
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = msgspec.json.decode(archive.read(backup.MANIFEST), type=Manifest)
            archive.getinfo(DATABASE_NAME)
            archive.extractall(stage, [name for name in archive.namelist() if name != backup.MANIFEST])
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, msgspec.DecodeError, RuntimeError):
        raise Refused(f"{file} is no backup of ari-robot, or is damaged. Nothing was changed.") from None
    if damage := upkeep.damage(stage / DATABASE_NAME):
        raise Refused(f"The database in {file} is damaged ({damage}). Try an older backup.")
    if upkeep.schema_version(stage / DATABASE_NAME) > migrations.latest():
        raise Refused(f"{file} was made by a newer ari-robot ({manifest.version}). Upgrade, then restore.")
    for path in stage.rglob("*"):
        if path.name in (DATABASE_NAME, settings.FILE_NAME):
            path.chmod(0o600)
        backup.sync(path)
    return manifest


def _prepare(
    database: Path, noted: ledger.Ledger, made: datetime, now: datetime, *, send_queued: bool
) -> int:
    """Readies the database for catching up, and returns how many queued mails it held back.

    Mail that was queued in the backup has probably left since. Unless the ledger tells, a manager decides.
    """
    with closing(Database(database)) as db, db.transaction():
        jobs.queue_site(db, now)
        installation.mark_restored(db, now)
        installation.trust_time(db, now)
        numbering.skip_ahead(
            db, _NUMBERS_SKIPPED + _MORE_FOR_EACH_DAY * max(0, (now - made).days), noted.highest
        )
        for mail in mail_search.newest_outbound(db, outbox.State.QUEUED, None, -1):
            if left := noted.left(outbox.raw(db, mail.id) or b""):
                sending.mark_sent(db, mail.id, *left)
        queued = [] if send_queued else mail_search.newest_outbound(db, outbox.State.QUEUED, None, -1)
        for mail in queued:
            sending.mark_failed(db, mail, "held back by a restore: it may have been sent already")
            values = {"address": mail.recipient, "subject": without_reference(mail.subject)}
            import_module("storage._released").post(  # TRANSITION
                db,
                f"outbound:{mail.id}",
                desk="trofei" if mail.desk == "postmaster" else mail.desk,
                scope="",
                catalogue="housekeeping/notices",
                finding=Finding("held-back", values=values),
                commands=[f"outbox resend {mail.id}"],
                waits=True,
                now=now,
            )
    return len(queued)


def _swap(stage: Path, home: Path, now: datetime) -> Path | None:
    """The database comes last, so that a home with one is whole."""
    staged = sorted(
        (path.relative_to(stage) for path in stage.rglob("*") if path.is_file()),
        key=lambda path: path == Path(DATABASE_NAME),
    )
    in_the_way = [path for path in (*map(Path, _REPLACED), *staged) if (home / path).exists()]
    aside = Path(tempfile.mkdtemp(prefix=f"{ASIDE}{now:%Y%m%d}-", dir=home)) if in_the_way else None
    for path in in_the_way:
        if aside and (home / path).exists():
            _move(home / path, aside / path)
    for path in staged:
        _move(stage / path, home / path)
    backup.sync(home)
    return aside


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.rename(target)
