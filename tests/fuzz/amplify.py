"""Looks for work that grows faster than the input: `python -m tests.fuzz.amplify TARGET FOLDER SECONDS`.

A fuzzer's inputs are too small to show it. So stretches of them are repeated, and the slowest are grown.
"""

import random
import resource
import signal
import sys
import time
from pathlib import Path

from robot.readers.table import limits
from tests.fuzz.targets import TARGETS

_TRIED, _SMALL, _LARGE = 8_000, 100_000, 800_000
_WORST_RATIO = 3 * _LARGE / _SMALL
_NOTICEABLE_SECONDS, _HANG_SECONDS = 0.5, 20
_TRIED_FOR_EACH_GROWN = 150


def _cut(data):
    """Five pieces, of which the second and the fourth are to be repeated. Half are cut at line ends."""
    ends = [at + 1 for at, byte in enumerate(data) if byte == ord("\n")]
    places = ends if ends and random.random() < 0.5 else range(len(data) + 1)
    cuts = []
    for _ in range(2):
        first = random.randrange(len(places))
        cuts += places[first], places[min(first + random.choice((0, 1, 1, 2, 5, 12, 40)), len(places) - 1)]
    bounds = [0, *sorted(cuts), len(data)]
    return [data[bounds[n] : bounds[n + 1]] for n in range(5)]


def _grown(pieces, size):
    return b"".join(p * (size // 2 // len(p)) if p and n % 2 else p for n, p in enumerate(pieces))


def _give_up(*_):
    sys.exit(f"still busy after {_HANG_SECONDS} s")


def main():
    target, folder, seconds = TARGETS[sys.argv[1]], Path(sys.argv[2]), float(sys.argv[3])
    corpus = [path.read_bytes() for path in (folder / "corpus").iterdir()]
    suspect = folder / "amplified"
    resource.setrlimit(resource.RLIMIT_AS, (limits.MEMORY_BYTES, limits.MEMORY_BYTES))
    signal.signal(signal.SIGPROF, _give_up)

    def timed(pieces, size):
        suspect.write_bytes(data := _grown(pieces, size))
        file = target.wrap(data)
        signal.setitimer(signal.ITIMER_PROF, _HANG_SECONDS)
        started = time.thread_time()
        target.parse(file)
        return time.thread_time() - started

    end, tried, slowest = time.monotonic() + seconds, 0, 0.0
    while not tried or time.monotonic() < end:
        candidates = [_cut(random.choice(corpus)) for _ in range(_TRIED_FOR_EACH_GROWN)]
        worst = max(candidates, key=lambda pieces: timed(pieces, _TRIED))
        small, large = timed(worst, _SMALL), timed(worst, _LARGE)
        if large > max(_NOTICEABLE_SECONDS, _WORST_RATIO * small):
            sys.exit(f"{_SMALL} more bytes took {small:.2f} s, and {_LARGE} took {large:.2f} s")
        tried, slowest = tried + len(candidates), max(slowest, large)
    suspect.unlink()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"amplified: {tried} inputs, the slowest {slowest:.2f} s, {peak} MB")


if __name__ == "__main__":
    main()
