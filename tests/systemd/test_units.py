"""The units in systemd/, as systemd itself judges them."""

import re
import subprocess
from pathlib import Path

import pytest

from tests.support.dovecot import program
from tests.support.served import COMMAND

FOLDER = Path(__file__).parents[2] / "systemd"
INSTALLED = "/opt/ari-robot/bin/ari-robot"
SERVICES = ["ari-robot.service", "ari-robot-tick.service", "ari-robot-backup.service"]


def analyze(*arguments):
    done = subprocess.run([program("systemd-analyze"), *arguments], capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def verify(folder, change=lambda text: text):
    """On copies that start this checkout's program, since `verify` wants it to exist."""
    for unit in FOLDER.iterdir():
        (folder / unit.name).write_text(change(unit.read_text().replace(INSTALLED, COMMAND[0])))
    return analyze("verify", "--recursive-errors=no", *(folder / unit.name for unit in FOLDER.iterdir()))


def test_systemd_accepts_every_unit(tmp_path):
    assert verify(tmp_path) == (0, "")


def test_a_misspelt_key_would_be_noticed(tmp_path):
    status, output = verify(tmp_path, lambda text: text.replace("WatchdogSec", "WatchdgSec"))
    assert status and "WatchdgSec" in output


@pytest.mark.parametrize("name", SERVICES)
def test_security_scores_2_or_better(name):
    status, output = analyze("security", "--offline=true", "--threshold=20", FOLDER / name)
    assert status == 0, output


@pytest.mark.parametrize("name", SERVICES[1:])
def test_the_timers_run_commands_that_work(office, tmp_path, name):
    arguments = re.search(rf"^ExecStart={INSTALLED} (.*)", (FOLDER / name).read_text(), re.MULTILINE)[1]
    office.store(b"From: anna@example.org\n\nciao\n")
    office.run(*arguments.replace("%S", str(tmp_path)).split())
    assert office.new_mail() if "tick" in name else list(tmp_path.glob("ari-robot-backups/*"))
