import sqlite3
import zipfile
from contextlib import closing

import pytest

from robot.rulebooks import books
from robot.upkeep import backup
from tests.support import every_desk, traces
from tests.support.adjudication import german
from tests.support.edi import edi
from tests.support.office import MANAGED, Office, letter
from tests.support.publication import every_file
from tests.support.served import Served


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "backups"


@pytest.fixture
def new_home(tmp_path):
    return tmp_path / "new"


def opened(home, office):
    return Office(home, office.clock.now(), (home / "robot.toml").read_text())


def pages(home):
    return {name: data for name, data in every_file(home / "site").items() if name.endswith(".html")}


def test_a_restored_home_gives_the_same_results_and_site_and_sends_nothing(
    office, folder, new_home, run, monkeypatch
):
    every_desk.resume(office).configure(MANAGED + '[site]\nlogo = "img/logo.png"\n')
    own = {
        "rulebooks/trofei-2020.toml": (books.PACKAGED / "trofei-2020.toml").read_bytes(),
        "mailtemplates/desk/help.it.j2": b"Subject: Aiuto\n",
        "img/logo.png": b"a logo",
        "robot.toml": (office.home / "robot.toml").read_bytes(),
    }
    for name, data in (own | {"password": b"open sesame"}).items():
        (office.home / name).parent.mkdir(parents=True, exist_ok=True)
        (office.home / name).write_bytes(data)
    office.run("site")
    (made,) = office.json("backup", folder)
    monkeypatch.setenv("ARI_ROBOT_NOW", every_desk.END)
    assert run(new_home, "restore", made["file"])[0] == 0

    assert {name: (new_home / name).read_bytes() for name in own} == own
    assert not (new_home / "password").exists()
    for path in (folder, *folder.iterdir(), new_home / "robot.db", new_home / "robot.toml"):
        assert path.stat().st_mode & 0o077 == 0
    assert pages(new_home) == pages(office.home) != {}
    restored = opened(new_home, office)
    assert every_desk.outcome(restored) == every_desk.outcome(office)
    assert restored.tick() == []


def test_beside_a_running_robot_backup_and_erase_work_and_restore_refuses(tmp_path, folder, new_home, run):
    with Served(tmp_path / "live") as served:
        served.send(letter(every_desk.SENDER, files={"a.edi": edi(**every_desk.HEADER)}))
        served.answers(1)
        assert run(served.home, "backup", folder)[0] == 0
        status, output = run(served.home, "restore", folder, "--replace")
        assert (status, "A robot is running" in output) == (1, True)
        entries = run(served.home, "entries", "2026-09", "--json")
        assert run(served.home, "person", "erase", "IK2ABC", "--yes")[0] == 0
        assert traces.found(served.home, every_desk.THEIRS) == {}
        served.send(letter("dl1aaa@example.org", files={"a.edi": german()}))
        assert served.answers(1)[0].to == "dl1aaa@example.org"
    assert run(new_home, "restore", folder)[0] == 0
    assert run(new_home, "entries", "2026-09", "--json") == entries != (0, [])


def test_a_write_that_is_under_way_neither_stops_a_backup_nor_gets_into_it(office, folder, new_home, run):
    office.store(letter("a@example.org"))
    with office.robot.db.transaction():
        office.store(letter("b@example.org"))
        office.run("backup", folder)
    run(new_home, "restore", folder)
    assert [row["sender"] for row in run(new_home, "inbox", "list", "--json")[1]] == ["a@example.org"]


@pytest.mark.parametrize(("options", "sent"), [([], []), (["--send-queued"], ["receipt"])])
def test_queued_mail_is_held_back_unless_it_is_wanted(office, folder, new_home, run, options, sent):
    office.send("mario@example.org", files={"a.edi": edi()})
    office.run("outbox", "resend", 1)
    office.run("backup", folder)
    run(new_home, "restore", folder, *options)
    restored = opened(new_home, office)
    assert [mail.kind for mail in restored.tick() if mail.kind != "digest"] == sent
    if not sent:
        (notice,) = restored.json("waiting")
        restored.run(*notice["commands"][0].split()[1:])
        assert ([mail.kind for mail in restored.tick()], restored.waiting()) == (["receipt"], [])


def test_a_home_that_is_not_empty_is_replaced_only_when_told_and_is_kept(office, folder, run):
    office.send("mario@example.org", files={"a.edi": edi()})
    office.run("backup", folder)
    office.robot.close()
    (office.home / "robot.db").write_text("ruined")
    assert "--replace" in run(office.home, "restore", folder)[1]
    _, (done,) = run(office.home, "restore", folder, "--replace", "--json")
    assert (office.home / done["aside"] / "robot.db").read_text() == "ruined"
    office.restart()
    assert len(office.json("entries", "2026-09")) == 1
    assert done["aside"] in office.run("person", "erase", "IK2ABC")


def test_only_the_latest_are_kept_and_other_files_are_left(office, folder):
    folder.mkdir()
    (folder / "ari-robot-notes.zip").touch()
    for _ in range(3):
        office.wait(days=1).run("backup", folder, "--keep", 2)
    names = ["ari-robot-20260909T100000Z.zip", "ari-robot-20260910T100000Z.zip", "ari-robot-notes.zip"]
    assert sorted(path.name for path in folder.iterdir()) == names
    office.at("2020-01-01T00:00:00Z").run("backup", folder, "--keep", 1)
    assert [path.name for path in backup.in_folder(folder)] == ["ari-robot-20200101T000000Z.zip", *names[:2]]


def test_broken_settings_are_saved_but_a_broken_database_displaces_no_backup(office, folder, run):
    office.robot.close()
    (office.home / "robot.toml").write_text("[smtp")
    assert run(office.home, "backup", folder)[0] == 0
    before = every_file(folder)
    with (office.home / "robot.db").open("r+b") as file:
        file.seek(4096)
        file.write(b"\xff" * 4096)
    status, output = run(office.home, "backup", folder, "--keep", 1)
    assert (status, "No backup was made" in output, every_file(folder)) == (1, True, before)


def test_no_backup_of_nothing_and_none_into_the_site(office, folder, new_home, run):
    assert "no robot in" in run(new_home, "backup", folder)[1]
    assert "public" in office.run("backup", office.home / "site" / "backups", status=1)


def test_a_bad_backup_changes_nothing(office, folder, new_home, run):
    with closing(sqlite3.connect(office.home / "robot.db")) as connection:
        connection.execute("PRAGMA user_version = 9999")
    office.run("backup", folder)
    (newer,) = folder.iterdir()
    (folder / "cut.zip").write_bytes(newer.read_bytes()[:-200])
    with zipfile.ZipFile(folder / "other.zip", "w") as archive:
        archive.writestr("a.txt", "73")
    for path, advice in (
        (newer, "Upgrade"),
        (folder / "cut.zip", "damaged"),
        (folder / "other.zip", "no backup"),
    ):
        status, output = run(new_home, "restore", path)
        assert (status, advice in output, list(new_home.iterdir())) == (1, True, [])
    assert "has no backup" in run(new_home, "restore", new_home)[1]
