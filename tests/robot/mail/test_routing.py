import pytest

from storage import inbox, outbox
from tests.support.edi import SCORE, edi
from tests.support.office import MANAGED, MANAGER, TROFEI, letter
from tests.support.shapes import SHAPES, UNUSABLE

ME = "ik2abc@example.org"


def outcomes(office):
    return office.robot.db.column("SELECT outcome FROM inbox ORDER BY id")


def bounce_of(mail):
    return (
        b"From: MAILER-DAEMON@example.org\r\nTo: trofei_vuhf@example.org\r\nSubject: Undelivered Mail\r\n"
        b'Content-Type: multipart/report; report-type=delivery-status; boundary="b"\r\n\r\n'
        b"--b\r\nContent-Type: text/plain\r\n\r\nSorry.\r\n"
        b"--b\r\nContent-Type: message/delivery-status\r\n\r\nReporting-MTA: dns; example.org\r\n\r\n"
        b"Final-Recipient: rfc822; ik2abc@example.org\r\nAction: failed\r\nStatus: 5.1.1\r\n"
        b"Diagnostic-Code: smtp; 550 no such user\r\n\r\n"
        b"--b\r\nContent-Type: message/rfc822\r\n\r\n" + mail + b"\r\n--b--\r\n"
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_a_log_in_any_shape_of_mail_gets_its_receipt(office, shape):
    [receipt] = office.deliver(SHAPES[shape](edi(), ME, TROFEI))
    assert (receipt.kind, receipt.to) == ("receipt", ME)
    assert "Avvisi" not in receipt.text
    assert "Allegati non letti" not in receipt.text
    assert [row["score"] for row in office.json("entries", "2026-09")] == [SCORE]


@pytest.mark.parametrize("shape", UNUSABLE)
def test_what_cannot_be_opened_gets_help_and_the_manager_hears(office, shape):
    office.store(UNUSABLE[shape](edi(), ME, TROFEI))
    mails = office.wait(days=1).tick()
    [answer] = [mail for mail in mails if mail.to == ME]
    assert answer.kind == "help"
    assert "non è stato registrato nessun log" in answer.words
    assert "formato EDI" in answer.words
    assert any("inbox show 1" in mail.words for mail in mails if mail.to == MANAGER)


def test_a_loggers_database_is_named(office):
    [answer] = office.send("dl1abc@example.org", files={"contest.s3db": b"SQLite format 3\0" + bytes(200)})
    assert answer.kind == "help"
    assert '"contest.s3db" is a program\'s own database (SQLite)' in answer.words


def test_a_question_goes_to_the_manager(office):
    forward, answer = office.send(ME, subject="Domanda", body="Posso partecipare da due locatori?")
    assert (forward.to, forward.message["Reply-To"], answer.kind) == (MANAGER, ME, "help")
    assert "Posso partecipare da due locatori?" in forward.words
    assert forward.files["mail-1.eml"] == inbox.raw(office.robot.db, 1)
    [row] = office.json("waiting")
    office.run("waiting", "done", row["id"])
    assert office.waiting() == []


def test_mail_to_postmaster_is_only_passed_on(office):
    assert [mail.to for mail in office.send(ME, to="postmaster@example.org")] == [MANAGER]


def test_real_bounces_and_out_of_office_replies_get_no_answer(office, samples):
    paths = sorted((samples / "mail" / "machine").iterdir())
    for path in paths:
        office.store(path.read_bytes())
    assert office.tick() == []
    assert [outcome.startswith("not answered") for outcome in outcomes(office)] == [True] * len(paths)


@pytest.mark.parametrize(
    "headers",
    [{"List-Id": "<vhf.example.org>"}, {"Precedence": "bulk"}, {"Auto-Submitted": "auto-generated"}],
)
def test_a_log_from_a_list_or_a_program_is_taken_but_not_answered(office, headers):
    assert office.send(ME, files={"a.edi": edi()}, headers=headers) == []
    assert office.send(ME, headers=headers) == []
    assert len(office.json("entries", "2026-09")) == 1


def test_the_robots_own_mail_is_not_answered(office):
    [report] = office.send(ME, files={"a.edi": edi(SPowe="1W")})
    assert office.deliver(report.raw) == []
    assert office.send("diplomi@example.org") == []
    assert outcomes(office)[1:] == ["not answered: robot", "not answered: generated, with no log"]


def test_a_log_inside_a_bounce_is_no_submission(office):
    assert office.deliver(bounce_of(letter(ME, files={"a.edi": edi()}).as_bytes()), envelope_sender="") == []
    assert office.json("entries", "2026-09") == []


def test_a_bounce_of_our_mail_is_tied_to_it(office):
    [receipt] = office.send(ME, files={"a.edi": edi()})
    assert office.deliver(bounce_of(receipt.raw), envelope_sender="") == []
    assert outbox.caused_by(office.robot.db, 1)[0].state == "bounced"
    [row] = office.json("waiting")
    assert ME in row["message"]
    assert "no such user" in row["message"]


def test_three_help_answers_a_day_but_not_for_managers(office):
    def helped(sender):
        return sum(
            mail.to == sender
            for _ in range(5)
            for mail in office.send(sender, files={"a.rar": b"Rar!\x1a\x07\0"})
        )

    assert (helped(ME), helped(MANAGER)) == (3, 5)
    assert office.send(ME, files={"a.edi": edi()})[0].kind == "receipt"
    office.wait(days=1)
    assert helped(ME) == 3


@pytest.mark.parametrize(("settings", "cap"), [("", 50), ("[mail]\nanswers_per_day = 2", 2)])
def test_mail_over_the_cap_is_still_processed(office, settings, cap):
    office.configure(MANAGED + settings)
    for number in range(cap + 1):
        office.store(letter(ME, files={"a.edi": edi(PCall=f"IK{number}ABC")}))
    assert sum(mail.to == ME for mail in office.tick()) == cap
    assert len(office.json("entries", "2026-09")) == cap + 1


def test_the_same_message_by_two_ways_is_handled_once(office):
    raw = letter(ME, files={"a.edi": edi()}).as_bytes()
    relayed = b"Return-Path: <ik2abc@example.org>\r\nReceived: by mx.example.org\r\n" + raw.replace(
        b"\n", b"\r\n"
    )
    assert [len(office.deliver(copy)) for copy in (raw, relayed)] == [1, 0]
    assert outcomes(office)[1] == "the same as mail 1"


@pytest.mark.parametrize("message_id", ["<same@example.org>", None])
def test_distinct_mails_with_one_message_id_or_none_are_all_handled(office, message_id):
    for sign in ("IK2ABC", "IK2XYZ"):
        mail = letter(ME, files={"a.edi": edi(PCall=sign)})
        del mail["Message-ID"]
        if message_id:
            mail["Message-ID"] = message_id
        assert [answer.kind for answer in office.deliver(mail)] == ["receipt"]


def test_without_a_usable_from_the_envelope_sender_is_answered(office):
    mail = letter(ME, files={"a.edi": edi()})
    del mail["From"]
    assert [answer.to for answer in office.deliver(mail, envelope_sender=ME)] == [ME]
