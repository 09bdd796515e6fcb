"""The spam folder, namespaces and the mail under `move_to`, against a real Dovecot."""

import sqlite3
import uuid
from contextlib import closing, contextmanager
from datetime import timedelta

import pytest

from robot.transport import imap
from storage import inbox, installation
from tests.support.dovecot import Dovecot
from tests.support.line import Line
from tests.support.office import AWARDS
from tests.support.polling import mail, poll, refusal, state, taken, watching
from tests.support.served import free_port, until

JUNK = "INBOX.Rifiuti"


@pytest.fixture(scope="module")
def plain():
    with Dovecot() as server:
        yield server


@pytest.fixture(scope="module")
def courier():
    with Dovecot(prefix="INBOX.", junk="Rifiuti") as server:
        yield server


@pytest.fixture
def user():
    return uuid.uuid4().hex[:10]


def column(office, name):
    return office.robot.db.column(f"SELECT {name} FROM inbox ORDER BY id")


def file_of(server, user, name):
    return next(p for p in server.maildir(user).glob(".*/[nc]*/*") if name.encode() in p.read_bytes())


def test_the_folder_marked_as_junk_is_read_and_left_as_it_is(office, courier, user):
    when = office.clock.now() - timedelta(days=2)
    courier.create(user, "INBOX.Spam")
    courier.append(user, mail("decoy"), when=when, folder="INBOX.Spam")
    courier.append(user, mail("ancient"), when=when - timedelta(days=40), folder=JUNK)
    courier.append(user, mail("bruno"), when=when, folder=JUNK)
    courier.append(user, mail("anna"), when=when)
    office.configure(courier.settings(user, desk="scarpon", move_to="Done"))
    assert poll(office) == poll(office) == ["anna", "bruno"]
    record = inbox.get(office.robot.db, 2)
    assert (record.desk, record.way, record.arrived) == ("scarpon", imap.SPAM_WAY, when)
    courier.append(user, mail("carla"), folder=JUNK)
    assert poll(office) == ["anna", "bruno", "carla"]
    assert column(office, "way") == ["imap", "imap-spam", "imap-spam"]
    assert courier.flags(user, JUNK) == [[], [], []]


@pytest.mark.parametrize(
    ("folder", "expected"),
    [("Junk", ["anna"]), ("INBOX.SPAM", ["anna"]), ("Posta indesiderata", ["anna"]), ("Old.Spam", [])],
)
def test_a_spam_folder_is_known_by_a_usual_name_and_none_is_no_error(office, plain, user, folder, expected):
    plain.create(user, folder)
    plain.append(user, mail("anna"), when=office.clock.now(), folder=folder)
    office.configure(plain.settings(user))
    assert imap.poll_all(office.robot) is True
    assert (taken(office), office.waiting()) == (expected, [])


def test_spam_is_not_read_as_such_when_switched_off_or_listed_itself(office, courier, user):
    courier.append(user, mail("anna"), when=office.clock.now(), folder=JUNK)
    office.configure(courier.settings(user, spam=False))
    assert poll(office) == []
    office.configure(courier.settings(user) + courier.settings(user, folder="Rifiuti"))
    assert (poll(office), column(office, "way")) == (["anna"], ["imap"])


def test_desks_that_share_a_login_get_their_own_spam_once(office, courier, user):
    courier.create(user, "INBOX.Diplomi")
    courier.append(user, mail("anna", to=AWARDS), mail("bruno"), when=office.clock.now(), folder=JUNK)
    office.configure(courier.settings(user) + courier.settings(user, folder="Diplomi", desk="awards"))
    assert (poll(office), column(office, "desk")) == (["anna", "bruno"], ["awards", "trofei"])


def test_a_spam_folder_without_news_costs_no_login(office, courier, user):
    courier.append(user, mail("deleted"), folder=JUNK)
    file_of(courier, user, "deleted").unlink()
    with Line(courier.port) as line:
        office.configure(courier.settings(user, port=line.port))
        assert (poll(office), line.connections) == ([], 2)
        assert (poll(office), line.connections) == ([], 3)


def test_watching_looks_at_spam_and_its_trouble_leaves_the_inbox_idling(office, courier, user):
    courier.append(user, mail("broken"), when=office.clock.now(), folder=JUNK)
    broken = file_of(courier, user, "broken")
    broken.chmod(0)
    with Line(courier.port) as line:
        office.configure(courier.settings(user, port=line.port, poll_seconds=1))
        assert imap.poll_all(office.robot) is False
        with watching(office):
            until(lambda: b"+ idling" in line.heard)
            courier.append(user, mail("anna"))
            until(lambda: taken(office) == ["anna"])
            assert (state(office).error, office.waiting()) == ("", ["mailbox-down"])
            assert "spam = false" in office.run("waiting")
            broken.chmod(0o600)
            courier.append(user, mail("bruno"), folder=JUNK)
            until(lambda: sorted(taken(office)) == ["anna", "broken", "bruno"] and not office.waiting())


def test_switching_spam_off_ends_its_notice(office, courier, user):
    courier.append(user, mail("broken"), when=office.clock.now(), folder=JUNK)
    file_of(courier, user, "broken").chmod(0)
    office.configure(courier.settings(user))
    assert (poll(office), office.waiting()) == ([], ["mailbox-down"])
    office.configure(courier.settings(user, spam=False))
    assert (poll(office), office.waiting()) == ([], [])


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Robot", "INBOX.Robot"),
        ("Robot/2026", "INBOX.Robot.2026"),
        ("INBOX.Robot", "INBOX.Robot"),
        ("INBOX/Già letti", "INBOX.Già letti"),
    ],
)
def test_move_to_lies_in_the_personal_namespace(office, courier, user, written, meant):
    courier.append(user, mail("anna"), when=office.clock.now())
    office.configure(courier.settings(user, move_to=written))
    assert (poll(office), office.waiting()) == (["anna"], [])
    assert (courier.flags(user), courier.flags(user, meant)) == ([], [[]])


def test_folder_does_too_and_keeps_its_name_in_the_database(office, courier, user):
    courier.create(user, "INBOX.Logs")
    courier.append(user, mail("anna"), when=office.clock.now(), folder="INBOX.Logs")
    office.configure(courier.settings(user, folder="Logs"))
    assert (poll(office), state(office).name.rpartition("/")[2]) == (["anna"], "Logs")
    assert "Change `move_to`" in refusal(office, courier.settings(user, folder="Logs", move_to="INBOX.Logs"))


def test_a_folder_that_exists_outside_the_namespace_keeps_its_name(office):
    archive = "namespace archive {\nprefix = Archive.\nseparator = .\nlocation = maildir:~/Archive\n}"
    with Dovecot(archive, prefix="INBOX.") as server:
        server.create("anna", "Archive.Robot")
        server.append("anna", mail("bruno"), when=office.clock.now())
        office.configure(server.settings("anna", move_to="Archive.Robot"))
        assert (poll(office), server.flags("anna", "Archive.Robot")) == (["bruno"], [[]])


def test_the_separator_is_found_without_namespace(office):
    with Dovecot("imap_capability = IMAP4rev1 MOVE") as server:
        server.append("anna", mail("bruno"), when=office.clock.now())
        office.configure(server.settings("anna", move_to="Robot/2026"))
        assert (poll(office), server.flags("anna", "Robot.2026")) == (["bruno"], [[]])


@contextmanager
def forgotten(office):
    """Puts the database back as it was before the block."""
    path = office.robot.db.column("SELECT file FROM pragma_database_list WHERE name = 'main'")[0]
    with closing(sqlite3.connect(path)) as live, closing(sqlite3.connect(":memory:")) as backup:
        live.backup(backup)
        yield
        backup.backup(live)


def recover(office):
    installation.mark_restored(office.robot.db, office.clock.now())
    assert imap.poll_all(office.robot) is True
    return taken(office)


def test_mail_moved_after_a_backup_comes_back_first_and_once(office, courier, user):
    now = office.clock.now()
    courier.append(user, mail("before"), when=now)
    office.configure(courier.settings(user, move_to="Robot"))
    poll(office)
    with forgotten(office):
        courier.append(user, mail("lost"), when=now - timedelta(days=90))
        poll(office)
    courier.append(user, mail("new"), when=now)
    assert recover(office) == recover(office) == ["before", "lost", "new"]
    record = inbox.get(office.robot.db, 2)
    assert (record.way, record.arrived) == ("imap", now - timedelta(days=90))
    assert (courier.flags(user), courier.flags(user, "INBOX.Robot")) == ([], [[], [], []])


@pytest.mark.parametrize(
    ("known", "expected"),
    [("nothing", ["earlier", "lost"]), ("poll", ["lost"]), ("other-uids", ["first", "lost"])],
)
def test_without_usable_uids_moved_mail_is_found_by_date(office, plain, user, known, expected):
    now = office.clock.now()
    office.configure(plain.settings(user, move_to="Robot"))
    if known == "other-uids":
        plain.append(user, mail("first"), when=now - timedelta(days=1))
    else:
        plain.create(user, "Robot")
    if known != "nothing":
        poll(office)
    for name, minutes in (("ancient", 31 * 24 * 60), ("earlier", 61), ("lost", 59)):
        plain.append(user, mail(name), when=now - timedelta(minutes=minutes), folder="Robot")
    if known == "other-uids":
        plain.renumber(user, "Robot")
    assert recover(office) == recover(office) == expected


def test_a_missing_move_to_is_no_error_and_a_mailbox_that_is_down_is(office, plain, user):
    plain.append(user, mail("anna"), when=office.clock.now())
    office.configure(plain.settings(user, move_to="Robot"))
    assert recover(office) == recover(office) == ["anna"]
    office.configure(plain.settings("other", port=free_port()) + plain.settings(user))
    installation.mark_restored(office.robot.db, office.clock.now())
    assert imap.poll_all(office.robot) is False


def test_a_recovery_that_fails_is_finished_by_the_next(office, plain, user):
    office.configure(plain.settings(user, move_to="Robot"))
    with forgotten(office):
        plain.append(user, mail("lost"), when=office.clock.now())
        poll(office)
    plain.append(user, mail("new"), when=office.clock.now())
    file_of(plain, user, "lost").chmod(0)
    installation.mark_restored(office.robot.db, office.clock.now())
    assert (imap.poll_all(office.robot), taken(office)) == (False, [])
    next(plain.maildir(user).glob(".Robot/[nc]*/*")).chmod(0o600)
    assert (recover(office), office.waiting()) == (["lost", "new"], [])


def test_an_imap_table_for_move_to_still_gets_all_its_mail(office, plain, user):
    plain.create(user, "Robot")
    office.configure(plain.settings(user, move_to="Robot") + plain.settings(user, folder="Robot"))
    poll(office)
    plain.append(user, mail("filed"), folder="Robot")
    plain.append(user, mail("anna"))
    assert "filed" in poll(office)
