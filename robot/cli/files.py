"""Reading the files that are named on the command line."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from robot.basics import limits
from robot.basics.file import File
from robot.readers.errors import Unreadable
from rules.findings import Finding

T = TypeVar("T")
_USUAL_BYTES = 1 << 16  # asking for the whole limit at once would reserve it for every file


def contents(name: str) -> bytes:
    """Reads a file, up to the limit. Raises Unreadable."""
    try:
        with Path(name).open("rb") as file:
            data = file.read(_USUAL_BYTES)
            if len(data) == _USUAL_BYTES:
                data += file.read(limits.UNPACKED_BYTES)
    except OSError as error:
        raise Unreadable(Finding("cannot-open", values={"reason": error.strerror})) from None
    if len(data) > limits.UNPACKED_BYTES:
        raise Unreadable(Finding("file-too-large", values={"megabytes": limits.UNPACKED_BYTES >> 20}))
    return data


def handed_to(
    work: Callable[[Iterable[File]], list[T]], names: Sequence[str]
) -> list[tuple[str, T | Finding]]:
    """Gives `work` the files one by one, and pairs each name with its result, or with why it did not open."""
    unopened: dict[int, Finding] = {}

    def opened() -> Iterator[File]:
        for index, name in enumerate(names):
            try:
                yield File(Path(name).name, contents(name))
            except Unreadable as error:
                unopened[index] = error.finding

    results = iter(work(opened()))
    return [(name, unopened[i] if i in unopened else next(results)) for i, name in enumerate(names)]
