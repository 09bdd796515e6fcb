"""Runs each target on its corpus, to measure coverage: `python -m tests.fuzz.replay FOLDER TARGET...`."""

import sys
from pathlib import Path

from tests.fuzz.targets import TARGETS

if __name__ == "__main__":
    for name in sys.argv[2:]:
        for path in Path(sys.argv[1], name, "corpus").iterdir():
            TARGETS[name].run(path.read_bytes())
