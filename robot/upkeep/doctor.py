"""Tries every part of an installation. It changes nothing, and goes on whatever is broken."""

import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain
from pathlib import Path
from typing import cast

from robot import settings
from robot.awards import library
from robot.basics.clock import Clock, from_environment
from robot.core.actor import Actor, Role
from robot.core.context import DATABASE_NAME, Robot, refuse_if_lost
from robot.core.operation import operation
from robot.rulebooks import books, sections
from robot.scarpon import seasons
from robot.settings.mail import DESKS
from robot.transport import imap, relay, signing, smtp, trial
from robot.upkeep import auth_check, checks, template_checks
from robot.upkeep.checks import Check, Level
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.awards.book import Book
from rules.config import ConfigError
from rules.trofei.crosscheck.iaru import IaruBook
from storage import migrations, upkeep
from storage.database import DAMAGE_ADVICE, StorageError

_EXAMPLES = ("@example.org", "@example.com", "@example.net")
_say = Catalogue("upkeep/refusals")


@operation("doctor", Role.OPERATOR)
def examine(home: Path, actor: Actor, *, send: bool = False, clock: Clock | None = None) -> Iterator[Check]:
    """Gives each finding as soon as it is made. With `send`, it also mails a trial from each desk."""
    clock = clock or from_environment()
    with tempfile.TemporaryDirectory() as scratch, closing(Robot(Path(scratch), clock)) as robot:
        # It has an empty database of its own, since the real one may be what is broken.
        robot.home = home
        try:
            robot.settings = settings.load(home)
        except (ConfigError, OSError) as error:
            advice = "Until that is mended the robot cannot start, and mailboxes and relay are not tried."
            yield Check("settings", Level.FAILED, f"{str(error).rstrip('.')}. {advice}")
            servers: Iterator[Check] = iter(())
        else:
            yield from _settings(robot)
            yield from auth_check.check(home, robot.settings)
            servers = chain(_servers(robot), _trials(robot) if send else ())
        yield from _rulebooks(robot)
        yield from template_checks.check(home)
        yield from _ownership(home)
        yield _database(home / DATABASE_NAME)
        yield checks.disk(home)
        yield from servers


def _attempt(name: str, trial: Callable[[], object], success: str) -> Check:
    try:
        trial()
    except (Refused, ConfigError, OSError) as error:
        return Check(name, Level.FAILED, str(error))
    return Check(name, Level.OK, success)


def _settings(robot: Robot) -> Iterator[Check]:
    chosen, path = robot.settings, robot.home / settings.FILE_NAME
    yield Check("settings", Level.OK, str(path) if path.exists() else f"no {path}, so the defaults apply")
    if examples := [desk for desk in DESKS if chosen.address_of(desk).lower().endswith(_EXAMPLES)]:
        advice = "Set the real ones under [addresses] in robot.toml."
        yield Check("addresses", Level.WARNING, f"still examples for {', '.join(examples)}. {advice}")
    if unmanaged := [desk for desk in DESKS if not chosen.managers_of(desk)]:
        advice = "Nobody is told what waits there. Name them under [managers] in robot.toml."
        yield Check("managers", Level.WARNING, f"none for {', '.join(unmanaged)}. {advice}")
    told = {address for desk in DESKS for address in chosen.managers_of(desk)}.union(
        *chosen.organisers.values()
    )
    if own := sorted(filter(chosen.desk_of, told)):
        advice = "It never writes to itself: under [managers] and [organisers], name people's own addresses."
        yield Check("managers", Level.WARNING, f"{', '.join(own)} is the robot. {advice}")
    has_password = any(account and account.password for account in (*chosen.imap, *chosen.relays))
    if has_password and path.stat().st_mode & stat.S_IROTH:
        advice = f"Run `chmod 600 {path}`, or use `password_file`."
        yield Check("passwords", Level.WARNING, f"every user may read those in robot.toml. {advice}")
    if chosen.site.logo:
        yield _attempt("logo", partial(_open_logo, robot.home / chosen.site.logo), chosen.site.logo)


def _open_logo(path: Path) -> None:
    from PIL import Image

    try:
        Image.open(path).close()
    except OSError:
        raise Refused(_say("bad-logo", path=path)) from None


def _rulebooks(robot: Robot) -> Iterator[Check]:
    home = robot.home
    trials: dict[str, Callable[[], object]] = {
        "trofei*.toml": partial(books.trofei, home),
        "award-*.toml": partial(_load_awards, home),
        "scarpon*.toml": partial(seasons.rulebooks, home),
        "iaru.toml": lambda: books.load(books.files(home, "iaru.toml")[0], IaruBook),
        "sections.csv": partial(sections.load, home),
    }
    used: set[Path] = set()
    for pattern, load in trials.items():
        paths = books.files(home, pattern)
        used.update(paths)
        names = ", ".join(path.name + (" (yours)" if path.parent != books.PACKAGED else "") for path in paths)
        yield _attempt("rulebooks", load, names)
    for path in sorted(set(home.glob("rulebooks/[!.]*[!~]")) - used):
        advice = "Name it like trofei-2027.toml, award-ID.toml, scarpon-2027.toml or sections.csv."
        yield Check("rulebooks", Level.WARNING, f"{path} is never read. {advice}")


def _load_awards(home: Path) -> None:
    library.countries()
    for path in books.files(home, "award-*.toml"):
        books.current(path, cast(type[Book], Book), "award", "id")


def _ownership(home: Path) -> Iterator[Check]:
    """Checks that the home can be written, and that its files have its owner.

    A command that was run as root leaves files that the service cannot write.
    """
    existing = next(folder for folder in (home, *home.absolute().parents) if os.path.exists(folder))  # noqa: PTH110
    if not os.access(existing, os.W_OK | os.X_OK):
        yield Check("home", Level.FAILED, f"cannot write to {existing}. Run this as the robot's user.")
    elif existing == home:
        owner = home.stat().st_uid
        written = (f"{DATABASE_NAME}*", "ledger", "locks", "locks/*", "sent", "sent/*", "site", ".site-spare")
        strays = [path for pattern in written for path in home.glob(pattern) if path.lstat().st_uid != owner]
        if strays:
            advice = f"Run `chown -R {owner} {home}`, and run commands as the robot's user."
            yield Check("home", Level.WARNING, f"{strays[0]} is not the home's owner's. {advice}")


def _database(path: Path) -> Check:
    try:
        refuse_if_lost(path.parent)
    except (StorageError, OSError) as error:
        return Check("database", Level.FAILED, str(error))
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises in a folder that may not be read
        return Check("database", Level.OK, f"none yet: {path} is made on first use")
    if not os.access(path, os.R_OK | os.W_OK):
        return Check("database", Level.FAILED, f"cannot write to {path}. Run this as the robot's user.")
    if damage := upkeep.damage(path):
        return Check("database", Level.FAILED, f"{path} is damaged ({damage}). {DAMAGE_ADVICE}")
    if (version := upkeep.schema_version(path)) > migrations.latest():
        return Check("database", Level.FAILED, f"{path} was written by a newer ari-robot. Upgrade ari-robot.")
    return Check("database", Level.OK, f"sound, schema {version}, {path.stat().st_size / 1e6:,.1f} MB")


def _servers(robot: Robot) -> Iterator[Check]:
    chosen = robot.settings
    if chosen.smtp.enabled:
        yield _attempt("endpoint", partial(smtp.check_host, robot), "its `host` is on this machine")
    if chosen.smtp.certificate:
        yield _attempt("certificate", partial(smtp.tls_context, robot), "it fits its key")
    if chosen.dkim:
        yield _attempt("dkim", partial(signing.check, robot), "the key signs")
    for account in chosen.imap:
        yield _attempt(f"mailbox {account.name}", partial(imap.check, robot, account), "it opens")
    for each in chosen.relays:
        yield _attempt(f"relay {each.name}", partial(relay.check, robot, each), "it answers")
    if without := [desk for desk in DESKS if chosen.relay_of(desk) is None]:
        none = f"none for {', '.join(without)}" if chosen.relays else "none"
        advice = "To send it, add [relay] to robot.toml."
        yield Check("relay", Level.WARNING, f"{none}, so mail only goes to {robot.home / 'sent'}. {advice}")


def _trials(robot: Robot) -> Iterator[Check]:
    """Sends a real mail from each desk to its first manager, or to another desk's if it has none."""
    chosen = robot.settings
    for desk in DESKS:
        name, through = f"trial from {chosen.address_of(desk)}", chosen.relay_of(desk)
        to = next((manager for each in (desk, *DESKS) for manager in chosen.managers_of(each)), None)
        if to and through:
            yield _attempt(
                name, partial(trial.send, robot, through, desk, to), f"sent to {to}: read it there"
            )
        else:
            yield Check(name, Level.FAILED, f"not sent: robot.toml names no {'relay' if to else 'manager'}.")
