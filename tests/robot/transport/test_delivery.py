"""The outbox, through a real relay and into the Maildir."""

import base64
import socket
import subprocess
import sys
from datetime import timedelta

import dkim
import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from robot.transport import delivery
from robot.transport import relay as relays
from robot.transport.remote import Unreachable
from storage import notices, outbox
from tests.support import publication
from tests.support.dovecot import PASSWORD, TOKEN
from tests.support.office import AWARDS, TROFEI
from tests.support.relay import USER, Relay

ANNA, BRUNO = "anna@example.org", "bruno@example.org"


@pytest.fixture
def relay(office):
    with Relay() as server:
        office.configure(server.settings())
        yield server


def queue(office, to=ANNA, *, desk="trofei", body="73\r\n"):
    number = office.robot.db.value("SELECT count(*) + 1 FROM outbox")
    raw = (
        f"From: {TROFEI}\r\nTo: {to}\r\nSubject: Ricevuta\r\nMessage-ID: <{number}@example.org>\r\n\r\n{body}"
    )
    columns = {"desk": desk, "kind": "receipt", "recipient": to, "subject": "Ricevuta [ARI-1]", "cause": None}
    names = {"key": f"k{number}", "reference": f"ARI-{number}", "language": "it", "topic": "", "about": ""}
    return outbox.add(office.robot.db, raw.encode(), created=office.clock.now(), **columns, **names)


def send(office):
    return delivery.send_due(office.robot)


def row(office, number=1):
    return outbox.get(office.robot.db, number)


def test_mail_leaves_once_as_written_from_the_address_of_its_desk(office, relay):
    queue(office, body=".\r\n.hidden\r\n"), queue(office, BRUNO, desk="awards")
    assert (send(office.wait(minutes=3)), send(office)) == (2, 0)
    assert [(mail.sender, mail.recipient) for mail in relay.taken] == [(TROFEI, ANNA), (AWARDS, BRUNO)]
    assert relay.taken[0].raw == outbox.raw(office.robot.db, 1)
    assert (row(office).state, row(office).sent, relay.connections) == ("sent", office.clock.now(), 1)
    assert not (office.home / "sent").exists()


@pytest.mark.parametrize("stage", [ANNA, "DATA"])
def test_a_4xx_is_retried_with_backoff_and_the_same_message_id(office, relay, stage):
    relay.replies[stage] = "451 4.7.1 Greylisted"
    queue(office)
    waits = []
    for _ in range(8):
        assert send(office) == 0
        waits.append((row(office).next_try - office.clock.now()) // timedelta(minutes=1))
        send(office.at(row(office).next_try - timedelta(seconds=1)))
        office.wait(seconds=1)
    assert (waits, relay.connections) == ([1, 2, 4, 8, 16, 32, 60, 60], 8)
    assert (row(office).sent, row(office).error, office.waiting()) == (None, "451 4.7.1 Greylisted", [])
    relay.replies.clear()
    assert send(office) == 1
    assert b"Message-ID: <1@example.org>" in relay.taken[0].raw
    assert row(office).sent == office.clock.now()


def test_a_5xx_is_recorded_for_the_manager_and_stops_no_other_mail(office, relay):
    relay.replies[ANNA] = "550 5.1.1 No such user"
    queue(office), queue(office, BRUNO)
    assert (send(office), send(office.wait(days=1))) == (1, 0)
    [notice] = notices.waiting(office.robot.db)
    assert (notice.key, notice.commands) == ("outbound:1", ("outbox resend 1 --to ADDRESS",))
    assert (row(office).state, row(office).sent) == ("failed", None)
    assert "550 5.1.1 No such user" in " ".join(office.run("waiting").split())


def test_after_five_days_it_gives_up(office, relay):
    relay.replies[ANNA] = "452 4.2.2 Mailbox full"
    queue(office)
    send(office), send(office.wait(days=4, hours=23))
    assert row(office).state == "queued"
    send(office.wait(hours=1))
    assert (row(office).state, office.waiting()) == ("failed", ["mail-given-up"])


def test_the_five_days_run_from_the_first_failure(office, relay):
    relay.replies[ANNA] = "451 Later"
    queue(office)
    send(office.wait(days=9))
    assert row(office).state == "queued"


def test_an_outage_is_told_and_all_mail_leaves_when_it_ends(office, relay):
    relay.stop()
    queue(office), queue(office, BRUNO)
    assert "connection was refused" in office.run("tick")
    assert (office.waiting(), row(office, 2).attempts) == (["cannot-send"], 1)
    relay.start()
    queue(office)
    assert (send(office), office.waiting()) == (3, [])
    assert [mail.recipient for mail in relay.taken] == [ANNA, BRUNO, ANNA]


@pytest.mark.parametrize("is_back", [True, False])
def test_a_mail_that_is_of_no_use_after_an_outage_is_dropped_quietly(office, relay, is_back):
    relay.stop()
    for days in (3, 6):
        office.robot.db.update("outbox", queue(office), expires=office.clock.now() + timedelta(days=days))
    send(office)
    if is_back:
        relay.start()
    send(office.wait(days=6))
    assert (row(office).state, row(office, 2).state) == ("expired", "sent" if is_back else "failed")
    assert office.waiting() == ([] if is_back else ["cannot-send", "mail-given-up"])


def test_a_retry_does_not_wait_for_a_clock_that_was_put_back(office, relay):
    relay.replies[ANNA] = "451 Later"
    queue(office)
    send(office)
    relay.replies.clear()
    assert send(office.wait(days=-365)) == 1


def test_a_relay_that_never_answers_is_an_outage(office, relay):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        office.configure(relay.settings(port=mute.getsockname()[1], timeout_seconds=1))
        queue(office), queue(office)
        assert send(office) == 0
    assert "no answer came in time" in row(office, 2).error


def test_a_relay_that_is_slow_to_confirm_gets_the_mail_once(office, relay):
    office.configure(relay.settings(timeout_seconds=1))
    relay.delay = 1.2
    queue(office)
    assert (send(office), len(relay.taken)) == (1, 1)


def test_a_relay_that_limits_each_connection_gets_all_the_mail(office, relay):
    relay.mails_per_connection = 2
    for _ in range(5):
        queue(office)
    assert (send(office), relay.connections) == (5, 3)


def test_a_relay_that_hangs_up_on_every_mail_is_not_called_for_each(office, relay):
    relay.mails_per_connection = 0
    for _ in range(10):
        queue(office)
    assert (send(office), relay.connections, office.waiting()) == (0, 3, ["cannot-send"])


def token(text):
    return {"password": None, "token_command": [sys.executable, "-Sc", f"print('{text}')"]}


@pytest.mark.parametrize(
    ("tls", "login", "keys"),
    [
        ("implicit", "PLAIN", {}),
        ("starttls", "LOGIN", {}),
        ("starttls", "XOAUTH2", token(TOKEN + USER)),
        ("implicit", "OAUTHBEARER", token(TOKEN + USER)),
    ],
)
def test_tls_and_login(office, tls, login, keys):
    with Relay(tls, logins=[login], password="perché 73") as relay:
        office.configure(relay.settings(**keys))
        relays.check(office.robot, office.robot.settings.relay)
        assert relay.taken == []
        queue(office)
        assert send(office) == 1


@pytest.mark.parametrize(
    ("tls", "keys", "advice"),
    [
        ("starttls", {"password": "sesame-typo"}, "Check `user` and the password"),
        ("starttls", token("sesame-expired"), "prints a valid token"),
        ("starttls", {"user": None, "password": None}, "wants a login or TLS"),
        ("starttls", {"tls": "none"}, "530"),
        ("starttls", {"ca_file": None}, "certificate is not trusted"),
        ("implicit", {"host": "localhost"}, "mismatch"),
        ("none", {"tls": "starttls"}, "does not offer STARTTLS"),
        ("none", {"tls": "implicit"}, "`tls` suits `port`"),
        ("none", {"password": None, "password_file": "missing"}, "Check `password_file`"),
    ],
)
def test_a_refused_login_or_tls_is_an_outage_and_shows_no_secret(office, tls, keys, advice):
    with Relay(tls, logins=["PLAIN", "XOAUTH2"]) as relay:
        office.configure(relay.settings(**keys))
        queue(office)
        shown = office.run("tick") + office.run("waiting") + row(office).error
    assert (row(office).state, office.waiting(), relay.taken) == ("queued", ["cannot-send"], [])
    assert advice in row(office).error
    assert "sesame" in PASSWORD and "sesame" not in shown
    assert base64.b64encode(b"user=robot\1auth=Bearer sesame")[:36].decode() not in shown


def test_check_says_what_to_mend(office, relay):
    office.configure(relay.settings(user=USER, password=PASSWORD))
    with pytest.raises(Unreachable, match="offers no login"):
        relays.check(office.robot, office.robot.settings.relay)


def test_a_mail_that_left_as_the_disk_filled_up_does_not_leave_again(office, relay):
    queue(office)
    script = (
        "import resource, sys; from pathlib import Path; from robot.basics.clock import Clock\n"
        "from robot.core.context import Robot; from robot.outbound import delivery\n"
        "robot = Robot(Path(sys.argv[1]), Clock())\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); delivery.send_due(robot)"
    )
    assert (
        b"OperationalError"
        in subprocess.run([sys.executable, "-c", script, office.home], capture_output=True).stderr
    )
    assert (len(relay.taken), row(office).state) == (1, "queued")
    send(office)
    assert (len(relay.taken), row(office).state) == (1, "sent")


@pytest.mark.parametrize("read_meanwhile", [False, True])
def test_a_kill_before_the_commit_leaves_one_file_in_the_maildir(office, read_meanwhile):
    queue(office)
    send(office)
    [path] = office.home.glob("sent/*/*")
    if read_meanwhile:
        path = path.rename(office.home / "sent" / "cur" / f"{path.name}:2,S")
    office.robot.db.update("outbox", 1, state="queued", sent=None)
    assert send(office.wait(minutes=1)) == 1
    assert list(office.home.glob("sent/*/*")) == [path]
    assert path.read_bytes().endswith(b"\n\n73\n")


def test_a_maildir_that_cannot_be_written_is_an_outage(office):
    (office.home / "sent").write_text("in the way")
    queue(office)
    assert (send(office), office.waiting()) == (0, ["cannot-send"])
    (office.home / "sent").unlink()
    assert (send(office.wait(minutes=1)), office.waiting()) == (1, [])


def test_dkim_signs_a_real_answer(office, relay):
    key = rsa.generate_private_key(65537, 2048)
    office.configure(relay.settings() + '[dkim]\nselector = "robot"\nkey_file = "dkim.pem"')
    (office.home / "dkim.pem").write_text("-----BEGIN PRIVATE KEY-----\nsesame\n")
    office.send(ANNA, subject="Perché è così?", body="una domanda")
    assert "is no RSA private key" in row(office).error

    pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    (office.home / "dkim.pem").write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain))
    send(office.wait(hours=1))
    public = key.public_key().public_bytes(
        serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo
    )
    dns = {b"robot._domainkey.example.org.": b"v=DKIM1; k=rsa; p=" + base64.b64encode(public)}
    raw = relay.taken[0].raw
    assert dkim.verify(raw, dnsfunc=lambda name, timeout: dns[name])
    assert not dkim.verify(raw.replace(b"To: anna", b"To: eve"), dnsfunc=lambda name, timeout: dns[name])


@pytest.mark.parametrize("language", ["it", "en"])
@pytest.mark.parametrize("days", [1, 5])
def test_giving_up_is_worded(office, relay, language, days):
    office.configure(f"[mail]\nretry_days = {days}\n{relay.settings()}")
    relay.stop()
    queue(office)
    send(office), send(office.wait(days=days))
    words = {("it", 1): "1 giorno ", ("it", 5): "5 giorni", ("en", 1): "1 day,", ("en", 5): "5 days"}
    waiting = notices.waiting(office.robot.db)
    said = " ".join(office.robot.templates.say(each.finding, language, each.catalogue) for each in waiting)
    assert words[language, days] in said and f"127.0.0.1:{relay.port}" in said
    assert said.count({"it": "connessione è stata rifiutata", "en": "connection was refused"}[language]) == 2


@pytest.mark.parametrize("needs", ["password", "dkim"])
def test_publish_in_a_shell_leaves_its_mail_to_the_service_with_the_credentials(
    office, tmp_path, monkeypatch, needs
):
    monkeypatch.delenv("CREDENTIALS_DIRECTORY", raising=False)
    publication.enter(office, "IK2AAA")
    office.tick()
    office.at(publication.FIRST_OF_OCTOBER).tick()
    store = tmp_path / "credentials"
    store.mkdir()
    (store / "password").write_text(PASSWORD)
    key = rsa.generate_private_key(65537, 1024)
    pem = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    (store / "dkim").write_bytes(key.private_bytes(*pem))
    with Relay(logins=["PLAIN"]) as relay:
        office.configure(
            relay.settings(password=None, password_file="password")
            if needs == "password"
            else relay.settings() + '[dkim]\nselector = "robot"\nkey_file = "dkim"'
        )
        assert "the running robot sends them" in office.run("publish", "2026-09")
        assert "cannot-send" not in office.waiting()
        monkeypatch.setenv("CREDENTIALS_DIRECTORY", str(store))
        send(office)
    assert [taken.mail.kind for taken in relay.taken] == ["check-report"]
