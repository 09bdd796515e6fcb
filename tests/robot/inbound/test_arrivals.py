"""Mail that comes through aliases, a Google Group and Microsoft 365."""

import uuid

import pytest

from robot.inbound.mail import Machine
from robot.inbound.unpack import unpack
from robot.transport import imap
from rules.config import ConfigError
from tests.support.arrivals import google_group, group_return_path, microsoft_365, postfix_alias, under
from tests.support.dovecot import Dovecot
from tests.support.edi import edi
from tests.support.office import AWARDS, MANAGED, SCARPON, TROFEI, letter
from tests.support.served import Served, until, wire

ME = "ik2abc@home.example.org"
MARIO = f"Mario Rossi <{ME}>"
HOST = "mx.example.org"
TRUSTED = f'[mail]\ntrusted_auth_host = "{HOST}"\n'
NAMELESS = "[mail]\ntrusted_auth_nameless = true\n"


@pytest.fixture(scope="module")
def dovecot():
    with Dovecot() as server:
        yield server


@pytest.fixture
def arrive(office, dovecot):
    """Puts mail in the one mailbox of all desks, and gives the answers."""
    user = uuid.uuid4().hex

    def arrive(*messages, settings=""):
        office.configure(MANAGED + settings + dovecot.settings(user, desk=None))
        dovecot.append(user, *messages, when=office.clock.now())
        imap.poll_all(office.robot)
        return [mail for mail in office.tick() if mail.kind not in office.SCHEDULED]

    return arrive


def column(office, name):
    return office.robot.db.column(f"SELECT {name} FROM inbox ORDER BY id")


def log(sender=MARIO, **parts):
    return letter(sender, files={"a.edi": edi()}, **parts)


def opened(raw, **how):
    return unpack(raw, is_ours={TROFEI, AWARDS, SCARPON}.__contains__, **how)


def test_mail_to_an_alias_reaches_the_desk_that_it_was_written_to(office, arrive):
    hidden = letter(ME, to="undisclosed-recipients:;")
    arrive(
        postfix_alias(letter(ME, to=AWARDS), AWARDS),
        postfix_alias(letter(ME, to=TROFEI), SCARPON),
        postfix_alias(postfix_alias(postfix_alias(hidden, "club@example.org"), AWARDS), TROFEI),
        under(letter(ME, to=SCARPON), f"Delivered-To: {TROFEI}"),
        under(hidden, f"Delivered-To: {TROFEI}", f"Envelope-to: {AWARDS}"),
        under(hidden, f"X-Original-To: {TROFEI}", f"X-Envelope-To: <{SCARPON}>"),
        under(hidden, f"Delivered-To: {TROFEI}", f"Delivered-To: {AWARDS}"),
    )
    assert column(office, "desk") == ["awards", "scarpon", "awards", "scarpon", "awards", "scarpon", "awards"]


@pytest.mark.parametrize("rewrite", [True, False])
def test_a_log_through_our_group_is_answered_and_nothing_loops(office, arrive, rewrite):
    [receipt] = arrive(google_group(log(), rewrite=rewrite))
    assert (receipt.kind, receipt.to) == ("receipt", ME)
    machines = [
        letter(MARIO, subject="Ferie", headers={"Auto-Submitted": "auto-replied"}),
        letter(MARIO, subject="Risposta automatica: log"),
        log("Mail Delivery Subsystem <mailer-daemon@home.example.org>"),
        letter("no-reply@home.example.org"),
        receipt.raw,
    ]
    assert arrive(*(google_group(mail, rewrite=rewrite, tag="[Trofei] ") for mail in machines)) == []
    assert [outcome.split()[2].strip(",") for outcome in column(office, "outcome")[1:]] == [
        *("auto-reply", "auto-reply", "bounce", "generated", "robot")
    ]
    assert len(office.json("entries", "2026-09")) == 1


def test_a_group_that_forwards_to_the_endpoint(tmp_path):
    with Served(tmp_path, MANAGED) as served:
        served.send(google_group(log()), sender=group_return_path())
        [outcome] = until(lambda: served.column("SELECT outcome FROM inbox WHERE state != 'new'"))
        assert "accepted" in outcome
        assert [(mail.kind, mail.to) for mail in served.answers(1)] == [("receipt", ME)]


def test_a_log_from_our_own_address_is_entered_and_the_manager_told(office, arrive):
    assert arrive(log(TROFEI)) == []
    assert len(office.json("entries", "2026-09")) == 1
    [notice] = office.robot.db.column("SELECT finding FROM notices WHERE key = 'inbound:1'")
    assert notice["code"] == "unanswered-log"
    assert TROFEI not in office.robot.db.column("SELECT address FROM addresses_on_file")


@pytest.mark.parametrize(
    ("author", "fields", "sender", "name", "machine"),
    [
        (TROFEI, [f"X-Original-From: {MARIO}", "Reply-To: b@example.org"], ME, "Mario Rossi", None),
        (f"\"'Mario' via Robot\" <{TROFEI}>", [f"X-Original-Sender: {ME}"], ME, "Mario", None),
        (TROFEI, ["X-Original-From: ???", f"Reply-To: {MARIO}"], ME, "Mario Rossi", None),
        (TROFEI, [f"X-Original-From: {AWARDS}", f"Reply-To: {ME}"], "", "", Machine.GENERATED),
        (TROFEI, ["X-Original-From: MAILER-DAEMON"], "", "", Machine.BOUNCE),
        (TROFEI, [f"List-Post: <mailto:{TROFEI}>"], "", "", Machine.GENERATED),
        (TROFEI, ["X-BeenThere: vhf@example.org", "Reply-To: vhf@example.org"], "", "", Machine.GENERATED),
        (TROFEI, ["X-ARI-Robot: forward", f"Reply-To: {ME}"], TROFEI, "", Machine.ROBOT),
        (ME, ["X-Original-From: b@example.org", f"X-BeenThere: {TROFEI}"], ME, "", None),
        (ME, [f"List-Post: <mailto:{TROFEI}>", "Return-Path: <vhf-bounces@example.org>"], ME, "", None),
        (ME, [f"Mailing-list: list {TROFEI}; contact b@example.org"], ME, "", None),
        (ME, [f"Mailing-list: list vhf@example.org; contact {TROFEI}"], ME, "", Machine.LIST),
        (ME, [f"List-Post: <mailto:{TROFEI}>", "X-BeenThere: vhf@example.org"], ME, "", Machine.LIST),
    ],
)
def test_who_wrote_it(author, fields, sender, name, machine):
    mail = opened(under(letter(author), *fields))
    assert (mail.sender, mail.sender_name, mail.machine) == (sender, name, machine)


def test_unless_told_no_list_is_ours():
    mail = unpack(google_group(log()))
    assert (mail.sender, mail.machine) == (TROFEI, Machine.LIST)


@pytest.mark.parametrize(
    ("results", "at_the_group", "failed"),
    [
        ("dmarc=pass header.from=example.org", "pass", False),
        ("dkim=pass header.d=example.org; dmarc=none", "none", False),
        ("dkim=pass header.i=@example.org", "pass", False),
        ("dmarc=pass header.from=example.org", "fail", True),
        ("dmarc=pass header.from=home.example.org", "pass", True),
        ("dkim=pass header.d=home.example.org; dmarc=none", "pass", True),
        ("dkim=pass header.d=home.example.org header.i=@example.org", "pass", True),
        ("dkim=fail header.d=example.org", "pass", True),
        ("dkim=pass header.d=example.org; dmarc=fail", "pass", True),
        (None, "pass", True),
    ],
)
def test_the_groups_word_counts_only_if_the_host_passed_the_group(
    office, arrive, results, at_the_group, failed
):
    fields = [f"Authentication-Results: {HOST}; {results}"] if results else []
    raw = under(google_group(log(), dmarc=at_the_group), *fields)
    answered = [mail.to for mail in arrive(raw, settings=TRUSTED) if mail.kind == "receipt"]
    assert (answered, office.waiting()) == (([], ["held"]) if failed else ([ME], []))
    assert not opened(raw).dmarc_failed


def test_mail_that_failed_at_microsoft_365_is_held(office, arrive):
    assert arrive(microsoft_365(log("ik2abc@example.org"), "fail"), settings=NAMELESS) == []
    assert office.waiting() == ["held"]
    [receipt] = arrive(microsoft_365(log("ik2abc@example.org")), settings=NAMELESS)
    assert receipt.kind == "receipt"


@pytest.mark.parametrize(
    ("wrap", "failed"),
    [
        (wire, False),
        (lambda mail: microsoft_365(mail, "bestguesspass"), False),
        (lambda mail: microsoft_365(microsoft_365(mail), "fail"), True),
        (lambda mail: microsoft_365(microsoft_365(mail, "fail")), False),
        (lambda mail: microsoft_365(mail, domain="other.example.org"), True),
        (lambda mail: under(microsoft_365(mail, "fail"), f"Authentication-Results: {HOST}; none"), False),
        (lambda mail: under(mail, f"Authentication-Results: {HOST}; dmarc=fail"), False),
        (lambda mail: under(mail, "Authentication-Results: dmarc=fail; spf=none smtp.helo=[[(("), True),
    ],
)
def test_only_a_topmost_nameless_field_counts(wrap, failed):
    raw = wrap(letter("ik2abc@example.org"))
    assert unpack(raw, trusted_auth_nameless=True).dmarc_failed is failed
    assert not unpack(raw, trusted_auth_host="spf=pass").dmarc_failed


def test_a_host_is_either_named_or_nameless(office):
    with pytest.raises(ConfigError, match="only one of"):
        office.configure(TRUSTED + "trusted_auth_nameless = true")
