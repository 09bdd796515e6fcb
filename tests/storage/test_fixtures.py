"""A database of each released schema opens whole. `python -m tests.tools.make_database` adds one."""

import json
import lzma
import sqlite3
from contextlib import closing

import pytest

from storage import migrations, upkeep
from tests.support import every_desk
from tests.support.office import Office
from tests.tools.make_database import FOLDER, paths

KEPT = sorted(int(path.name[7:11]) for path in FOLDER.glob("schema-*.db.xz"))
REWRITTEN = ("commands", "waits")
"""Columns of `notices` that became typed: see test_typed_notices.py."""


def unpacked(version, home):
    home.mkdir(exist_ok=True)
    (home / "robot.db").write_bytes(lzma.decompress(paths(version)[0].read_bytes()))
    return home / "robot.db"


def columns(path):
    sql = """SELECT m.name, c.name FROM sqlite_master AS m, pragma_table_info(m.name) AS c
             WHERE m.type = 'table' ORDER BY m.name, c.cid"""
    found = {}
    with closing(sqlite3.connect(path)) as connection:
        for table, column in connection.execute(sql):
            found.setdefault(table, []).append(column)
    return found


def rows(path, tables):
    with closing(sqlite3.connect(path)) as connection:
        return {
            table: sorted(connection.execute(f"SELECT {', '.join(names)} FROM {table}"), key=repr)
            for table, names in tables.items()
        }


def test_the_newest_schema_has_a_fixture_and_has_not_been_edited_since(office, tmp_path):
    assert migrations.latest() in KEPT, "run `python -m tests.tools.make_database`"
    kept = columns(unpacked(migrations.latest(), tmp_path))
    assert kept == columns(office.home / "robot.db"), "a released migration is never edited: add one"


@pytest.mark.parametrize("version", KEPT)
def test_a_kept_database_opens_whole(tmp_path, version):
    path, told = unpacked(version, tmp_path / "home"), json.loads(paths(version)[1].read_text())
    tables = columns(path)
    tables["notices"] = [name for name in tables["notices"] if name not in REWRITTEN]
    before = rows(path, tables)
    assert (upkeep.schema_version(path), all(before.values())) == (version, True)

    office = Office(path.parent, told["now"])

    assert (upkeep.schema_version(path), upkeep.damage(path)) == (migrations.latest(), "")
    assert rows(path, tables) == before
    assert every_desk.outcome(office) == told["outcome"]
    office.robot.db.execute("UPDATE results SET fingerprint = ''")
    assert every_desk.outcome(office) == told["outcome"], "worked out afresh from the stored logs"
    assert [mail.to for mail in office.tick() if mail.kind != "digest"] == ["iz1xyz@example.org"]
    assert "IK2ABC" in (office.home / "site/trofei/2026-09/index.html").read_text()
    assert office.json("waiting")
    office.robot.close()
