"""The files kept of each release, and the ways to question its home: by command line and by mail."""

import io
import json
import re
import shlex
import sqlite3
import tarfile
from contextlib import chdir, closing, contextmanager
from pathlib import Path

from click.testing import CliRunner

from robot.cli import cli
from tests.release import surface
from tests.support.office import AWARDS, MANAGER, SCARPON, TROFEI, Office, Sent

FOLDER = Path(__file__).parent
RELEASES = sorted(path.parent for path in FOLDER.glob("*/home.tar.xz"))
NOW = "2026-11-11T12:00:00Z"
DESKS = {"trofei": TROFEI, "awards": AWARDS, "scarpon": SCARPON}
COMMANDS_A_MAIL = 30


def listing(release, name):
    return surface.read((release / f"{name}.txt").read_text("utf-8"))


def pack(folder, target):
    """`folder` has `home/`, the mails that await a reply in `awaiting/`, and files for commands to read."""
    with closing(sqlite3.connect(folder / "home" / "robot.db")) as connection:
        connection.execute("VACUUM")
    with tarfile.open(target, "w:xz") as archive:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            member = tarfile.TarInfo(path.relative_to(folder).as_posix())
            member.size, member.mode = path.stat().st_size, 0o600
            archive.addfile(member, io.BytesIO(path.read_bytes()))


def unpack(release, folder):
    with tarfile.open(release / "home.tar.xz") as archive:
        for member in archive:
            path = folder / member.name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch(member.mode)
            path.write_bytes(archive.extractfile(member).read())


@contextmanager
def opened(release, folder):
    """An office on a copy of the release's home, two hours after the release stopped."""
    unpack(release, folder)
    office = Office(folder / "home", NOW, (folder / "home" / "robot.toml").read_text())
    try:
        yield office
    finally:
        office.robot.close()


def awaiting(office, name):
    return Sent((office.home.parent / "awaiting" / f"{name}.eml").read_bytes())


def digests(office):
    """The text of each desk's next digest, by desk and language."""
    settings, found = (office.home / "robot.toml").read_text(), {}
    for language in ("it", "en"):
        office.configure(settings.replace('language = "en"', f'language = "{language}"'))
        for desk in DESKS:
            [digest] = office.json("digest", desk)
            found[f"{desk}.{language}"] = f"{digest['subject']}\n\n{digest['text']}"
    return found


def json_keys(folder, lines):
    """Runs the lines in order, as a script would, in an unpacked folder. One that fails has no keys."""
    found = {}
    runner = CliRunner(env={"ARI_ROBOT_HOME": str(folder / "home"), "ARI_ROBOT_NOW": NOW})
    with chdir(folder):
        for line in lines:
            result = runner.invoke(cli, [*shlex.split(line), "--json"], catch_exceptions=False)
            keys = surface.keys_of(json.loads(result.stdout or "[]"))
            found[line] = dict.fromkeys([f"(exit status {result.exit_code})", *sorted(keys)], "")
    return found


def may_mail(office, desk, lines):
    """Those of the lines that the robot offers to run for the desk's manager. None is confirmed."""
    answers = office.wait(days=1).send(MANAGER, to=DESKS[desk], subject="", body=_as_typed(lines))
    if any(mail.kind == "confirm" for mail in answers):
        return list(lines)
    return [line for line in lines if len(lines) > 1 and may_mail(office, desk, [line])]


def _as_typed(lines):
    return "\n".join(f"ari-robot {line}" for line in lines)


def answer_to(office, verb):
    """What a stranger gets for writing the one word."""
    answers = office.wait(days=1).send("anybody@example.org", subject=verb, body="")
    return {"answers": [[mail.kind, re.sub(r" *\[?ARI-\w{16}\]?", "", mail.subject)] for mail in answers]}
