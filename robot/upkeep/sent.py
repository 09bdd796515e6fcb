"""The copies in the Maildir `sent/`, where mail goes when there is no relay."""

from collections.abc import Iterator
from pathlib import Path

from robot.outbound.compose import references_in


def files(home: Path) -> Iterator[tuple[str, Path]]:
    """Lists the copies, each with its mail's reference. A mail program may have moved or renamed one."""
    for path in (home / "sent").rglob("*.ari-robot*"):
        if references := references_in(path.name):
            yield references[0], path


def delete(home: Path, references: set[str]) -> None:
    for reference, path in list(files(home)):
        if reference in references:
            path.unlink(missing_ok=True)
