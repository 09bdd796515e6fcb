import base64
import gzip
import io
import shutil
import struct
import subprocess
import tracemalloc
import zipfile
from random import Random

import pytest
import trustme
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.basics.file import File
from robot.inbound.unpack import unpack
from robot.readers.logs import read_logs
from tests.support import wrappings as w
from tests.support.shapes import PASTED, SHAPES, UNUSABLE, UNUSABLE_CODES

SENDER, DESK = "ik2abc@example.org", "trofei_vuhf@example.org"
LOG_TEXT = """[REG1TEST;1]
TName=Trofeo ARI di settembre, prova con un nome più lungo di una riga <2m>
TDate=20260905;20260906
PCall=IK2ABC
PWWLo=JN45OL
PBand=144 MHz
RCity=Cantù
[Remarks]
[QSORecords;2]
260905;1402;IK1XYZ;1;59;001;59;004;;JN35TB;132;;;;
260905;1410;I4ZZZ;2;599;002;599;011;;JN54QM;201;;;;
"""
LOG = LOG_TEXT.replace("\n", "\r\n").encode("cp1252")
ADIF = b"<ADIF_VER:5>3.1.4 <EOH>\n<CALL:6>IK1XYZ <QSO_DATE:8>20260905 <TIME_ON:4>1402 <BAND:2>2m <EOR>\n"


def attached(mail):
    return [(file.name, file.data) for file in mail.files if not file.in_body]


def texts(mail):
    return [file.data.decode() for file in mail.files if file.in_body]


def with_files(**files):
    return unpack(w.mail(w.multipart(*(w.attachment(data, name) for name, data in files.items()))))


@pytest.mark.parametrize("shape", SHAPES)
def test_the_log_is_found_once_in_every_shape(shape):
    mail = unpack(SHAPES[shape](LOG, SENDER, DESK), SENDER)
    if shape in PASTED:
        assert sum(LOG_TEXT.strip() in text.replace("\n> ", "\n") for text in texts(mail)) == 1
    else:
        assert [data for _, data in attached(mail)].count(LOG) == 1
    assert (mail.sender, mail.unusable, mail.machine) == (SENDER, (), None)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("log", "calls"), [(LOG, ["IK1XYZ", "I4ZZZ"]), (ADIF, ["IK1XYZ"])], ids=["edi", "adif"]
)
def test_the_readers_read_what_is_found(shape, log, calls):
    files = unpack(SHAPES[shape](log, SENDER, DESK)).files
    logs = [log for file in files for log in read_logs(file.data)]
    assert [[qso.call for qso in log.qsos] for log in logs] == [calls]


@pytest.mark.parametrize("shape", UNUSABLE)
def test_what_cannot_be_opened_is_named(shape):
    mail = unpack(UNUSABLE[shape](LOG, SENDER, DESK))
    assert [finding.code for finding in mail.unusable] == [UNUSABLE_CODES[shape]]
    assert (attached(mail), mail.sender, mail.machine) == ([], SENDER, None)


@pytest.mark.parametrize(
    ("shape", "values"),
    [
        ("rar", {"name": "log.rar", "kind": "RAR"}),
        ("smime-encrypted", {"method": "S/MIME"}),
        ("google-drive", {"service": "Google Drive"}),
        ("libero-jumbomail", {"service": "JumboMail"}),
    ],
)
def test_a_finding_says_what_was_found(shape, values):
    assert unpack(UNUSABLE[shape](LOG, SENDER, DESK)).unusable[0].values == values


@pytest.mark.parametrize(
    "words", ["Scrivimi a ik2abc@icloud.com", "https://example.org/dropbox.com/x", "https://mailbox.com/a"]
)
def test_only_a_link_to_the_service_is_a_cloud_link(words):
    assert unpack(w.mail(w.text(words))).unusable == ()


@pytest.mark.parametrize(
    "shape",
    ["zip-from-a-mac", "pec", "smime-signed", "pgp-signed", "appledouble", "winmail", "p7m-file", "gzip"],
)
def test_wrappings_leave_nothing_of_their_own(shape):
    assert attached(unpack(SHAPES[shape](LOG, SENDER, DESK))) == [("log.edi", LOG)]


@pytest.mark.parametrize("shape", ["rfc2047-name", "rfc2231-name"])
def test_encoded_file_names(shape):
    assert attached(unpack(SHAPES[shape](LOG, SENDER, DESK))) == [("città.edi", LOG)]


@pytest.mark.parametrize(
    ("stated", "shown"),
    [
        ("../../etc/log.edi", "log.edi"),
        ("C:\\\\Log\\\\log.edi", "log.edi"),
        ("..", ""),
        ("=?utf-8?Q?a=1B[2J=0D=0Ab=E2=80=AE.edi?=", "a [2J b.edi"),
        ("città.edi", "città.edi"),
        ("x" * 400 + ".edi", "x" * 129 + "…" + "x" * 16 + ".edi"),
    ],
)
def test_file_names_are_safe_to_show(stated, shown):
    assert unpack(w.mail(w.attachment(LOG, stated))).files == (File(shown, LOG),)


def test_several_logs_and_a_photo_come_in_order_and_the_text_last():
    parts = (w.attachment(LOG, "2m.edi"), w.attachment(w.zipped({"70cm.edi": b"b", "a.jpg": w.PHOTO}), "x"))
    mail = unpack(w.mail(w.multipart(w.text("Ciao"), *parts)))
    assert [(file.name, file.in_body) for file in mail.files] == [
        ("2m.edi", False),
        ("70cm.edi", False),
        ("a.jpg", False),
        ("", True),
    ]


def test_a_log_beside_a_rar_is_kept():
    mail = with_files(log=LOG, photos=b"Rar!\x1a\x07\x00")
    assert attached(mail) == [("log", LOG)]
    assert [finding.code for finding in mail.unusable] == ["archive-unsupported"]


def test_one_damaged_entry_is_told_and_the_others_are_kept():
    archive = w.zipped({"a.edi": b"spoilt", "b.edi": LOG}, zipfile.ZIP_STORED).replace(b"spoilt", b"spoils")
    mail = with_files(logs=archive)
    assert attached(mail) == [("b.edi", LOG)]
    assert [(finding.code, finding.values) for finding in mail.unusable] == [
        ("file-damaged", {"name": "logs"})
    ]


def test_a_tar_cut_short_is_damaged():
    assert with_files(logs=w.tarred({"a.edi": LOG})[:600]).unusable[0].code == "file-damaged"


def test_office_documents_are_not_unpacked():
    import docx
    import xlsxwriter
    from odf.opendocument import OpenDocumentSpreadsheet

    xlsx, word, ods = io.BytesIO(), io.BytesIO(), io.BytesIO()
    xlsxwriter.Workbook(xlsx, {"in_memory": True}).close()
    docx.Document().save(word)
    OpenDocumentSpreadsheet().write(ods)
    documents = {"a": xlsx.getvalue(), "b": word.getvalue(), "c": ods.getvalue()}
    assert attached(with_files(**documents)) == list(documents.items())
    assert attached(with_files(all=w.zipped(documents, zipfile.ZIP_STORED))) == list(documents.items())


@pytest.mark.parametrize("encoding", ["8bit", "base64", "quoted-printable"])
def test_a_named_text_part_keeps_its_bytes(encoding):
    part = w.part(LOG, 'Content-Type: text/plain; charset=utf-8; name="a.edi"', encoding=encoding)
    assert attached(unpack(w.mail(w.multipart(part)))) == [("a.edi", LOG)]


def test_a_log_that_starts_with_mail_headers_keeps_its_line_numbers():
    log = b"From: ik2abc@example.org\r\nSubject: log\r\n\r\n" + LOG
    assert attached(with_files(log=log)) == [("log", log)]


@pytest.mark.parametrize(
    ("charset", "data"),
    [
        ("iso-8859-1", "Cantù €".encode("cp1252")),
        ("us-ascii", "Cantù €".encode()),
        ("utf-8", "Cantù €".encode("cp1252")),
        ("iso-8859-15", "Cantù €".encode("iso-8859-15")),
        ("x-unknown", "Cantù €".encode()),
        ("base64", "Cantù €".encode()),
        ("", "Cantù €".encode("utf-16")),
    ],
)
def test_a_body_in_any_charset_becomes_utf8(charset, data):
    mail = unpack(w.mail(w.part(data, f"Content-Type: text/plain; charset={charset}")))
    assert (mail.body, texts(mail)) == ("Cantù €", ["Cantù €"])


def test_flowed_text_is_joined_within_its_depth_of_quoting():
    flowed = "una riga \nlunga\n> citata \n> e lunga \nmia\n-- \nfirma"
    mail = unpack(w.mail(w.text(flowed, parameters="; format=flowed")))
    assert mail.body == "una riga lunga\n> citata e lunga \nmia\n-- \nfirma"


def test_a_space_after_a_qso_does_not_join_the_next_one_to_it():
    lines = "QSO: 144 PH 2026-09-05 1402 IK2ABC 59 IK1XYZ 59 \nQSO: 144 PH 2026-09-05 1410 IK2ABC 59 I4ZZZ 59"
    assert unpack(w.mail(w.text(lines, parameters="; format=flowed"))).body == lines


def test_the_plain_text_is_taken_when_the_html_lost_the_line_ends():
    versions = w.multipart(w.text(LOG_TEXT), w.text(f"<p>{LOG_TEXT}</p>", "html"), subtype="alternative")
    assert texts(unpack(w.mail(versions))) == [LOG_TEXT]


def test_a_quoted_log_gives_way_to_one_pasted_above_it():
    quoted = "".join(f"> {line}\n" for line in LOG_TEXT.splitlines())
    assert texts(unpack(w.mail(w.text(quoted), subject="Re: Log"))) == [quoted]
    newer = LOG_TEXT.replace("JN45OL", "JN45OM")
    assert texts(unpack(w.mail(w.text(newer + quoted))))[0].strip() == newer.strip()


def test_a_forward_is_the_forwarders_mail():
    inner = w.mail(
        w.text("SPowe=5"), "other@example.org", DESK, "Auto-Submitted: auto-replied", subject="Old"
    )
    mail = unpack(w.mail(w.multipart(w.text("Inoltro"), w.enclosed(inner)), subject="Fwd: Old"))
    assert (mail.sender, mail.subject, mail.written, mail.machine) == (SENDER, "Fwd: Old", "Inoltro", None)
    assert texts(mail) == ["Inoltro", "SPowe=5"]


def test_pec_is_read_as_the_mail_inside():
    letter = w.mail(
        w.text("OK"), f"Operatore <{SENDER}>", DESK, "In-Reply-To: <a@example.org>", subject="R: x"
    )
    mail = unpack(w.pec(letter, SENDER, DESK))
    assert (mail.sender, mail.sender_name, mail.subject) == (SENDER, "Operatore", "R: x")
    assert (mail.body, mail.references, texts(mail)) == ("OK", ("<a@example.org>",), ["OK"])


def test_a_forwarded_pec_is_the_forwarders_mail():
    letter = w.enclosed(w.mail(w.attachment(LOG), "other@example.org"), "postacert.eml")
    mail = unpack(w.mail(w.multipart(w.text("Inoltro"), letter), subject="I: POSTA CERTIFICATA: Log"))
    assert (mail.sender, attached(mail)) == (SENDER, [("log.edi", LOG)])


def test_the_text_in_winmail_counts_once():
    winmail = w.attachment(w.winmail({}, body="Sì"), "winmail.dat", "application/ms-tnef")
    assert unpack(w.mail(winmail)).written == "Sì"
    assert unpack(w.mail(w.multipart(w.text("Sì"), winmail))).written == "Sì"


def test_a_zip_kept_as_a_property_in_winmail_keeps_its_last_zero_bytes():
    archive = w.zipped({"log.edi": LOG})
    properties = struct.pack("<IHHII", 1, 0x0102, 0x3701, 1, len(archive)) + archive
    winmail = w.winmail({"log.zip": b""}) + w.tnef_attribute(2, 0x00069005, properties)
    assert attached(with_files(winmail=winmail)) == [("log.edi", LOG)]


@pytest.mark.parametrize("name", ["long-filename.dat", "two-files.dat"])
def test_real_winmail_gives_the_files_that_tnefparse_finds(samples, name):
    from tnefparse import TNEF

    data = (samples / "mail" / "tnef" / name).read_bytes()
    expected = [(file.long_filename(), file.data) for file in TNEF(data).attachments]
    assert expected
    assert attached(with_files(winmail=data)) == expected


def test_real_logs_come_out_as_they_went_in(samples):
    logs = {path.name: path.read_bytes() for path in (samples / "edi" / "napoca-2016").iterdir()}
    assert attached(with_files(**logs)) == list(logs.items())


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")
@pytest.mark.parametrize("options", [[], ["-nodetach"], ["-nodetach", "-stream"]])
def test_mail_signed_by_openssl(tmp_path, options):
    key = tmp_path / "key.pem"
    trustme.CA().issue_cert(SENDER).private_key_and_cert_chain_pem.write_to_path(key)
    content = w.multipart(w.text("OK"), w.attachment(LOG * 30))
    command = ["openssl", "cms", "-sign", "-signer", key, "-from", SENDER, *options]
    mail = unpack(subprocess.run(command, input=content, capture_output=True, check=True).stdout)
    assert (mail.sender, mail.written, attached(mail)) == (SENDER, "OK", [("log.edi", LOG * 30)])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda raw: raw.replace(b"\r\n", b"\n"),
        lambda raw: raw.replace(b"\r\n", b"\r"),
        lambda raw: b"\xef\xbb\xbf\r\n" + raw,
        lambda raw: raw.decode().encode("utf-16"),
        lambda raw: b"From ik2abc@example.org Mon Sep  7 10:00:00 2026\n" + raw,
        lambda raw: raw.replace(b"Subject: Log", b"Subject: Log\r\nbadly folded"),
        lambda raw: raw.replace(b"\r\n boundary=", b"\r\nboundary="),
        lambda raw: raw.replace(b"Content-Type", b"CONTENT-TYPE ").replace(b"base64", b"BASE64 "),
        lambda raw: raw[: raw.rindex(b"\r\n--")].rstrip(b"=\r\n"),
    ],
    ids=["lf", "cr", "bom", "utf16", "mbox", "stray-line", "lost-boundary", "capitals", "no-ending"],
)
def test_sloppy_mime_gives_the_same_file(spoil):
    mail = unpack(spoil(SHAPES["attachment"](LOG, SENDER, DESK)))
    assert (mail.sender, attached(mail)) == (SENDER, [("log.edi", LOG)])


def test_base64_padded_on_every_line():
    raw = w.mail(b"Content-Type: a/b\r\nContent-Transfer-Encoding: base64\r\n\r\nYQ==\r\nYmM=\r\n")
    assert attached(unpack(raw)) == [("", b"abc")]


@pytest.mark.parametrize("piece", [55, 56, 57, 100_000, 300_001])
def test_long_base64_in_pieces_of_any_length(piece):
    photo = b"\xff\xd8\xff" + Random(1).randbytes(300_000)
    lines = b"\r\n".join(base64.b64encode(photo[at : at + piece]) for at in range(0, len(photo), piece))
    raw = w.mail(b"Content-Type: a/b\r\nContent-Transfer-Encoding: base64\r\n\r\n" + lines + b"\r\n-- \r\n73")
    assert attached(unpack(raw)) == [("", photo)]


def test_a_large_mail_is_opened_without_copies_of_it():
    photo = b"\xff\xd8\xff" + Random(1).randbytes(3_000_000)
    raw = SHAPES["attachment"](photo, SENDER, DESK)
    tracemalloc.start()
    try:
        mail, (_, peak) = unpack(raw), tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert attached(mail) == [("log.edi", photo)]
    assert peak < len(photo) + len(raw) / 2


def test_a_log_with_no_mail_around_it_is_the_body():
    assert texts(unpack(LOG)) == [LOG_TEXT]


@pytest.mark.parametrize(
    ("field", "name", "address"),
    [
        ('"Rossi, M." <IK2ABC@Example.ORG>', "Rossi, M.", SENDER),
        ("Rossi, M. <ik2abc@example.org>", "Rossi, M.", SENDER),
        ("ik2abc@example.org (Operatore)", "Operatore", SENDER),
        ("=?utf-8?B?Tmljb2zD?= =?utf-8?B?sg==?= <ik2abc@example.org>", "Nicolò", SENDER),
        ('"<other@example.org>" <ik2abc@example.org>', "<other@example.org>", SENDER),
        ("other@example.org <ik2abc@example.org>", "other@example.org", SENDER),
        ("=?utf-8?Q?=3Cother@example.org=3E?= <ik2abc@example.org>", "<other@example.org>", SENDER),
        ("Operatore", "", ""),
        ("<>", "", ""),
    ],
)
def test_the_sender(field, name, address):
    mail = unpack(w.mail(w.text("x"), field))
    assert (mail.sender_name, mail.sender) == (name, address)


def test_subject_identifier_and_references():
    mail = unpack(
        b"Subject: citt\xe0 =?utf-8?Q?a=0D=0ABcc:_x?=\r\n =?utf-7?Q?+2AA-?=\x1b[0m\r\nMessage-ID: none\r\n"
        b"References: <1@a>\r\n <2@a> <3@a>\r\nIn-Reply-To: <3@a> (yours)\r\n\r\n"
    )
    assert (mail.subject, mail.message_id) == ("città a Bcc: x? [0m", "")
    assert mail.references == ("<3@a>", "<2@a>", "<1@a>")


def assert_is_safe(mail):
    shown = [mail.sender, mail.sender_name, mail.subject, mail.message_id, *mail.references]
    for field in shown + [file.name for file in mail.files]:
        assert not any(ord(letter) < 32 or 127 <= ord(letter) < 160 for letter in field)
    assert "".join([*shown, mail.body, mail.written]).encode().decode() is not None


def mutated(data, edits):
    data = bytearray(data)
    for place, length, replacement in edits:
        start = place % len(data) if data else 0
        data[start : start + length] = replacement
    return bytes(data)


EDITS = st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 4), st.binary(max_size=4)), max_size=6)
WRAPPED = [
    w.zipped({"a.edi": LOG}),
    gzip.compress(LOG, mtime=0),
    w.tarred({"a.edi": LOG})[:1536],
    w.winmail({"a.edi": b"log"}, "text"),
    w.signed_data(b"log"),
    w.apple_single(b"log"),
]


@settings(max_examples=150)
@given(st.sampled_from([*SHAPES.values(), *UNUSABLE.values()]), EDITS)
def test_no_damage_to_a_mail_makes_it_raise(build, edits):
    assert_is_safe(unpack(mutated(build(LOG, SENDER, DESK), edits), trusted_auth_host="mx.example.org"))


@settings(max_examples=150)
@given(st.sampled_from(WRAPPED), EDITS)
def test_no_damage_to_a_wrapping_makes_it_raise(data, edits):
    assert_is_safe(with_files(file=mutated(data, edits)))
