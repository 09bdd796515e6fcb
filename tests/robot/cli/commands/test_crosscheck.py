import json
import os
import pty
import subprocess
import sys
import zipfile
from collections import Counter

import pytest
from click.testing import CliRunner

from robot.cli import cli
from robot.readers.logs import read_logs
from robot.rulebooks import books, sections
from rules.trofei import intake
from rules.trofei.crosscheck import offline
from tests.support.adjudication import FIRST, GERMAN, ITALIAN, german, italian, log_of, record
from tests.support.crosscheck import CONTEST
from tests.support.edi import edi, may, qso

IARU = ("--rulebook", "iaru", "--start", "2026-09-05T14:00Z", "--end")
NAPOCA = ("--rulebook", "iaru", "--start", "2016-05-07T14:00:00Z", "--end", "2016-05-08T13:59:00Z")


def run(*arguments, status=0):
    result = CliRunner().invoke(cli, ["crosscheck", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def verdicts(*arguments):
    rows = json.loads(run(*arguments, "--json").stdout)
    return {row["call"]: [each["verdict"] for each in row["qsos"]] for row in rows}


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "logs"
    folder.mkdir()
    (folder / "i.edi").write_bytes(italian())
    (folder / "d.edi").write_bytes(german())
    return folder


def test_a_folder_is_adjudicated_and_nothing_is_stored(folder, tmp_path):
    row = json.loads(run(folder, "--json").stdout)[1]
    assert (row["file"], row["call"], row["band"], row["score"]) == (f"{folder}/i.edi", ITALIAN, "2m", 608)
    assert row["qsos"] == [
        {"line": FIRST, "call": GERMAN, "verdict": "wrong-serial", "points": 0},
        {"line": FIRST + 1, "call": "DL2BBB", "verdict": "unique", "points": 608},
    ]
    assert not (tmp_path / "home").exists()
    text = run(folder, "--details").stdout
    assert "Lost: 1 (33.3%)" in text
    assert "You logged the serial 008, but DL1AAA sent 007." in text


def test_each_file_that_cannot_be_used_is_listed_beside_the_json(folder):
    spoilt = {
        "photo.jpg": (b"\xff\xd8\xff\xe0", "holds no EDI"),
        "may.edi": (may(), "log of 2026-05"),
        "uhf.edi": (edi(PBand="432 MHz"), "432 MHz is not a band of 2026-09"),
        "nameless.edi": (edi(PCall=""), "no valid call"),
        "bandless.edi": (edi(PBand=""), "no known band"),
        "empty.edi": (edi([]), "no QSO"),
        "older.edi": (edi([qso(GERMAN)]), f"that one was used: {folder}/i.edi"),
        "cut.zip": (b"PK\x03\x04abc", "damaged"),
    }
    for name, (data, _) in spoilt.items():
        (folder / name).write_bytes(data)
    result = run(folder, folder / "absent.edi", "--json")
    assert [row["call"] for row in json.loads(result.stdout)] == [GERMAN, ITALIAN]
    reasons = dict(line.strip().split(": ", 1) for line in result.stderr.splitlines()[2:])
    assert "cannot be opened" in reasons[f"{folder}/absent.edi"]
    for name, (_, words) in spoilt.items():
        assert words in reasons[f"{folder}/{name}"]


def test_an_archive_may_hold_more_files_than_a_mail(folder, tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("i.edi", italian())
        for number in range(501):
            archive.writestr(f"{number}.txt", "")
    assert verdicts(tmp_path / "all.zip", folder / "d.edi")[ITALIAN] == ["wrong-serial", "unique"]


def test_iaru_drops_aris_own_rules(folder):
    (folder / "i.edi").write_bytes(edi([qso(GERMAN), qso("IZ4BBB/P"), qso("DL2BBB", mode="6")]))
    (folder / "d.edi").write_bytes(
        log_of(GERMAN, "JO42LT", record("1500", "OK1AA", 1, 1, "JO40XL"), PSect="CHECK")
    )
    assert verdicts(folder)[ITALIAN] == ["unchecked", "italian-portable", "bad-mode"]
    assert verdicts(folder, *IARU, "2026-09-06T14:00Z")[ITALIAN] == ["not-in-log", "unique", "unique"]


@pytest.mark.parametrize("end", ["2026-09-06T13:59Z", "2026-09-06T13:59:59Z", "2026-09-06T16:00+02:00"])
def test_the_last_minute_is_1359_however_the_end_is_written(tmp_path, end):
    records = [qso("DL1AAA", day="260906", time="1359"), qso("DL2BBB", day="260906", time="1400")]
    (tmp_path / "a.edi").write_bytes(edi(records))
    assert verdicts(tmp_path / "a.edi", *IARU, end)[ITALIAN] == ["unique", "out-of-period"]


@pytest.mark.parametrize(("section", "options"), [("59", ()), ("SO 6H", (*IARU, "2026-09-06T14:00Z"))])
def test_the_six_hours(tmp_path, section, options):
    times = ("1400", "1550", "1740", "1930", "1959", "2000")
    (tmp_path / "a.edi").write_bytes(
        edi([qso(f"DL{n}AA", time=t) for n, t in enumerate(times)], PSect=section)
    )
    assert verdicts(tmp_path / "a.edi", *options)[ITALIAN][-2:] == ["unique", "outside-six-hours"]


def test_mistakes_in_the_command_are_explained(folder, tmp_path):
    assert "needs --start" in run(folder, "--rulebook", "iaru", status=2).stderr
    assert "a later --end" in run(folder, *IARU, "2026-09-01T14:00Z", status=2).stderr
    assert "the day and the time" in run(folder, *IARU, "2026-09-06", status=2).stderr
    assert "go with --rulebook iaru" in run(folder, "--end", "2026-09-06T14:00Z", status=2).stderr
    assert "no log to check" in run(tmp_path / "absent", status=1).stderr
    (tmp_path / "a.edi").write_bytes(edi([qso(GERMAN, day="260117")], TDate="20260117"))
    assert "Use --rulebook iaru" in run(tmp_path / "a.edi", status=1).stderr


@pytest.mark.parametrize(
    "data",
    [
        edi(),
        edi(PSect="CHECK"),
        edi(SPowe="500W"),
        edi(PSect="02"),
        edi([qso(GERMAN, serial="")]),
        edi([qso(GERMAN, serial=""), qso("DL2BBB")]),
        edi([qso(GERMAN, day="260907")]),
        edi([qso(GERMAN, time="1200")]),
    ],
)
def test_a_log_in_a_folder_competes_if_it_would_have_by_mail(data):
    [log], known = read_logs(data), sections.load(None)
    status = intake.judge(log, books.trofei(), known, CONTEST.deadline).status
    assert offline.entrant(log, CONTEST, known).partial == (status != "accepted")


def test_a_terminal_gets_a_progress_bar_and_the_database_is_not_loaded(folder):
    script = (
        "import sys, robot.cli; robot.cli.cli(standalone_mode=False); assert 'storage' not in sys.modules"
    )
    ours, theirs = pty.openpty()
    command = [sys.executable, "-c", script, "crosscheck", "--json", str(folder)]
    done = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=theirs, env=os.environ | {"TERM": "xterm"}, check=True
    )
    os.close(theirs)
    with os.fdopen(ours, "rb", buffering=0) as terminal:
        assert b"Reading" in terminal.read(4096)
    assert len(json.loads(done.stdout)) == 2


def test_cupa_napoca_2016(samples):
    """The counts are those of an independent program, which misses one QSO with both calls miscopied."""
    rows = json.loads(run(samples / "edi" / "napoca-2016", *NAPOCA, "--json").stdout)
    logs = {row["file"].rpartition("/")[2].removesuffix(".edi"): row["qsos"] for row in rows}
    at = {(name, each["line"]): each["verdict"] for name, qsos in logs.items() for each in qsos}
    counts = Counter(at.values())
    assert (len(logs), counts.total()) == (130, 3500)
    assert (counts["confirmed"], counts["unchecked"] + counts["unique"]) == (1489, 1849 - 2)
    lost = ("wrong-serial", "wrong-locator", "wrong-time", "not-in-log", "wrong-call", "dupe")
    assert [counts[verdict] for verdict in lost] == [47, 37, 23, 21, 20 + 2, 8]
    assert at["LZ2ZGJ_2m", 50] == at["YO7LBX_2m", 98] == "wrong-call"
    assert (at["LZ1VQ_2m", 50], at["LZ1ZX_2m", 59], at["YR5W_2m", 75]) == (
        "wrong-call",
        "confirmed",
        "wrong-call",
    )
    assert "confirmed" not in {each["verdict"] for each in logs["YO5OJC_2m"]}

    def with_station(call, band):
        on_band = (each for name, qsos in logs.items() if name.endswith(band) for each in qsos)
        return Counter(each["verdict"] for each in on_band if each["call"].startswith(call))

    assert with_station("YO5OJC", "_2m")["confirmed"] == 13
    assert with_station("LZ1ZB", "_23cm") == {"confirmed": 3}
