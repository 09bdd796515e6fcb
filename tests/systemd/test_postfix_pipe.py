"""The script that the manual gives Postfix for its pipe. On any status but 0 and 75, Postfix bounces."""

import re
import subprocess
from pathlib import Path

import pytest

from tests.support.office import TROFEI
from tests.support.served import COMMAND

MANUAL = Path(__file__).parents[2] / "docs" / "install.md"


@pytest.mark.parametrize(("program", "status", "stored"), [(COMMAND[0], 0, 1), ("false", 75, 0)])
def test_it_stores_the_mail_or_has_postfix_keep_it(office, program, status, stored):
    script = re.search(r"ari-robot-deliver <<'END'\n(.*?)\nEND", MANUAL.read_text(), re.DOTALL)[1]
    script = script.replace("/opt/ari-robot/bin/ari-robot", str(program))
    script = script.replace("/var/lib/ari-robot", str(office.home))
    command = ["sh", "-c", script, "ari-robot-deliver", f"--to={TROFEI}", "--from="]
    assert subprocess.run(command, input=b"From: anna@example.org\n\nciao\n").returncode == status
    assert office.robot.db.value("SELECT count(*) FROM inbox") == stored
