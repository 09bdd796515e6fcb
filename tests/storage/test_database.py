import sqlite3
import subprocess
import sys
from datetime import UTC, datetime
from random import Random

import pytest
from click.testing import CliRunner

from robot.cli import cli
from storage import inbox, jobs, migrations
from storage.database import Database, Trouble

NOW = datetime(2026, 9, 7, 10, tzinfo=UTC)


@pytest.fixture
def db(tmp_path):
    db = Database(tmp_path / "robot.db")
    yield db
    db.close()


def test_a_new_database_is_at_the_last_migration_and_commits_durably(db):
    pragmas = [
        db.value(f"PRAGMA {name}") for name in ("user_version", "journal_mode", "synchronous", "foreign_keys")
    ]
    assert pragmas == [migrations.latest(), "wal", 2, 1]


def test_a_newer_database_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "robot.db"
    with sqlite3.connect(path) as newer:
        newer.execute("PRAGMA user_version = 9999")
    newer.close()
    before = path.read_bytes()
    result = CliRunner().invoke(cli, ["--home", str(tmp_path), "entries", "2026-09"])
    assert (result.exit_code, path.read_bytes()) == (1, before)
    assert "written by a newer ari-robot" in result.output


def test_a_migration_that_fails_changes_nothing(db, tmp_path, monkeypatch):
    script = tmp_path / "9999_half.sql"
    script.write_text("CREATE TABLE half (id INTEGER);\nNOT SQL;")
    before = migrations.latest()
    monkeypatch.setattr(migrations, "_scripts", lambda: [(9999, script)])
    with pytest.raises(Exception, match="cannot open the database"):
        Database(tmp_path / "robot.db")
    assert db.value("PRAGMA user_version") == before
    assert db.value("SELECT count(*) FROM sqlite_master WHERE name = 'half'") == 0


def test_several_processes_can_create_one_database_at_once(tmp_path):
    code = "import pathlib, sys; from storage.database import Database; Database(pathlib.Path(sys.argv[1]))"
    starts = [subprocess.Popen([sys.executable, "-c", code, tmp_path / "robot.db"]) for _ in range(4)]
    assert [process.wait() for process in starts] == [0] * 4


def test_a_transaction_is_undone_whole(db):
    with pytest.raises(KeyError), db.transaction():
        inbox.add(db, b"raw", desk="trofei", way="pipe", envelope_sender="\udc80", arrived=NOW)
        raise KeyError
    assert inbox.next_new(db) is None


def test_a_job_queued_while_it_runs_runs_once_more(db):
    jobs.queue(db, "site", "", NOW)
    running = jobs.next_due(db, NOW)
    jobs.queue(db, "site", "", NOW)
    jobs.queue(db, "site", "", NOW)
    jobs.finish(db, running, NOW)
    [again] = jobs.waiting(db)
    jobs.finish(db, again, NOW)
    assert jobs.waiting(db) == []


def test_a_large_mail_is_stored_whole_or_not_at_all(db):
    raw = Random(1).randbytes(600_000)
    how = {"desk": "trofei", "way": "smtp", "envelope_sender": None, "arrived": NOW}
    first = inbox.add(db, raw, **how)
    db.execute(f"PRAGMA max_page_count = {db.value('PRAGMA page_count') + 10}")
    with pytest.raises(Trouble, match="full"):
        inbox.add(db, raw, **how)
    assert db.column("SELECT id FROM inbox") == db.column("SELECT id FROM inbox_raw") == [first]
    assert inbox.raw(db, first) == raw
