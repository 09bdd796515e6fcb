"""The two folders of the site: one is served while the other is written, and then they change places.

The spare one is the site of two builds ago, so what never changes is in it already and costs nothing.
"""

import ctypes
import errno
import os
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath

from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

LIVE, SPARE = "site", ".site-spare"
_STAMP = ".stamp"
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2
_say = Catalogue("publication/refusals")


class Tree:
    """The next site. A folder with a stamp is whole, and is not looked into."""

    def __init__(self, home: Path, *, afresh: bool = False) -> None:
        self._live, self._root, self._afresh = home / LIVE, home / SPARE, afresh
        if self._live.is_symlink() or os.path.ismount(self._live):
            raise Refused(_say("site-is-a-link", path=str(self._live)))
        _make_folder(self._root)
        self._unclaimed = set(_clear(self._root))

    def write(self, path: str, data: bytes) -> None:
        target = self._at(path)
        _make_folder(target.parent)
        target.unlink(missing_ok=True)
        target.write_bytes(data)
        target.chmod(0o644)

    def keep(self, folder: str, stamp: str, write: Callable[[], None]) -> None:
        """Calls `write` only if neither site has the folder with this stamp."""
        target, served = self._at(folder), self._live / folder
        self._unclaimed.discard(target)
        if not self._afresh and _stamp(target) == stamp:
            return
        _discard(target)
        if not self._afresh and _stamp(served) == stamp:
            _make_folder(target.parent)
            shutil.copytree(served, target, ignore=shutil.ignore_patterns(_STAMP), copy_function=_link)
        else:
            write()
        self.write(f"{folder}/{_STAMP}", stamp.encode())

    def publish(self) -> None:
        for folder in self._unclaimed:
            _discard(folder)
        if not self._live.exists():
            self._root.rename(self._live)
            return
        _exchange(self._root, self._live)
        if self._afresh:
            shutil.rmtree(self._root)

    def _at(self, path: str) -> Path:
        parts = PurePosixPath(path)
        if parts.is_absolute() or ".." in parts.parts or not parts.parts:
            raise ValueError(f"{path!r} is not a path inside the site")
        return self._root / parts


def _stamp(folder: Path) -> str | None:
    try:
        return (folder / _STAMP).read_text()
    except OSError:
        return None


def _clear(folder: Path) -> Iterator[Path]:
    """Deletes all but the stamped folders, and gives those."""
    for path in list(folder.iterdir()):
        if path.is_symlink() or not path.is_dir():
            path.unlink()
        elif (path / _STAMP).exists():
            yield path
        elif stamped := list(_clear(path)):
            yield from stamped
        else:
            path.rmdir()


def _discard(folder: Path) -> None:
    """Deletes a folder, its stamp first, so that half a folder is never taken for a whole one."""
    if folder.exists():
        (folder / _STAMP).unlink(missing_ok=True)
        shutil.rmtree(folder)


def _make_folder(folder: Path) -> None:
    """Makes a folder that a web server can read, whatever the umask."""
    if not folder.exists():
        _make_folder(folder.parent)
        folder.mkdir()
        folder.chmod(0o755)


def _link(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def _exchange(new: Path, old: Path) -> None:
    """Swaps two folders, in one step on Linux. Elsewhere the site is away between two renames."""
    rename = getattr(ctypes.CDLL(None, use_errno=True), "renameat2", None)
    if rename:
        if not rename(_AT_FDCWD, bytes(new), _AT_FDCWD, bytes(old), _RENAME_EXCHANGE):
            return
        if (code := ctypes.get_errno()) not in (errno.EINVAL, errno.ENOSYS):
            raise OSError(code, os.strerror(code), str(old))
    aside = new.with_name(f"{new.name}-old")
    _discard(aside)
    old.rename(aside)
    new.rename(old)
    aside.rename(new)
