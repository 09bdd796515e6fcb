"""Fuzzes the parsers one after the other: `python -m tests.fuzz FOLDER SECONDS [TARGET...]`."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import robot
from tests.fuzz.targets import TARGETS

_AMPLIFYING = 0.25
"""Its share of a target's time."""
_FLAGS = ("-max_len=32768", "-timeout=20", "-rss_limit_mb=512", "-print_final_stats=1")
_FIGURES = re.compile(r"(?m)^(?:stat::(?:number_of_executed_units|peak_rss_mb)|amplified):.*")
_PARSERS = "robot/inbound/*,robot/readers/*"


def _dictionary(sources):
    """Lists the words of the short strings in a parser's source, as libFuzzer reads them."""
    trees = (ast.parse(path.read_text()) for path in Path(robot.__file__).parent.glob(sources))
    values = (node.value for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant))
    texts = (value for value in values if isinstance(value, str) and value.count(" ") < 4)
    words = {word for text in texts for word in re.findall(r"[\w/.-]{2,40}", text, re.ASCII)}
    return "".join(f'"{word}"\n' for word in sorted(words))


def _fuzz(name, folder, seconds):
    """Returns whether nothing was found."""
    corpus, log = folder / "corpus", folder / "log"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(TARGETS[name].seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
    (folder / "words").write_text(_dictionary(TARGETS[name].sources))
    own_flags = (f"-dict={folder}/words", f"-artifact_prefix={folder}/")
    time = f"-max_total_time={max(1, round(seconds * (1 - _AMPLIFYING)))}"
    steps = (
        ["tests.fuzz.mutate", name, corpus, *own_flags, time, *_FLAGS],
        ["tests.fuzz.amplify", name, folder, str(seconds * _AMPLIFYING)],
    )
    with log.open("w") as output:
        runs = (subprocess.run([sys.executable, "-m", *s], stdout=output, stderr=output) for s in steps)
        is_clean = all(run.returncode == 0 for run in runs)
    figures = " ".join("; ".join(_FIGURES.findall(log.read_text(errors="replace"))).split())
    verdict = figures.replace("stat::", "") if is_clean else f"FAILED: see {log} and the input beside it"
    print(f"{name}: {verdict}", flush=True)
    return is_clean


def _report_coverage(folder, names):
    coverage, data = [sys.executable, "-m", "coverage"], f"--data-file={folder / 'coverage'}"
    replay = ["-m", "tests.fuzz.replay", folder, *names]
    subprocess.run([*coverage, "run", data, f"--include={_PARSERS}", *replay], check=True)
    subprocess.run([*coverage, "report", data, "--show-missing", "--skip-empty"], check=True)


def main():
    folder, seconds, names = Path(sys.argv[1]), float(sys.argv[2]), sys.argv[3:] or list(TARGETS)
    if unknown := set(names) - set(TARGETS):
        sys.exit(f"No such target: {', '.join(sorted(unknown))}. Choose from {', '.join(TARGETS)}.")
    if failed := [name for name in names if not _fuzz(name, folder / name, seconds)]:
        sys.exit(f"Failed: {', '.join(failed)}")
    _report_coverage(folder, names)


if __name__ == "__main__":
    main()
