import os
import re
import subprocess
from contextlib import closing
from pathlib import Path

from storage.database import Database
from tests.support.edi import edi, may
from tests.support.served import COMMAND


def demo(tmp_path, *files):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    done = subprocess.run(
        [*COMMAND, "demo", *files], capture_output=True, text=True, env=environment, check=False
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    assert not Path(os.environ["ARI_ROBOT_HOME"]).exists()
    return done.stdout


def test_the_demo_plays_from_the_first_log_to_a_prize_choice(tmp_path):
    shown = demo(tmp_path)
    assert re.findall(r"X-ARI-Robot: (\S+)", shown) == [
        *("receipt", "error-report", "receipt", "receipt"),  # good, faulty, its correction, the listener
        *("receipt", "check-report"),  # late
        *("receipt", "receipt", "certificate"),  # the outing, the award
        *("prize-request", "prize-confirmation"),
    ]
    assert "It came late" in shown
    assert Path(re.search(r"Diploma: (/\S+)", shown)[1]).read_bytes().startswith(b"%PDF")
    site = Path(re.search(r"Site: +file://(\S+)", shown)[1]).parent
    assert "I5-123/FI" in (site / "trofei" / "2026-05" / "index.html").read_text()
    with closing(Database(site.parent / "robot.db")) as db:
        assert db.column("SELECT DISTINCT state FROM outbox") == ["sent"]
        assert db.column("SELECT kind FROM jobs") == []


def test_the_demo_mails_your_own_logs_each_in_time(tmp_path):
    files = {"may.edi": may(), "september.edi": edi(SPowe="5W"), "notes.txt": b"73"}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    shown = demo(tmp_path, *(tmp_path / name for name in files))
    assert sorted(re.findall(r"X-ARI-Robot: (\S+)", shown)) == ["error-report", "help", "receipt"]
    assert "Il log è stato accettato" in shown
    assert f"Mails sent: {len(list(tmp_path.glob('*/sent/new/*')))}." in shown
