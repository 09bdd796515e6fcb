"""Installs ari-robot outside the checkout, from a wheel and from a git URL, and runs `demo` and `doctor`.

    python -m tests.tools.check_wheel [wheel] [git]

Both are made from the last commit, so a file that was never added is missed here as it would be by a user.
It downloads the dependencies and takes minutes, which is why `make test` leaves it out.
"""

import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
PACKAGES = ("robot", "rules", "storage", "mailtemplates")


def run(*command, folder):
    """Returns what it printed. Its home and its temporary files are in `folder`."""
    own = {"ARI_ROBOT_HOME": str(folder / "home"), "TMPDIR": str(folder)}
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "ARI_ROBOT_NOW")} | own
    done = subprocess.run(
        list(map(str, command)), cwd=folder, env=environment, capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(f"FAILED: {' '.join(map(str, command))}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
    return done.stdout


def demand(condition, complaint):
    if not condition:
        sys.exit(f"FAILED: {complaint}")


def built_wheel(clone, folder):
    run(sys.executable, "-m", "build", "--outdir", folder / "dist", clone, folder=folder)
    (wheel,) = (folder / "dist").glob("*.whl")
    tracked = set(run("git", "-C", clone, "ls-files", *PACKAGES, folder=folder).splitlines())
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    demand(
        packed == tracked, f"the wheel lacks {sorted(tracked - packed)}, and adds {sorted(packed - tracked)}"
    )
    return wheel


def check(way, folder):
    clone, programs = folder / "clone", folder / "venv" / "bin"
    run("git", "clone", "--quiet", CHECKOUT, clone, folder=folder)
    source = built_wheel(clone, folder) if way == "wheel" else f"git+{CHECKOUT.as_uri()}"
    run(sys.executable, "-m", "venv", programs.parent, folder=folder)
    run(programs / "pip", "install", "--constraint", clone / "constraints.txt", source, folder=folder)
    location = run(programs / "python", "-c", "import robot; print(robot.__file__)", folder=folder)
    demand(Path(location.strip()).is_relative_to(programs.parent), f"the robot is imported from {location}")

    run(programs / "ari-robot", "doctor", folder=folder)
    run(programs / "ari-robot", "demo", folder=folder)
    (home,) = folder.glob("ari-robot-demo-*")
    mails = [path.read_bytes() for path in home.glob("sent/new/*")]
    for kind in ("receipt", "error-report", "check-report", "certificate", "prize-request"):
        demand(any(f"X-ARI-Robot: {kind}\n".encode() in mail for mail in mails), f"the demo sent no {kind}")
    for pattern in ("site/index.html", "site/style.css", "site/**/*.png", "*.pdf"):
        demand(any(home.glob(pattern)), f"the demo made no {pattern}")
    demand("Traceback" not in (home / "serve.log").read_text(), "the service logged an error")
    print(f"{way}: installed outside the checkout; the demo sent {len(mails)} mails", flush=True)


def main():
    for way in sys.argv[1:] or ("wheel", "git"):
        demand(way in ("wheel", "git"), f"{way!r} is neither `wheel` nor `git`")
        with tempfile.TemporaryDirectory(prefix="ari-robot-check-") as folder:
            check(way, Path(folder).resolve())


if __name__ == "__main__":
    main()
