"""A mail may hold more than one thing, and none of them may hide another."""

import pytest

from tests.support.edi import QSOS, SCORE, edi
from tests.support.office import MANAGER

ME, CLUB = "ik2abc@example.org", "club@example.org"
FAULTY = edi(SPowe="100W")
ADIF = "<CALL:6>IK1AAA<QSO_DATE:8>20260905<TIME_ON:4>1402<BAND:2>2m<STATION_CALLSIGN:6>IK2ABC<EOR>"
RAR = {"log.rar": b"Rar!\x1a\x07\x00" + bytes(40)}


def kinds(mails):
    return sorted(mail.kind for mail in mails)


def state(office):
    return [(row["status"], row["score"]) for row in office.json("entries", "2026-09")]


@pytest.mark.parametrize(
    ("text", "files", "named"),
    [
        ("Grazie", RAR, "RAR"),
        ("OK", {"log.s3db": b"SQLite format 3\0" + bytes(40)}, "log.s3db"),
        ("Grazie, 73", {"log.edi": b""}, "log.edi"),
        ("Grazie\nhttps://drive.google.com/file/d/1", {}, "Google Drive"),
    ],
)
def test_thanks_do_not_hide_a_log_that_cannot_be_read(office, text, files, named):
    office.send(CLUB, files={"log.edi": edi(QSOS[:2])})
    receipt, replacement = office.send(CLUB, files={"log.edi": edi()})
    for mail in (receipt, replacement):
        [answer] = [sent for sent in office.reply(mail, text, files=files) if sent.to != MANAGER]
        assert answer.kind == "help"
        assert named in answer.words


def test_thanks_with_a_logo_get_no_answer(office):
    [receipt] = office.send(ME, files={"log.edi": edi()})
    assert office.reply(receipt, "Grazie", files={"image001.png": b"\x89PNG\r\n"}) == []


def test_an_amendment_names_what_was_not_opened(office):
    [report] = office.send(ME, files={"log.edi": FAULTY})
    [receipt] = office.reply(report, "OK", files=RAR)
    assert "log.rar" in receipt.words


@pytest.mark.parametrize(
    ("text", "data", "kind"),
    [
        ("SPowe=100", FAULTY, "receipt"),
        ("OK", FAULTY, "receipt"),
        ("Eccolo di nuovo", FAULTY, "error-report"),
        ("OK", edi(SPowe="200W"), "error-report"),
    ],
    ids=["line", "ok", "no answer", "another file"],
)
def test_the_faulty_file_attached_again_does_not_hide_the_amendment(office, text, data, kind):
    [report] = office.send(ME, files={"log.edi": FAULTY})
    assert kinds(office.reply(report, text, files={"log.edi": data})) == [kind]


def test_a_faulty_log_can_be_mended_after_its_adif_copy(office):
    [report] = office.send(ME, files={"log.edi": FAULTY})
    office.wait(hours=1).send(ME, files={"log.adi": ADIF})
    assert kinds(office.reply(report, "OK")) == ["receipt"]
    assert state(office) == [("accepted", SCORE)]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("other", [ADIF, FAULTY], ids=["adif", "faulty"])
def test_a_worse_copy_in_the_same_mail_replaces_nothing_and_is_not_replaced(office, other, order):
    [answer] = office.send(CLUB, files=dict([("a", edi()), ("b", other)][::order]))
    assert state(office) == [("accepted", SCORE)]
    assert "ANNULLA" not in answer.words
    assert "Se vuoi entrare in classifica" not in answer.words


@pytest.mark.parametrize(
    ("text", "asks"),
    [
        ("Ecco il log. Vale il QSO delle 14:02?\n73", True),
        ("Consideratelo un control log, grazie.", True),
        ("Ecco il log.\nhttps://example.org/?call=IK2ABC", False),
        ("Eccolo.\n\n> Hai mandato il log?", False),
    ],
)
def test_a_question_beside_a_log_goes_to_the_manager(office, text, asks):
    assert kinds(office.send(ME, body=text, files={"log.edi": edi()})) == ["forward"] * asks + ["receipt"]
    assert office.waiting() == ["question"] * asks


def test_a_question_beside_an_amendment_goes_to_the_manager(office):
    [report] = office.send(ME, files={"log.edi": FAULTY})
    assert kinds(office.reply(report, "SPowe=100\nPosso ancora cambiare categoria?")) == [
        "forward",
        "receipt",
    ]


def test_thanks_for_a_mail_that_asked_nothing_get_no_answer(office):
    office.send(ME, files={"log.edi": edi()})
    [confirm] = [mail for mail in office.send(CLUB, files={"log.edi": edi()}) if mail.kind == "confirm"]
    [status] = [mail for mail in office.reply(confirm, "CONFERMO") if mail.to == ME]
    assert office.reply(status, "OK, grazie") == []
    _, help_mail = office.reply(status, "Ho sbagliato")
    assert office.reply(help_mail, "Grazie") == []
    assert kinds(office.reply(help_mail, "OK")) == ["forward", "help"]


def test_a_log_confirmed_after_a_newer_one_is_told_that_the_newer_stays(office):
    office.send(ME, files={"log.edi": edi(QSOS[:1])})
    mails = office.wait(hours=1).send(CLUB, files={"log.edi": edi(QSOS[:2])})
    [confirm] = [mail for mail in mails if mail.kind == "confirm"]
    office.wait(hours=1).send(ME, files={"log.edi": edi()})
    [receipt] = [mail for mail in office.reply(confirm, "CONFERMO") if mail.to == CLUB]
    assert "Resta valido il log arrivato dopo" in receipt.words
    assert state(office) == [("accepted", SCORE)]
