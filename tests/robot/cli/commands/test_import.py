import zipfile

from robot.contests.adjudication import results
from robot.demo.simulator import make_stations, simulate
from tests.support.adjudication import AFTER_DEADLINE, GERMAN, ITALIAN, german, italian
from tests.support.crosscheck import CONTEST
from tests.support.edi import may


def scores(office):
    return {entry.call: entry.score for entry in results.checked(office.robot, CONTEST).entries}


def test_a_zip_of_a_whole_contest_is_imported_in_time_and_scored_right(office, tmp_path):
    simulated = simulate(CONTEST, make_stations(30), qsos=700)
    with zipfile.ZipFile(tmp_path / "web.zip", "w") as archive:
        for log in simulated:
            archive.writestr(f"logs/{log.file_name}", log.data)
    rows = office.at(AFTER_DEADLINE).json("import", "2026-09", tmp_path / "web.zip")
    sound = {log.station.call for log in simulated if not log.fault}
    assert {row["status"] for row in rows if row["call"] in sound} == {"accepted"}
    assert [mail for mail in office.tick() if mail.kind != "digest"] == []
    assert scores(office) == {log.station.call: log.score for log in simulated}
    assert {"faulty-clock", "faulty-serials"} <= {row["code"] for row in office.json("attention", "2026-09")}


def test_a_check_only_log_checks_others_and_is_no_entry(office, tmp_path):
    (tmp_path / "i.edi").write_bytes(italian())
    (tmp_path / "d.edi").write_bytes(german(PSect="SINGLE", SPowe="", RHBBS=""))
    office.at(AFTER_DEADLINE).run("import", "2026-09", tmp_path / "i.edi")
    assert scores(office) == {ITALIAN: 396 + 608}
    office.run("import", "2026-09", tmp_path / "d.edi", "--check-only")
    assert scores(office) == {ITALIAN: 608}
    assert "check-only" in office.run("report", "2026-09", GERMAN, status=1)


def test_importing_a_folder_again_keeps_the_managers_decisions(office, tmp_path):
    folder = tmp_path / "logs"
    folder.mkdir()
    (folder / "i.edi").write_bytes(italian())
    office.run("import", "2026-09", folder)
    office.run("log", "category", "2026-09", ITALIAN, "LP")
    (folder / "d.edi").write_bytes(german())
    assert "passed over: 1" in office.run("import", "2026-09", folder)
    assert [row["category"] for row in office.json("entries", "2026-09")] == ["01", "LP"]


def test_files_that_cannot_be_used_are_listed(office, tmp_path):
    folder = tmp_path / "logs"
    folder.mkdir()
    for name, data in {"may.edi": may(), "notes.txt": b"hello", "nameless.edi": italian(PCall="")}.items():
        (folder / name).write_bytes(data)
    output = office.run("import", "2026-09", folder, status=1)
    assert "may.edi: It is a log of 2026-05, not of 2026-09." in output
    assert "notes.txt: It holds no EDI" in output
    assert "nameless.edi: It names no valid call" in output
    assert office.json("entries", "2026-09") == office.json("entries", "2026-05") == []
