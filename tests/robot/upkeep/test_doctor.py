import errno
import os
import shutil
import socket
import sqlite3
from contextlib import closing
from unittest.mock import Mock

import pytest

from robot.rulebooks import books
from robot.wording.templates import PACKAGED
from tests.support.dovecot import PASSWORD, Dovecot
from tests.support.office import MANAGED, MANAGER, TROFEI
from tests.support.relay import Relay


@pytest.fixture
def home(tmp_path):
    (tmp_path / "home").mkdir()
    return tmp_path / "home"


@pytest.fixture
def troubles(run, home):
    """By name, the level and message of each check that is not ok."""

    def troubles():
        status, rows = run(home, "doctor", "--json")
        assert status == any(row["level"] == "failed" for row in rows)
        return {row["name"]: (row["level"], row["message"]) for row in rows if row["level"] != "ok"}

    return troubles


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())


def test_a_new_home_gets_warnings_and_stays_empty(troubles, home):
    levels = {name: level for name, (level, _) in troubles().items()}
    assert levels == {"addresses": "warning", "managers": "warning", "relay": "warning"}
    assert not list(home.iterdir())


def test_broken_settings_and_a_broken_database_are_both_told(troubles, home):
    write(home / "robot.toml", "[smtp]\nprot = 25\n")
    write(home / "robot.db", "not a database" * 100)
    found = troubles()
    assert "unknown key `smtp.prot`" in found["settings"][1]
    assert found["database"][0] == "failed"
    assert "ari-robot restore" in found["database"][1]


def test_damage_deep_in_the_database_is_found(troubles, office):
    page = office.robot.db.value("SELECT rootpage FROM sqlite_master WHERE name = 'submissions'")
    office.robot.close()
    with (office.home / "robot.db").open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)
    assert "damaged" in troubles()["database"][1]


def test_a_newer_database_asks_for_an_upgrade(troubles, home):
    with closing(sqlite3.connect(home / "robot.db")) as connection:
        connection.execute("PRAGMA user_version = 9999")
    assert "Upgrade" in troubles()["database"][1]


@pytest.mark.parametrize("name", [path.name for path in sorted(books.PACKAGED.glob("*.toml"))])
def test_a_mistake_in_any_rulebook_is_found(troubles, home, name):
    write(home / "rulebooks" / name, "mistyped = 1\n" + (books.PACKAGED / name).read_text("utf-8"))
    level, message = troubles()["rulebooks"]
    assert (level, name in message, "mistyped" in message) == ("failed", True, True)


def test_a_mistake_in_the_sections_is_found(troubles, home):
    write(home / "rulebooks/sections.csv", "asc,code,name,club_call\nXX,0001,Roma,\n")
    assert "sections.csv, row 2" in troubles()["rulebooks"][1]


def test_a_rulebook_that_notepad_misnamed_is_pointed_out(troubles, home):
    write(home / "rulebooks/trofei-2027.toml.txt", "")
    assert "never read" in troubles()["rulebooks"][1]


def test_faithful_copies_of_mails_parts_and_catalogues_pass(troubles, home):
    for folder in ("common", "desk", "trofei"):
        shutil.copytree(PACKAGED / folder, home / "mailtemplates" / folder)
    assert [name for name in troubles() if name.startswith("template")] == []


@pytest.mark.parametrize(
    ("name", "text", "level", "advice"),
    [
        ("desk/help.it.j2", "Subject: a\n{% if true %}\n{% endif %}\n{{ 1 + }}", "failed", "line 4"),
        ("desk/help.it.j2", "Subject: {{ subjet }}", "failed", "unknown variable `subjet`"),
        ("desk/help.it.j2", "Subject: {% if now %}{{ now|dya }}{% endif %}", "failed", "filter `dya`"),
        ("desk/help.it.j2", "Ciao", "failed", "must be `Subject: ...`"),
        ("desk/help.it.j2", 'Subject: a\n{% include "x.j2" %}', "failed", "`x.j2`, which does not exist"),
        ("desk/help.it.j2", "Subject: città".encode("cp1252"), "failed", "not in UTF-8"),
        ("desk/help.it.j2", "Subject: {{ now.yaer }}", "warning", "`yaer`"),
        ("desk/help.ita.j2", "Subject: a", "warning", "Did you mean desk/help.it.j2?"),
        ("housekeeping/notices.en.j2", "{% macro other() %}{% endmacro %}", "failed", "`held_back`"),
        ("housekeeping/notices.en.j2", "{% macro held_back(adress) %}{% endmacro %}", "warning", "`adress`"),
        ("housekeeping/notices.en.j2", "{% macro held_back() %}{{ who }}{% endmacro %}", "failed", "`who`"),
    ],
)
def test_a_mistake_in_an_own_template_is_named(troubles, home, name, text, level, advice):
    write(home / "mailtemplates" / name, text)
    found = troubles()[f"template {name}"]
    assert found[0] == level
    assert advice in found[1]


def test_a_template_from_notepad_with_a_part_of_its_own_passes(troubles, home):
    write(home / "mailtemplates/desk/help.it.j2", '\ufeffSubject: {{ desk }}\r\n{% include "club.j2" %}\r\n')
    write(home / "mailtemplates/club.j2", "73 dalla sezione\r\n")
    assert [name for name in troubles() if name.startswith("template")] == []


def test_mailboxes_and_relay_are_tried_and_no_password_is_shown(troubles, home, run):
    with Dovecot() as dovecot, Relay("starttls", logins=["PLAIN"]) as relay:
        mailboxes = dovecot.settings("anna") + dovecot.settings("bruno", password="wrong-one")
        write(home / "robot.toml", MANAGED + mailboxes + relay.settings())
        (home / "robot.toml").chmod(0o644)
        found = troubles()
        assert [name.split()[:2] for name in found] == [["addresses"], ["passwords"], ["mailbox", "bruno"]]
        assert (relay.connections, relay.taken) == (1, [])
        write(home / "robot.toml", relay.settings(port=dovecot.port))
        assert "does not speak SMTP" in troubles()[f"relay 127.0.0.1:{dovecot.port}"][1]
        write(home / "robot.toml", MANAGED + relay.settings(password="wrong-one"))
        status, output = run(home, "doctor")
    assert (status, "login was refused" in output) == (1, True)
    assert "wrong-one" not in output + str(found)
    assert PASSWORD not in str(found)


def test_a_relay_that_answers_but_would_take_no_mail_fails(troubles, home):
    with Relay(logins=["PLAIN"]) as relay:
        name = f"relay 127.0.0.1:{relay.port}"
        write(home / "robot.toml", MANAGED + relay.settings(user=None, password=None))
        assert "it wants a login" in troubles()[name][1]
        write(home / "robot.toml", MANAGED + relay.settings())
        relay.replies[MANAGER] = "454 4.7.1 Relay access denied"
        level, message = troubles()[name]
    assert (level, relay.taken) == ("failed", [])
    assert f"from {TROFEI} to {MANAGER} (454 4.7.1 Relay access denied)" in message


@pytest.mark.parametrize("table", ["[managers]\nawards", '[organisers]\n"09"'])
def test_a_manager_at_the_robots_own_address_is_pointed_out(troubles, home, table):
    write(home / "robot.toml", f'{table} = ["{TROFEI}"]')
    assert f"{TROFEI} is the robot" in troubles()["managers"][1]


def test_an_address_to_listen_on_that_is_not_this_machines_fails(troubles, monkeypatch):
    monkeypatch.setattr(socket, "create_server", Mock(side_effect=OSError(errno.EADDRNOTAVAIL, "")))
    assert "must be an address of this machine" in troubles()["endpoint"][1]


@pytest.mark.parametrize(("under_systemd", "advice"), [(True, '"Secrets"'), (False, '"Trying it"')])
def test_a_missing_credential_is_traced_to_the_store(troubles, home, monkeypatch, under_systemd, advice):
    monkeypatch.delenv("CREDENTIALS_DIRECTORY", raising=False)
    if under_systemd:
        monkeypatch.setenv("CREDENTIALS_DIRECTORY", str(home / "none"))
    write(home / "robot.toml", '[smtp]\ncertificate = "a.tls"\n[dkim]\nselector = "a"\nkey_file = "a.dkim"')
    found = troubles()
    assert all("/etc/credstore" in found[name][1] for name in ("certificate", "dkim"))
    assert all(advice in found[name][1] for name in ("certificate", "dkim"))


def test_files_that_the_settings_name_are_tried(troubles, home):
    settings = (
        '[smtp]\ncertificate = "no.pem"\n[dkim]\nselector = "a"\nkey_file = "no.key"\n[site]\nlogo = "no.png"'
    )
    write(home / "robot.toml", settings)
    failed = {name for name, (level, _) in troubles().items() if level == "failed"}
    assert failed == {"certificate", "dkim", "logo"}


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_file_that_root_left_in_the_home_is_pointed_out(troubles, office):
    os.chown(office.home, 65534, -1)
    assert "chown -R 65534" in troubles()["home"][1]
