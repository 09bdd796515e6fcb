"""Times `ari-robot crosscheck --json` on simulated contests: the whole process, reading included.

python -m tests.bench.crosscheck           IARU's largest contest, then ten times that
python -m tests.bench.crosscheck --quick   the first only

Each verdict is compared with what the simulator planted. Exits 1 on a wrong verdict or a missed target.
"""

import json
import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from robot.demo.simulator import make_stations, simulate
from robot.rulebooks import books

LOGS, QSOS = 2_000, 185_000
SECONDS, MEGABYTES = 4, 400
SCALE, SLOWDOWN = 10, 12
RUNS = 5


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def write_contest(folder, scale):
    (folder / "logs").mkdir(parents=True)
    logs = simulate(books.trofei().contest("2020-09"), make_stations(LOGS * scale), qsos=QSOS * scale)
    for log in logs:
        (folder / "logs" / log.file_name).write_bytes(log.data)
    expected = {log.station.call: list(log.verdicts.values()) for log in logs}
    (folder / "expected.json").write_text(json.dumps(expected))
    return len(logs), sum(map(len, expected.values()))


def wrong_logs(folder):
    expected = json.loads((folder / "expected.json").read_text())
    rows = json.loads((folder / "result.json").read_text())
    found = {row["call"]: [qso["verdict"] for qso in row["qsos"]] for row in rows}
    return [call for call, verdicts in expected.items() if found.get(call) != verdicts]


def apart(function, *arguments):
    """Runs in another process. This one must stay small: a child's peak memory starts from its parent's."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def run(folder):
    program = str(Path(sys.executable).with_name("ari-robot"))
    command = [program, "--home", str(folder / "home"), "crosscheck", "--json", str(folder / "logs")]
    with (folder / "result.json").open("wb") as output:
        start = time.perf_counter()
        child = os.posix_spawn(
            program, command, os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, output.fileno(), 1)]
        )
        _, status, usage = os.wait4(child, 0)
    if status:
        sys.exit("ari-robot crosscheck failed")
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def measure(root, scales):
    """The median run at each scale. The scales take turns, so that a slow minute does not fall on one."""
    folders = [root / str(scale) for scale in scales]
    sizes = [apart(write_contest, folder, scale) for folder, scale in zip(folders, scales, strict=True)]
    rounds = [[run(folder) for folder in folders] for _ in range(RUNS)]
    results = [sorted(runs)[RUNS // 2] for runs in zip(*rounds, strict=True)]
    for folder, (logs, qsos), result in zip(folders, sizes, results, strict=True):
        if wrong := apart(wrong_logs, folder):
            sys.exit(f"wrong verdicts in {len(wrong)} logs, among them {wrong[0]}")
        print(
            f"crosscheck: {logs:,} logs, {qsos:,} QSOs: {result.seconds:.2f} s "
            f"({result.cpu_seconds:.2f} s of CPU), "
            f"{result.megabytes:.0f} MB, {qsos / result.seconds:,.0f} QSOs a second, every verdict right"
        )
    return results


def main():
    with tempfile.TemporaryDirectory() as name:
        base, *larger = measure(Path(name), [1] if "--quick" in sys.argv else [1, SCALE])
    targets = [("seconds", base.seconds, SECONDS), ("MB", base.megabytes, MEGABYTES)]
    for each in larger:
        targets.append((f"times as long for {SCALE} times the size", each.seconds / base.seconds, SLOWDOWN))
    for unit, value, most in targets:
        print(f"{'ok    ' if value <= most else 'MISSED'} {value:.1f} {unit} (at most {most})")
    return int(any(value > most for _, value, most in targets))


if __name__ == "__main__":
    sys.exit(main())
