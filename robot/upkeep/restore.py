"""Puts a backup in a home. What was there is moved aside, never deleted."""

import dataclasses
import shutil
import tempfile
import zipfile
import zlib
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import msgspec

from robot import settings
from robot.basics.clock import Clock, from_environment
from robot.core import ledger, site, timekeeping
from robot.core.actor import Actor, Role
from robot.core.context import DATABASE_NAME, Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.operation import operation
from robot.outbound.compose import without_reference
from robot.upkeep import backup
from robot.upkeep.backup import Manifest
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from rules.config import ConfigError
from storage import installation, jobs, mail_search, migrations, notices, numbering, outbox, sending, upkeep
from storage.database import Database, StorageError

ASIDE = "before-restore-"
_REPLACED = (
    *(DATABASE_NAME + end for end in ("", "-wal", "-shm", "-journal")),
    settings.FILE_NAME,
    *backup.FOLDERS,
)
_STAGE = ".restoring"
_NUMBERS_SKIPPED, _MORE_FOR_EACH_DAY = 2000, 100
"""More than can have been given since the backup: a contest has some 400 logs."""
_say, _notice = Catalogue("service/refusals"), Catalogue("housekeeping/notices")


@dataclass(frozen=True)
class Restored:
    file: Path
    made: datetime
    held_back: int
    """Outgoing mails that were queued in the backup."""
    aside: Path | None
    trusted: datetime | None = None
    """The last time that the backup believed, if the clock is too far from it."""
    site_problem: Phrase | str | None = None
    """Why the site could not be rebuilt."""


@operation("restore", Role.OPERATOR)
def restore(
    home: Path,
    actor: Actor,
    source: Path,
    *,
    replace: bool = False,
    send_queued: bool = False,
    clock: Clock | None = None,
) -> Restored:
    """Puts a backup in the home, and rebuilds the site."""
    clock = clock or from_environment()
    done = put_in_place(source, home, clock, replace=replace, send_queued=send_queued)
    try:
        with closing(Robot(home, clock)) as robot:
            site.rebuild(robot, afresh=True)
    except (Refused, ConfigError, StorageError) as error:
        phrase = error.phrase if isinstance(error, Refused) else None
        return dataclasses.replace(done, site_problem=phrase or str(error))
    return done


def put_in_place(source: Path, home: Path, clock: Clock, *, replace: bool, send_queued: bool) -> Restored:
    """Unpacks a backup into the home. `source` is one, or a folder of them, of which the newest is taken."""
    now = clock.now()
    file = _newest(source, now) if source.is_dir() else source
    _refuse_if_running(home)
    if not replace and (present := [name for name in _REPLACED if (home / name).exists()]):
        raise Refused(_say("home-not-empty", home=str(home), present=present))
    home.mkdir(parents=True, exist_ok=True)
    stage = home / _STAGE
    shutil.rmtree(stage, ignore_errors=True)
    stage.mkdir(mode=0o700)
    try:
        manifest = _unpack(file, stage)
        with closing(Database(stage / DATABASE_NAME)) as db, db.transaction():
            noted = ledger.read(home)
            doubt = _prepare(db, noted, manifest.made, clock)
            held_back = _hold_back(db, noted, now, send_queued=send_queued)
        _refuse_if_running(home)
        aside = _swap(stage, home, now)
    finally:
        shutil.rmtree(stage)
    return Restored(file, manifest.made, held_back, aside, doubt)


def _newest(folder: Path, now: datetime) -> Path:
    """Picks a folder's newest backup. If that is dated ahead, only a person knows which clock was wrong."""
    found = backup.dated(folder)
    if not found:
        raise Refused(_say("no-backup-there", folder=str(folder)))
    newest, past = max(found), [path for path, made in found.items() if made <= now + timekeeping.STEP_BACK]
    if newest not in past:
        raise Refused(_say("dated-ahead", file=str(newest), now=now, other=str(past[-1]) if past else ""))
    return newest


def _refuse_if_running(home: Path) -> None:
    if upkeep.is_in_use(home / DATABASE_NAME):
        raise Refused(_say("still-running", home=str(home)))


def _unpack(file: Path, stage: Path) -> Manifest:
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = msgspec.json.decode(archive.read(backup.MANIFEST), type=Manifest)
            archive.getinfo(DATABASE_NAME)
            archive.extractall(stage, [name for name in archive.namelist() if name != backup.MANIFEST])
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, msgspec.DecodeError, RuntimeError):
        raise Refused(_say("not-a-backup", file=str(file))) from None
    if damage := upkeep.damage(stage / DATABASE_NAME):
        raise Refused(_say("backup-damaged", file=str(file), damage=damage))
    if upkeep.schema_version(stage / DATABASE_NAME) > migrations.latest():
        raise Refused(_say("backup-too-new", file=str(file), version=manifest.version))
    for path in stage.rglob("*"):
        if path.name in (DATABASE_NAME, settings.FILE_NAME):
            path.chmod(0o600)
        backup.sync(path)
    return manifest


def _prepare(db: Database, noted: ledger.Ledger, made: datetime, clock: Clock) -> datetime | None:
    """Readies the database for catching up. Returns its trusted time if that puts the clock in doubt."""
    now, trusted = clock.now(), installation.get(db).trusted_time or made
    doubt = trusted if timekeeping.has_jumped(clock, trusted) else None
    # A clock that has gone back cannot tell how much there is to catch up with.
    until = max(now, doubt + timekeeping.LONGEST_SILENCE) if doubt else now
    jobs.queue_site(db, now)
    installation.mark_restored(db, until)
    installation.trust_time(db, doubt or now)
    numbering.skip_ahead(
        db, _NUMBERS_SKIPPED + _MORE_FOR_EACH_DAY * max(0, (until - made).days), noted.highest
    )
    return doubt


def _hold_back(db: Database, noted: ledger.Ledger, now: datetime, *, send_queued: bool) -> int:
    """Holds back the mail that was queued in the backup, and returns how many mails that is.

    It has probably left since. Unless the ledger tells, a manager decides.
    """
    for mail in mail_search.newest_outbound(db, outbox.State.QUEUED, None, -1):
        if left := noted.left(outbox.raw(db, mail.id) or b""):
            sending.mark_sent(db, mail.id, *left)
    queued = [] if send_queued else mail_search.newest_outbound(db, outbox.State.QUEUED, None, -1)
    for mail in queued:
        sending.mark_failed(db, mail, "held back by a restore: it may have been sent already")
        phrase = _notice("held-back", address=mail.recipient, subject=without_reference(mail.subject))
        notices.add(
            db,
            f"outbound:{mail.id}",
            desk="trofei" if mail.desk == "postmaster" else mail.desk,
            scope="",
            subject=Subject(Topic.OUTBOUND, mail.id),
            urgency=Urgency.WAITS,
            catalogue=phrase.catalogue,
            finding=phrase.finding,
            actions=[action("outbox.resend", mail.id)],
            now=now,
        )
    return len(queued)


def _swap(stage: Path, home: Path, now: datetime) -> Path | None:
    """Moves the staged files in, and what is in their way aside. The database comes last."""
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
