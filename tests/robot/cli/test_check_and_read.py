import json

import pytest
from click.testing import CliRunner

from robot.cli import cli
from robot.publish import workbook
from tests.support.edi import FIRST_QSO_LINE, SCORE, edi, line_of


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ARI_ROBOT_NOW", "2026-12-01T00:00:00Z")

    def run(*arguments, **files):
        for name, data in files.items():
            (tmp_path / name).write_bytes(data)
        result = CliRunner().invoke(cli, [*arguments, *files], catch_exceptions=False)
        assert not (tmp_path / "home").exists()
        return result

    return run


def sheet(header, *rows, title=()):
    return workbook.xlsx([workbook.Sheet("Log", header, rows, title)])


SWL = sheet(
    ["Data", "Ora", "Banda", "Modo", "Stazione ascoltata", "Rapporto", "Locatore", "Corrispondente"],
    ["5/9/26", "14.05", "144", "SSB", "DL1AAA", "59", "JO42LT", "DL2BBB"],
    title=["SWL I5-123/FI, locatore JO65FR"],
)


def test_check_sets_the_deadline_aside(run):
    result = run("check", "--json", good=edi())
    [row] = json.loads(result.stdout)
    assert result.exit_code == 0
    assert row.items() >= {
        "file": "good", "contest": "2026-09", "call": "IK2ABC", "band": "2m",
        "category": "01", "status": "accepted", "score": SCORE,
    }.items()  # fmt: skip
    assert row["problems"] == []


def test_check_exits_1_if_one_is_rejected(run):
    result = run("--json", "check", good=edi(), bad=edi(SPowe="500W"))
    [problem] = json.loads(result.stdout)[1]["problems"]
    assert (result.exit_code, problem["code"], problem["line"]) == (1, "spowe", line_of("SPowe"))
    assert "§11.2" in problem["message"]
    assert "should be: SPowe=500" in run("check", "bad").stdout
    assert "solo il numero" in run("check", "--language", "it", "bad").stdout


def test_check_names_what_is_no_log(run):
    result = run("check", "--json", "absent", empty=b"", native=b"SQLite format 3\0" + bytes(99))
    codes = [row["problems"][0]["code"] for row in json.loads(result.stdout)]
    assert (result.exit_code, codes) == (1, ["cannot-open", "no-log", "native-file"])


def test_check_judges_a_listeners_sheet(run):
    [row] = json.loads(run("check", "--json", swl=SWL).stdout)
    assert (row["call"], row["category"], row["status"], row["score"]) == (
        "I5-123/FI",
        "SWL",
        "accepted",
        396,
    )


def test_read_gives_each_qso_with_its_line(run):
    [row] = json.loads(run("read", "--json", log=edi()).stdout)
    assert (row["file"], row["format"], row["call"], row["band"], len(row["qsos"])) == (
        "log",
        "edi",
        "IK2ABC",
        "2m",
        3,
    )
    assert row["qsos"][0].items() >= {
        "line": FIRST_QSO_LINE, "time": "2026-09-05T14:00:00Z", "call": "DL1AAA", "band": "2m", "mode": "SSB",
    }.items()  # fmt: skip


def test_read_knows_the_lists_of_every_desk(run):
    gcr = b"ASC;Call;Data;Ora;Banda;Modo\nA01;IQ6VP;05/03/2014;14:05;40m;SSB\n"
    outing = b"Ora,Nominativo,Banda,Modo\n10:05,IN3AAA,80,CW\n"
    rows = json.loads(run("read", "--json", swl=SWL, gcr=gcr, outing=outing).stdout)
    assert [(row["qsos"][0]["call"], row["band"]) for row in rows] == [
        ("DL1AAA", "2m"),
        ("IQ6VP", "40m"),
        ("IN3AAA", "80m"),
    ]


def test_read_exits_1_only_if_it_reads_none(run):
    nothing = run("read", "--json", prose=b"Cari amici, 73")
    assert (nothing.exit_code, json.loads(nothing.stdout)) == (1, [])
    assert "prose: The file has no" in nothing.stderr
    assert run("read", "prose", log=edi()).exit_code == 0


@pytest.mark.parametrize("command", ["read", "check"])
def test_a_log_cannot_drive_the_terminal(run, command):
    output = run(command, log=edi(PCall="IK2\x1b]0;x\x07\x9b", SPowe="\x1b[2J")).output
    assert "IK2" in output
    assert not set(output) & set("\x1b\x07\x9b")


@pytest.mark.parametrize(
    ("toml", "named"),
    [
        ("[smtp]\nprot = 25", "unknown key `smtp.prot`"),
        ('[smtp]\nport = "venticinque"', "`smtp.port`: Expected a whole number"),
        ('[managers]\ntrofei = ["manager"]', "`trofei` has 'manager', which is no mail address"),
        ('[organisers]\nsettembre = ["a@example.org"]', "`organisers.settembre` names no contest"),
    ],
)
def test_a_mistake_in_the_settings_names_its_key(tmp_path, toml, named):
    (tmp_path / "robot.toml").write_text(toml)
    result = CliRunner().invoke(cli, ["entries", "2026-09", "--home", str(tmp_path)])
    assert (result.exit_code, named in result.stderr) == (1, True)


def test_an_unknown_contest_lists_the_seasons(office):
    assert "2026-03, 2026-05" in office.run("entries", "2026-04", status=1)
