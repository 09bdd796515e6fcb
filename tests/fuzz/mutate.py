"""Runs atheris on one target: `python -m tests.fuzz.mutate TARGET CORPUS [libFuzzer's flags]`."""

import sys
import time

import atheris

# Instrumented code is about ten times slower, and a first use imports modules.
_SECONDS, _SECONDS_A_BYTE = 1.5, 50e-6


def main():
    with atheris.instrument_imports(include=["robot", "rules", "olefile"]):
        from tests.fuzz.targets import TARGETS

        target = TARGETS[sys.argv.pop(1)]
        for seed in target.seeds():
            target.run(seed)

    def run(data):
        file = target.wrap(data)
        started = time.process_time()
        target.parse(file)
        if (taken := time.process_time() - started) > _SECONDS + _SECONDS_A_BYTE * len(file):
            raise TimeoutError(f"{len(file)} bytes took {taken:.1f} s")

    atheris.Setup(sys.argv, run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
