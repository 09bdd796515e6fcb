import pytest

from robot.inbound.mail import Bounce, Machine
from robot.inbound.unpack import unpack
from tests.support import wrappings as w

SENDER, DESK = "ik2abc@example.org", "trofei_vuhf@example.org"
OWN_ID = "<ARI-7K3M9QX2B4TD8FHW@example.org>"
DAEMON = "Mail Delivery System <MAILER-DAEMON@example.org>"
LOG = w.attachment(b"[REG1TEST;1]\r\nPCall=IK2ABC\r\n")
RETURNED = f"From: {DESK}\r\nTo: {SENDER}\r\nMessage-ID: {OWN_ID}\r\nX-ARI-Robot: receipt\r\n\r\n".encode()


def machine(*fields, sender=SENDER, subject="Log", content=None, envelope=None):
    return unpack(
        w.mail(content or w.text("Testo"), sender, DESK, *fields, subject=subject), envelope
    ).machine


def test_every_real_bounce_and_automatic_reply_is_known(samples):
    paths = sorted((samples / "mail" / "machine").iterdir())
    assert paths
    for path in paths:
        for envelope in (None, "", "someone@example.org"):
            mail = unpack(path.read_bytes(), envelope)
            expected = Machine.AUTO_REPLY if path.name.startswith("rfc3834") else Machine.BOUNCE
            assert mail.machine is expected, (path.name, envelope)
            assert expected is Machine.AUTO_REPLY or (mail.bounce.recipients and mail.bounce.permanent)


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("Auto-Submitted: no", None),
        ("Disposition-Notification-To: ik2abc@example.org", None),
        ("X-Auto-Response-Suppress: DR, RN, NRN, OOF, AutoReply", None),
        ("Precedence: normal", None),
        ("Auto-Submitted: Auto-Replied (vacation)", Machine.AUTO_REPLY),
        ("X-Autoreply: yes", Machine.AUTO_REPLY),
        ("Precedence: auto_reply", Machine.AUTO_REPLY),
        ("Auto-Submitted: auto-generated", Machine.GENERATED),
        ("Precedence: bulk", Machine.GENERATED),
        ("Return-Path: <>", Machine.GENERATED),
        ("List-Id: <vhf.example.org>", Machine.LIST),
        ("Precedence: list", Machine.LIST),
        ("Return-Path: <vhf-bounces+x@example.org>", Machine.LIST),
        ("X-ARI-Robot: receipt", Machine.ROBOT),
        ("X-Ricevuta: avvenuta-consegna", Machine.PEC_NOTICE),
        ("X-Failed-Recipients: a@example.org", Machine.BOUNCE),
    ],
)
def test_fields_that_tell(field, expected):
    assert machine(field, content=LOG) is expected


def test_the_envelope_counts_before_return_path():
    assert machine("Return-Path: <>", envelope=SENDER) is None
    assert machine(f"Return-Path: <{SENDER}>", envelope="") is Machine.GENERATED


@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        ("Risposta automatica: Log", Machine.AUTO_REPLY),
        ("Out of Office", Machine.AUTO_REPLY),
        ("[SPAM] Risposta automatica: Log", Machine.AUTO_REPLY),
        ("*** SPAM *** Letto: Log", Machine.READ_RECEIPT),
        ("Fuori sede: Log", Machine.AUTO_REPLY),
        ("Letto: Log accettato", Machine.READ_RECEIPT),
        ("Non recapitabile: Log", Machine.BOUNCE),
    ],
)
def test_a_subject_alone_never_loses_a_log(subject, expected):
    assert machine(subject=subject) is expected
    assert machine(subject=subject, content=LOG) is Machine.GENERATED
    assert machine(subject=subject, content=w.text("[REG1TEST;1]\n")) is Machine.GENERATED
    assert machine(subject=subject, content=LOG, envelope="") is expected


@pytest.mark.parametrize(
    "subject",
    ["Re: Risposta automatica", "I: Non recapitabile: Log", "Log fuori sede", "Consegna: log", "Autolog"],
)
def test_subjects_of_people(subject):
    assert machine(subject=subject) is None


def test_a_person_may_write_from_postmaster():
    assert machine(sender="postmaster@example.org", content=LOG) is None
    resent = w.multipart(w.text("My first mail could not be delivered."), LOG)
    assert machine(sender="postmaster@example.org", content=resent).may_carry_a_log


def test_a_person_may_write_on_anothers_behalf():
    assert machine(sender=f'"Per conto di: IQ2XX" <{SENDER}>', subject="Consegna log", content=LOG) is None


def test_an_address_that_takes_no_answers():
    assert machine(sender="no-reply@example.org", content=LOG) is Machine.GENERATED


def test_a_read_receipt():
    notice = w.part(b"Disposition: manual-action/MDN-sent-manually; displayed\r\n", "Content-Type: message/x")
    report = w.multipart(w.text("Letto"), notice, subtype="report; report-type=disposition-notification")
    assert machine(content=report) is Machine.READ_RECEIPT


def test_a_pec_receipt_that_repeats_the_log():
    receipt = w.multipart(w.text("Ricevuta"), w.enclosed(w.mail(LOG), "postacert.eml"))
    provider = "posta-certificata@pec.example.org"
    assert machine(sender=provider, subject="CONSEGNA: Log", content=receipt) is Machine.PEC_NOTICE


def test_an_automatic_reply_inside_a_pec_envelope():
    letter = w.mail(w.text("Assente"), SENDER, DESK, "Auto-Submitted: auto-replied")
    assert unpack(w.pec(letter, SENDER, DESK)).machine is Machine.AUTO_REPLY


def report(action, returned):
    status = (
        f"Reporting-MTA: dns; mx.example.org\r\n\r\nFinal-Recipient: rfc822; IK2ABC@example.org\r\n"
        f"Action: {action}\r\nDiagnostic-Code: smtp; 550 5.1.1 No such\r\n user\x1b\r\n"
    )
    status_part = w.part(status.encode(), "Content-Type: message/delivery-status", encoding="7bit")
    content = w.multipart(
        w.text("Sorry."), status_part, returned, subtype="report; report-type=delivery-status"
    )
    return unpack(w.mail(content, DAEMON, DESK), "")


@pytest.mark.parametrize(
    "returned",
    [
        w.enclosed(RETURNED),
        w.part(RETURNED, "Content-Type: text/rfc822-headers"),
        w.part(RETURNED, "Content-Type: message/rfc822"),
        w.text(f"<p>Id: {OWN_ID.replace('<', '&lt;')}</p>", "html"),
    ],
    ids=["mail", "headers", "mail-in-base64", "html"],
)
def test_a_bounce_is_tied_to_our_mail(returned):
    assert report("failed", returned).bounce == Bounce((SENDER,), (OWN_ID,), "550 5.1.1 No such user", True)


def test_the_returned_mail_comes_before_those_that_it_refers_to():
    older = "<ARI-0000000000000000@example.org>"
    returned = w.enclosed(f"References: {older}\r\n".encode() + RETURNED)
    assert report("failed", returned).bounce.message_ids == (OWN_ID, older)


def test_a_delay_is_not_permanent_and_a_delivery_is_no_bounce():
    assert report("delayed", w.enclosed(RETURNED)).bounce.permanent is False
    delivered = report("delivered", w.enclosed(RETURNED))
    assert (delivered.machine, delivered.bounce) == (Machine.READ_RECEIPT, None)


def test_a_delay_told_in_plain_words():
    words = w.text(f"This is a warning only.\n\n{RETURNED.decode()}")
    bounce = unpack(w.mail(words, DAEMON, DESK, subject="Warning: message delayed 24 hours")).bounce
    assert (bounce.recipients, bounce.message_ids, bounce.permanent) == ((SENDER,), (OWN_ID,), False)


def test_a_log_inside_a_bounce_is_an_echo():
    returned = w.enclosed(w.mail(LOG))
    assert not report("failed", returned).machine.may_carry_a_log
    notice = w.multipart(w.text("550 5.1.1 user unknown"), returned)
    assert machine(sender="postmaster@example.org", subject="Undeliverable", content=notice) is Machine.BOUNCE
    assert machine(sender="admin@example.org", content=notice, envelope="") is Machine.BOUNCE
