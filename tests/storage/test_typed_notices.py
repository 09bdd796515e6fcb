"""Notices that schema 9 stored with shell commands get a subject, an urgency and typed actions."""

import json
import sqlite3
from contextlib import closing

import pytest

from storage import notices
from storage.database import Database
from storage.notices import Action, Blank, Subject, Topic, Urgency
from tests.storage.test_fixtures import unpacked


def migrated(home, key, code, commands, waits=True):
    path = unpacked(9, home)
    sql = """INSERT INTO notices (key, desk, scope, catalogue, finding, commands, waits, posted)
             VALUES (?, 'trofei', '', 'desk/notices', ?, ?, ?, '2026-11-20T10:00:00Z')"""
    with closing(sqlite3.connect(path)) as connection, connection:
        number = connection.execute(
            sql, (key, json.dumps({"code": code}), json.dumps(commands), waits)
        ).lastrowid
    db = Database(path)
    try:
        return notices.get(db, number)
    finally:
        db.close()


@pytest.mark.parametrize(
    ("key", "code", "command", "subject", "urgency", "action"),
    [
        (
            "hold:70",
            "held",
            "held release 70",
            (Topic.HOLD, 70),
            Urgency.BLOCKS,
            Action("held.release", (70,)),
        ),
        (
            "outbound:900",
            "bounced",
            "outbox resend 900 --to ADDRESS",
            (Topic.OUTBOUND, 900),
            Urgency.WAITS,
            Action("outbox.resend", (900,), {"to": Blank("ADDRESS")}),
        ),
        (
            "prize:50:unreached",
            "unreached",
            "prizes choose 2026-09 2001 OPTION",
            (Topic.PRIZE, 50),
            Urgency.WAITS,
            Action("prizes.choose", ("2026-09", "2001", Blank("OPTION"))),
        ),
    ],
)
def test_a_notice_is_typed_and_shows_the_command_it_had(
    tmp_path, key, code, command, subject, urgency, action
):
    notice = migrated(tmp_path, key, code, [command])
    assert (notice.key, notice.subject, notice.urgency) == (key, Subject(*subject), urgency)
    assert (notice.actions, notice.commands) == ((action,), (command,))


def test_a_key_no_longer_names_a_module(tmp_path):
    notice = migrated(tmp_path, "work:robot.desks.prizes.waiting.follow_requests", "work-failed", ["doctor"])
    assert (notice.key, notice.subject) == ("work:follow_requests", Subject(Topic.ROBOT, "work"))


def test_news_stays_news(tmp_path):
    notice = migrated(tmp_path, "final:99", "final", [], waits=False)
    assert (notice.urgency, notice.waits) == (Urgency.NEWS, False)
