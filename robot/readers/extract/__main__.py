"""The child process: `python -m robot.readers.extract FILE.KIND LIMIT...`."""

import json
import resource
import sys
from collections.abc import Iterator
from importlib import import_module

from robot.readers.extract.records import DAMAGED, OUT_OF_MEMORY, TOO_LARGE, Limits, Record

_OWN_MODULE = ("doc", "docx", "msg", "odt", "pdf", "rtf")


def _records(path: str, limits: Limits) -> Iterator[Record]:
    kind = path.rpartition(".")[2]
    reader = import_module(f"robot.readers.extract.{kind if kind in _OWN_MODULE else 'spreadsheet'}")
    yield from reader.read(path, limits)


def main() -> None:
    path, limits = sys.argv[1], Limits(*map(int, sys.argv[2:]))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (limits.seconds, limits.seconds + 5))
    resource.setrlimit(resource.RLIMIT_AS, (limits.memory, limits.memory))
    rows = 0
    try:
        for record in _records(path, limits):
            rows += isinstance(record, list) and len(record) > 1
            if rows > limits.rows:
                sys.exit(TOO_LARGE)
            sys.stdout.buffer.write(json.dumps(record, ensure_ascii=False).encode(errors="replace") + b"\n")
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
    except (ImportError, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        if "out of memory" in str(error):
            sys.exit(OUT_OF_MEMORY)
        sys.exit(TOO_LARGE if "limit exceeded" in str(error) else DAMAGED)


if __name__ == "__main__":
    main()
