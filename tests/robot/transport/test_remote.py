"""Settings and secrets for the mailboxes and the relay."""

import sys

import pytest

from robot.settings import Settings
from robot.settings.transport import Imap, Relay
from robot.transport import remote
from robot.transport.remote import Unreachable
from rules import config

HOST = "mail.example.org"


def secret(home, **keys):
    return remote.login_of(home, Relay(HOST, user="robot", **keys)).secret


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["", "\n", "\r\n", "\r", "\n\n"])
def test_a_password_file_as_any_editor_saves_it(tmp_path, encoding, end):
    (tmp_path / "password").write_bytes(f"perché 73{end}".encode(encoding))
    assert secret(tmp_path, password_file="password") == "perché 73"


@pytest.mark.parametrize(("text", "advice"), [("\n", "is empty"), ("robot\nsesame\n", "several lines")])
def test_a_password_file_that_holds_no_password(tmp_path, text, advice):
    (tmp_path / "password").write_text(text)
    with pytest.raises(Unreachable, match=advice):
        secret(tmp_path, password_file="password")


def test_a_systemd_credential_goes_before_a_file_in_the_home(tmp_path, monkeypatch):
    (tmp_path / "credentials").mkdir()
    for name in ("credentials/imap", "imap", "relay"):
        (tmp_path / name).write_text(name)
    monkeypatch.setenv("CREDENTIALS_DIRECTORY", str(tmp_path / "credentials"))
    assert secret(tmp_path, password_file="imap") == "credentials/imap"
    assert secret(tmp_path, password_file="relay") == "relay"
    assert secret(tmp_path, password_file=str(tmp_path / "imap")) == "imap"


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        (("./no-such-program",), "cannot be run"),
        ((sys.executable, "-Sc", "print('sesame'); raise SystemExit('sesame')"), "ended with status 1"),
        ((sys.executable, "-Sc", "print('token: sesame')"), "must print the token alone"),
    ],
)
def test_a_token_command_that_fails_shows_nothing_of_its_output(tmp_path, capfd, command, advice):
    with pytest.raises(Unreachable, match=advice) as raised:
        secret(tmp_path, token_command=command)
    assert "sesame" not in str(raised.value) + "".join(capfd.readouterr())


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('[relay]\nhost = "h"\npassword = "sesame"', "`user` is missing"),
        ('[relay]\nhost = "h"\nuser = "u"', "needs a `password`"),
        ('[relay]\nhost = "h"\nuser = "u"\npassword = "sesame"\npassword_file = "f"', "only one of"),
        ('[relay]\nhost = "h"\nuser = "u"\npassword = sesame', "not valid TOML"),
        ('[relay]\nhost = "h"\nuser = "u"\npassword = ["sesame"]', "relay.password"),
        ('[relay]\nhost = "h"\ntls = "ssl"', "relay.tls"),
        ('[relay]\nhost = "h"\nport = 70000', "relay.port"),
        ('[relay]\nhost = "h:587"', "port goes in `port`"),
        ('[relay]\nhost = "smtps://robot:sesame@h"', "name or address alone"),
        ('[smtp]\nhost = "[::1]:25"', "port goes in `port`"),
        ('[[imap]]\nhost = "h"', "`user` is missing"),
        ('[[imap]]\nhost = "h"\nuser = "u"\npassword = "sesame"\nmove_to = "inbox"', "another folder"),
        ('[smtp]\nkey_file = "key.pem"', "needs a `certificate`"),
    ],
)
def test_a_mistake_names_its_key_and_no_password(text, advice):
    with pytest.raises(config.ConfigError, match=advice) as raised:
        config.parse(text, Settings, "robot.toml")
    assert "sesame" not in str(raised.value)


def test_printed_settings_hold_no_password():
    assert "sesame" not in repr(Settings(imap=(Imap(HOST, user="robot", password="sesame"),)))


@pytest.mark.parametrize(
    ("account", "expected"),
    [
        (Imap(HOST, user="u", password="p"), ("implicit", 993)),
        (Imap(HOST, 143, user="u", password="p"), ("starttls", 143)),
        (Relay(HOST), ("starttls", 587)),
        (Relay(HOST, 25), ("starttls", 25)),
        (Relay(HOST, 465), ("implicit", 465)),
        (Relay("localhost"), ("none", 25)),
        (Relay("::1"), ("none", 25)),
        (Relay("localhost", user="u", password="p"), ("starttls", 587)),
    ],
)
def test_tls_is_the_default_wherever_a_network_or_a_password_is_involved(account, expected):
    assert (account.security, account.port_number) == expected
