"""Going through the files, folders and archives of logs that a manager names."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from robot.basics import plain
from robot.basics.file import File
from robot.cli import files
from robot.cli.app import App
from robot.inbound import archives
from robot.inbound.budget import Allowance, Budget, OverLimit
from robot.readers.errors import Unreadable
from robot.wording.phrase import Catalogue
from rules.findings import Finding

if TYPE_CHECKING:
    from rich.progress import Progress

ARCHIVE_FILES = 20_000
"""A manager's archive may hold a whole contest, which is more than a mail may."""
_say = Catalogue("adjudication/results")


@dataclass
class Unused:
    """The files that could not be used, and why."""

    files: list[tuple[str, Finding]] = field(default_factory=list)

    def add(self, name: str, code: str, **values: object) -> None:
        self.files.append((name, Finding(code, values=values)))

    def reasons(self, app: App) -> list[tuple[str, str]]:
        if not self.files:
            return []
        from robot.wording.templates import Templates

        say = Templates(app.home).say
        return [
            (plain.line(name), say(finding, app.language, "adjudication/files", "trofei/findings"))
            for name, finding in sorted(self.files, key=lambda item: item[0])
        ]

    def tell(self, app: App) -> None:
        if self.files:
            app.say()
            app.tell(_say("not-used", count=len(self.files)))
        for name, reason in self.reasons(app):
            app.say(f"  {name}: {reason}")


@contextmanager
def progress_bar() -> Iterator["Progress | None"]:
    """Shows a bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        yield progress


def read(paths: Sequence[str], unused: Unused, progress: "Progress | None" = None) -> Iterator[File]:
    """Reads each file once, under its path as given. One from an archive is named `ARCHIVE/FILE`."""
    names = list(dict.fromkeys(name for path in paths for name in _names(path, unused)))
    for name in progress.track(names, description="Reading") if progress else names:
        try:
            file = File(name, files.contents(name))
            if opener := archives.opener(file.data):
                members = _members(file, opener, unused)
                yield from progress.track(members, description="Unpacking") if progress else members
            else:
                yield file
        except (Unreadable, OverLimit) as error:
            unused.files.append((name, error.finding))


def _names(path: str, unused: Unused) -> Iterator[str]:
    """Lists a folder's files to any depth, passing over hidden files and folders."""
    if not Path(path).is_dir():
        yield path
        return
    found = os.walk(
        path, onerror=lambda error: unused.add(error.filename, "cannot-open", reason=error.strerror)
    )
    for folder, inner, names in found:
        inner[:] = sorted(name for name in inner if not name.startswith((".", "__MACOSX")))
        for name in (f"{folder.removesuffix('/')}/{name}" for name in sorted(names) if name[0] != "."):
            if Path(name).is_file():
                yield name
            else:
                unused.add(name, "no-log")


def _members(archive: File, opener: archives.Opener, unused: Unused) -> list[File]:
    budget = Budget(
        files=Allowance("limit-files", ARCHIVE_FILES), parts=Allowance("limit-parts", 2 * ARCHIVE_FILES)
    )
    members = []
    for member in opener(archive, budget):
        if isinstance(member, Finding):
            unused.files.append((archive.name, member))
        else:
            members.append(File(f"{archive.name}/{member.name}", member.data))
    return sorted(members, key=lambda member: member.name)
