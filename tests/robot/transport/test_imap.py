"""The IMAP poller against a real Dovecot."""

import socket
import sys
import threading
import uuid
from contextlib import closing
from datetime import timedelta

import pytest

from robot.basics import limits
from robot.core.context import Robot
from robot.transport import imap, imap_session
from storage import inbox
from tests.support.dovecot import PASSWORD, TOKEN, Dovecot
from tests.support.line import Line
from tests.support.office import AWARDS
from tests.support.polling import mail, poll, refusal, state, taken, watching
from tests.support.served import free_port, until, wire


@pytest.fixture(scope="module")
def dovecot():
    with Dovecot() as server:
        yield server


@pytest.fixture
def user():
    return uuid.uuid4().hex[:10]


def test_mail_is_stored_as_it_is_and_arrives_at_its_internal_date(office, dovecot, user):
    message, when = mail("anna"), office.clock.now() - timedelta(hours=30)
    dovecot.append(user, message, when=when)
    office.configure(dovecot.settings(user, desk="scarpon"))
    poll(office)
    record = inbox.get(office.robot.db, 1)
    assert (record.desk, record.way, record.arrived) == ("scarpon", "imap", when)
    assert inbox.raw(office.robot.db, 1) == wire(message)
    assert state(office).polled == office.clock.now()


def test_a_server_clock_that_runs_ahead_does_not_make_mail_late(office, dovecot, user):
    office.at("2016-05-09T10:00:00Z").configure(dovecot.settings(user))
    dovecot.append(user, mail("anna"))
    poll(office)
    assert inbox.get(office.robot.db, 1).arrived == office.clock.now()


def test_it_goes_by_uid_and_leaves_the_mailbox_as_it_is(office, dovecot, user):
    office.configure(dovecot.settings(user))
    assert poll(office) == []
    dovecot.append(user, mail("read"), flags=[rb"\Seen"])
    dovecot.append(user, mail("unread"))
    assert poll(office) == poll(office) == ["read", "unread"]
    dovecot.append(user, mail("later"))
    assert poll(office) == ["read", "unread", "later"]
    assert dovecot.flags(user) == [[rb"\Seen"], [], []]


@pytest.mark.parametrize(("days", "expected"), [(None, ["within"]), (31, ["beyond", "within"]), (0, [])])
def test_a_first_connection_takes_recent_mail_only(office, dovecot, user, days, expected):
    now = office.clock.now()
    dovecot.append(user, mail("beyond"), when=now - timedelta(days=30, seconds=1))
    dovecot.append(user, mail("within"), when=now - timedelta(days=30))
    dovecot.append(user, mail("ancient"), when=now - timedelta(days=900))
    office.configure(dovecot.settings(user, recent_days=days))
    assert poll(office) == poll(office) == expected


def test_old_mail_that_a_manager_moves_in_later_is_taken(office, dovecot, user):
    office.configure(dovecot.settings(user))
    poll(office)
    dovecot.append(user, mail("rescued"), when=office.clock.now() - timedelta(days=40))
    assert poll(office) == ["rescued"]


def test_after_a_new_uidvalidity_no_mail_is_lost_or_answered_twice(office, dovecot, user):
    office.configure(dovecot.settings(user))
    dovecot.append(user, mail("before"), when=office.clock.now())
    poll(office)
    assert [answer.to for answer in office.tick()] == ["before@example.org"]
    first = state(office).uidvalidity
    dovecot.append(user, mail("meanwhile"), when=office.clock.now() + timedelta(days=1))
    dovecot.renumber(user)
    poll(office.wait(days=45))
    assert state(office).uidvalidity != first
    assert [answer.to for answer in office.tick()] == ["meanwhile@example.org"]


def test_only_mail_that_was_taken_is_moved(office, dovecot, user):
    dovecot.append(user, mail("ancient"), when=office.clock.now() - timedelta(days=900))
    dovecot.append(user, mail("anna"), mail("bruno"), when=office.clock.now())
    office.configure(dovecot.settings(user, move_to="Già letti"))
    assert poll(office) == poll(office) == ["anna", "bruno"]
    assert (dovecot.flags(user), dovecot.flags(user, "Già letti")) == ([[]], [[], []])


def test_a_move_that_fails_is_reported_and_made_up_for(office, dovecot, user):
    dovecot.append(user, mail("anna"), when=office.clock.now())
    office.configure(dovecot.settings(user, move_to="no..such"))
    assert poll(office) == ["anna"]
    assert "Check `move_to`" in state(office).error
    office.configure(dovecot.settings(user, move_to="Done"))
    assert poll(office) == ["anna"]
    assert (dovecot.flags(user), office.waiting()) == ([], [])


def test_a_mail_that_another_took_away_first_does_not_fail_the_move(office, dovecot, user):
    dovecot.append(user, mail("anna"), mail("bruno"))
    office.configure(dovecot.settings(user, move_to="Done"))
    account = office.robot.settings.imap[0]
    with imap_session.connect(office.home, account) as slow:
        with imap_session.connect(office.home, account) as quick:
            quick.move([1])
        slow.move([1, 2])
    assert (dovecot.flags(user), dovecot.flags(user, "Done")) == ([], [[], []])


def test_one_mailbox_can_serve_every_desk(office, dovecot, user):
    dovecot.append(user, mail("anna", to=AWARDS), mail("bruno"), when=office.clock.now())
    office.configure(dovecot.settings(user, desk=None))
    poll(office)
    assert office.robot.db.column("SELECT desk FROM inbox ORDER BY id") == ["awards", "trofei"]


def test_a_mailbox_that_is_down_stops_no_other_and_waits_for_the_manager(office, dovecot, user):
    dovecot.append(user, mail("anna"), when=office.clock.now())
    office.configure(dovecot.settings("other", port=free_port()) + dovecot.settings(user))
    assert "connection was refused" in office.run("tick")
    assert "anna@example.org" in [answer.to for answer in office.new_mail()]
    assert "mailbox-down" in office.waiting()
    assert state(office).polled is None
    office.configure(dovecot.settings(user))
    poll(office)
    assert "mailbox-down" not in office.waiting()


def test_the_notice_goes_when_the_mailbox_works_again(office, dovecot, user):
    office.configure(dovecot.settings(user, password="wrong"))
    poll(office)
    assert office.waiting() == ["mailbox-down"]
    assert "Check `user` and the password" in office.run("waiting")
    office.configure(dovecot.settings(user))
    poll(office)
    assert (office.waiting(), state(office).error) == ([], "")


def test_a_mail_that_the_server_cannot_read_holds_up_no_other(office, dovecot, user):
    dovecot.append(user, mail("broken"), mail("anna"), when=office.clock.now())
    broken = next(p for p in dovecot.maildir(user).glob("[nc]*/*") if b"broken" in p.read_bytes())
    broken.chmod(0)
    office.configure(dovecot.settings(user))
    poll(office)
    assert (poll(office), office.waiting()) == (["anna"], ["mailbox-down"])
    broken.chmod(0o600)
    assert (poll(office), office.waiting()) == (["anna", "broken"], [])


def test_a_mail_that_ends_exactly_with_a_piece_is_whole(office, dovecot, user):
    raw = wire(mail("anna")).ljust(2**21 - 2, b"x") + b"\r\n"
    dovecot.append(user, raw, when=office.clock.now())
    office.configure(dovecot.settings(user))
    poll(office)
    assert (len(raw), inbox.raw(office.robot.db, 1) == raw) == (2**21, True)


def test_a_mail_past_the_limit_is_cut_and_its_sender_told(office, dovecot, user):
    raw = wire(mail("anna")) + (b"x" * 998 + b"\r\n") * 30_000
    dovecot.append(user, raw, when=office.clock.now())
    office.configure(dovecot.settings(user))
    imap.poll_all(office.robot)
    assert inbox.raw(office.robot.db, 1) == raw[: limits.MAIL_BYTES + 1]
    assert "25 MB" in office.tick()[0].words


@pytest.mark.parametrize("tls", ["implicit", "starttls"])
def test_tls_is_verified(office, dovecot, user, tls):
    keys = {"tls": tls, "port": dovecot.tls_port if tls == "implicit" else dovecot.port}
    assert "certificate is not trusted" in refusal(office, dovecot.settings(user, **keys))
    keys["ca_file"] = str(dovecot.ca_file)
    assert "mismatch" in refusal(office, dovecot.settings(user, host="localhost", **keys))
    dovecot.append(user, mail("anna"), when=office.clock.now())
    office.configure(dovecot.settings(user, **keys))
    assert poll(office) == ["anna"]


@pytest.mark.parametrize(
    ("keys", "advice"),
    [
        ({"tls": "implicit"}, "`tls` suits `port`"),
        ({"folder": "Logs"}, "Set `folder` to one of: INBOX"),
        ({"password": 'wr"ong-pàss'}, "login was refused"),
        ({"tls": "starttls", "ca_file": "missing.pem"}, "Check `ca_file`"),
    ],
)
def test_a_failed_check_says_what_to_mend(office, dovecot, user, keys, advice):
    words = refusal(office, dovecot.settings(user, **keys))
    assert advice in words
    assert PASSWORD not in words and "ong-p" not in words


def test_a_server_that_never_answers_is_given_up(office, dovecot):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        settings = dovecot.settings("anna", port=mute.getsockname()[1], timeout_seconds=1)
        assert "no answer came in time" in refusal(office, settings)


def oauth2(server, user, token):
    return server.settings(user, password=None, token_command=[sys.executable, "-Sc", f"print('{token}')"])


def test_oauth2_by_a_token_command(office, dovecot, user):
    dovecot.append(user, mail("anna"), when=office.clock.now())
    office.configure(oauth2(dovecot, user, TOKEN + user))
    assert poll(office) == ["anna"]
    words = refusal(office, oauth2(dovecot, user, "expired-token"))
    assert "prints a valid token" in words and "expired-token" not in words


def test_a_plainer_server_without_idle_move_or_xoauth2(office):
    with Dovecot("imap_capability = IMAP4rev1", oauth2="oauthbearer", password="perché-73") as server:
        assert "Remove `move_to`" in refusal(office, server.settings("anna", move_to="Done"))
        office.configure(oauth2(server, "anna", TOKEN + "anna") + "poll_seconds = 1")
        with watching(office):
            server.append("anna", mail("bruno"))
            until(lambda: taken(office) == ["bruno"])


def test_idle_brings_mail_without_waiting_for_the_poll(office, dovecot, user):
    with Line(dovecot.port) as line:
        office.configure(dovecot.settings(user, port=line.port, poll_seconds=3600))
        with watching(office):
            until(lambda: b"+ idling" in line.heard)
            dovecot.append(user, mail("anna"))
            until(lambda: taken(office) == ["anna"])
    assert b"1 EXISTS" in line.heard.partition(b"+ idling")[2].partition(b"Idle completed")[0]


def test_an_idle_that_falls_silent_is_noticed(office, dovecot, user):
    with Line(dovecot.port) as line:
        office.configure(dovecot.settings(user, port=line.port, poll_seconds=1, timeout_seconds=1))
        with watching(office):
            until(lambda: b"+ idling" in line.heard)
            line.fall_silent()
            dovecot.append(user, mail("anna"))
            until(lambda: taken(office) == ["anna"] and not office.waiting())
    assert line.connections >= 2


def test_dovecot_restarted_in_the_middle_of_a_fetch(office):
    names = [f"op{number}" for number in range(6)]
    with Dovecot() as server, Line(server.port, stall_after=250_000) as line:
        server.append(
            "anna", *(mail(name, body="73 de op\n" * 10_000) for name in names), when=office.clock.now()
        )
        office.configure(server.settings("anna", port=line.port))
        restart = threading.Thread(target=lambda: (line.stalled.wait(30), server.kill(), line.cut()))
        restart.start()
        assert poll(office) == names[:2]
        restart.join()
        assert office.waiting() == ["mailbox-down"]
        server.start()
        assert sorted(poll(office)) == names
    raws = office.robot.db.column("SELECT raw FROM inbox_raw")
    assert [raw.count(b"73 de op\r\n") for raw in raws] == [10_000] * 6


def test_two_robots_on_one_mailbox_store_each_mail_once(office, dovecot, user):
    names = [f"op{number:02}" for number in range(30)]
    dovecot.append(user, *map(mail, names), when=office.clock.now())
    office.configure(dovecot.settings(user))

    def other_robot():
        with closing(Robot(office.home, office.clock)) as robot:
            imap.poll_all(robot)

    others = [threading.Thread(target=other_robot) for _ in range(3)]
    for thread in others:
        thread.start()
    for thread in others:
        thread.join()
    assert (sorted(taken(office)), office.waiting()) == (names, [])
