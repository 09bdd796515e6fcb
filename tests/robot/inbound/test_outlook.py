"""A message saved by Outlook, attached to a mail."""

import pytest

from robot.inbound.budget import Allowance, Budget, OverLimit
from robot.inbound.contents import Contents
from robot.inbound.mime import read_mail
from robot.inbound.unpack import unpack
from tests.support import documents, edi
from tests.support import wrappings as w
from tests.support.compound import message, msg

LOG = edi.edi()


def mailed(data):
    return w.mail(w.multipart(w.text("Ecco"), w.attachment(data, "Log.msg")))


def found(data):
    mail = unpack(mailed(data))
    return [(file.name, file.data.strip()) for file in mail.files], [
        finding.code for finding in mail.unusable
    ]


def test_its_files_and_texts_come_out_like_those_of_an_enclosed_mail():
    inner = message({"città.edi": b"uno"}, html=b"<p>Pi&ugrave; sotto</p>")
    data = msg({"Inoltro": inner, "log.zip": w.zipped({"due.edi": b"due"})}, "Così")
    texts = [("", text.encode()) for text in ("Ecco", "Così", "Più sotto")]
    assert found(data) == ([("città.edi", b"uno"), ("due.edi", b"due"), *texts], [])
    assert unpack(mailed(data)).written == "Ecco"


def test_one_that_was_signed_in_the_clear():
    signed = w.smime_signed(w.multipart(w.attachment(b"uno")))
    data = msg({"smime.p7m": signed}, media_type="multipart/signed")
    assert found(data) == ([("log.edi", b"uno"), ("", b"Ecco")], [])


@pytest.mark.parametrize("parts", [{"files": {"log.edi": LOG}}, {"text": LOG.decode()}], ids=["file", "text"])
def test_its_log_gets_a_receipt(office, parts):
    (receipt,) = office.send("ik2abc@example.org", files={"Log.msg": msg(**parts)})
    assert receipt.kind == "receipt"
    assert [row["score"] for row in office.json("entries", "2026-09")] == [edi.SCORE]


def test_what_does_not_open_is_told():
    assert found(msg({"log.edi": LOG})[:-600]) == ([("", b"Ecco")], ["outlook-message"])
    assert found(msg({"a.edi": b"uno", "link.edi": None})) == (
        [("a.edi", b"uno"), ("", b"Ecco")],
        ["outlook-message"],
    )


@pytest.mark.parametrize(("levels", "codes"), [(5, []), (6, ["limit-nesting"])])
def test_each_message_is_a_level_of_nesting(levels, codes):
    files = {"log.edi": LOG}
    for _ in range(levels - 1):
        files = {"Inoltro": message(files)}
    assert found(msg(files))[1] == codes


@pytest.mark.parametrize("allowance", ["files", "inflated"])
def test_it_spends_the_mail_s_budget(allowance):
    contents = Contents(Budget(**{allowance: Allowance("spent", 2)}))
    with pytest.raises(OverLimit, match="spent"):
        contents.add_mail(read_mail(mailed(msg({"a.edi": b"uno", "b.edi": b"due"}))))


def test_a_document_with_a_message_embedded_stays_a_document():
    data = documents.doc(("Lista\r", b""), more={"ObjectPool": message(text="Ciao")})
    assert [file.data for file in unpack(mailed(data)).files if not file.in_body] == [data]
