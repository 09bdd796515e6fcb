"""A stored cross-check and a change to the code, with real processes that run a copy of the packages."""

import json
import os
import shutil
import subprocess
import sys
from importlib import import_module

import pytest

from robot.basics import source
from tests.support.adjudication import AFTER_DEADLINE, GERMAN, address, german
from tests.support.served import COMMAND, PATIENCE

RESULTS = ["results", "2026-09", "--json"]
QRB = "int(distance(one, other, km_per_degree)) + 1"
OVERTAKEN = """
import sys
import robot.context, rules.radio.locator
from robot.cli import main
print("started", flush=True)
sys.stdin.read()
main()
"""


class Copy:
    """The packages, installed somewhere else and run on the office's home."""

    def __init__(self, folder):
        self.folder = folder
        for name in ("robot", "rules", "storage", "mailtemplates"):
            shutil.copytree(import_module(name).__path__[0], folder / name)
        environment = os.environ | {"PYTHONPATH": str(folder), "ARI_ROBOT_NOW": AFTER_DEADLINE}
        self.how = {"env": environment, "cwd": folder, "text": True}

    def run(self, *command):
        return subprocess.check_output(command, timeout=PATIENCE, **self.how)

    def score(self):
        return json.loads(self.run(*COMMAND, *RESULTS))[0]["score"]

    def digest(self):
        return self.run(
            sys.executable, "-c", "from robot.basics import source; print(source.AT_START)"
        ).strip()

    def add_1000_to_each_qso(self):
        [path] = (path for path in self.folder.rglob("*.py") if QRB in path.read_text())
        path.write_text(path.read_text().replace(QRB, f"{QRB} + 1000"))


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path / "installed")


@pytest.fixture
def entered(office):
    office.send(address(GERMAN), files={"log.edi": german()})
    return office


def stored(office):
    return office.robot.db.column("SELECT fingerprint FROM results")


def test_a_change_to_the_scoring_code_gives_a_new_score(entered, copy):
    entered.at(AFTER_DEADLINE).tick()
    [before] = stored(entered)
    assert (copy.score(), stored(entered)) == (396, [before])

    copy.add_1000_to_each_qso()
    assert copy.score() == 1396
    assert stored(entered) not in ([], [before])


def test_a_process_whose_files_were_replaced_leaves_no_old_score_behind(entered, copy):
    command = [sys.executable, "-c", OVERTAKEN, *RESULTS]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **copy.how) as old:
        assert old.stdout.readline() == "started\n"
        copy.add_1000_to_each_qso()
        assert json.loads(old.communicate(timeout=PATIENCE)[0])[0]["score"] == 396
    assert stored(entered) == []
    assert copy.score() == 1396


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("robot/new/room.py", True),
        ("storage/new.py", True),
        ("rules/books/new.csv", True),
        ("rules/__pycache__/new.pyc", False),
        ("robot/new.css", False),
    ],
)
def test_all_code_and_the_data_of_the_rules_count_without_being_listed(copy, name, counts):
    (copy.folder / name).parent.mkdir(exist_ok=True)
    (copy.folder / name).touch()
    assert (copy.digest() != source.AT_START) == counts


def test_a_file_that_is_gone_when_it_is_read_is_left_out(copy):
    (copy.folder / "rules" / "gone.py").symlink_to("nowhere")
    assert copy.digest() == source.AT_START
