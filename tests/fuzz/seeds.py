"""The made-up files from which the fuzzer starts."""

import struct

from tests.fuzz import envelopes
from tests.fuzz.envelopes import BETWEEN
from tests.support import compound, documents, edi, log_texts, shapes
from tests.support import wrappings as w
from tests.support.documents import IN_CELL, ROW_END

_LOG = edi.edi()
_SENDER, _ROBOT = "ik2abc@example.org", "trofei_vuhf@example.org"
_PAGE = b'<html><style>p{}</style><div class="gmail_quote"><table><tr><td>a&amp;<td><pre>b\n</table><!-- -->'
_RICH = envelopes.compressed(rb"{\rtf1 S\'ec\par SPowe=100}")


def _as_saved_and_pasted(text):
    quoted = "".join(f"> {line}\n" for line in text.splitlines())
    texts = (text, text * 2, quoted, text.replace("\n", " "), f"<pre>{text}</pre>")
    return [*(each.encode() for each in texts), text.encode("utf-16"), text.encode("cp1252")]


def edi_logs():
    return [_LOG, *_as_saved_and_pasted(log_texts.EDI)]


def adif_logs():
    more = "<COMMENT:7>a <b> c <SRX_STRING:13>59 004 JN45AA <FREQ:7>144.300 <OPERATOR:6>IK0AAA <EOR>"
    return _as_saved_and_pasted(log_texts.ADIF.replace("<EOR>", more, 1))


def cabrillo_logs():
    wrapped = log_texts.CABRILLO.replace(" JN45AA", "\nJN45AA")
    return [wrapped.encode(), *_as_saved_and_pasted(log_texts.CABRILLO)]


def mails():
    builders = (shapes.SHAPES | shapes.PASTED | shapes.UNUSABLE).values()
    report = w.part(b"Final-Recipient: rfc822; a@example.org\n", "Content-Type: message/delivery-status")
    bounce = w.multipart(w.text("550 unknown"), report, subtype="report; report-type=delivery-status")
    return [w.mail(bounce, "mailer-daemon@example.org"), *(b(_LOG, _SENDER, _ROBOT) for b in builders)]


def parts():
    contents = {
        "text/plain; format=flowed; delsp=yes; charset=latin1": b"Ecco \nil log\n> s\xec\n-- \n" + _LOG,
        "text/plain": w.uuencoded(_LOG).encode(),
        "text/html": _PAGE,
        "message/rfc822": w.mail(w.text("Ciao")),
        "application/pkcs7-mime; name=log.p7m": w.signed_data(_LOG),
        "application/zip": w.zipped({"log.edi": _LOG}),
        "application/applefile": w.apple_single(_LOG),
    }
    return [b"\0Content-Type: " + kind.encode() + BETWEEN + data for kind, data in contents.items()]


def winmails():
    return [w.winmail({"log.edi": _LOG}, "Ecco il log"), *map(envelopes.winmail, attributes())]


def attributes():
    named = struct.pack("<HH16xII4sI", 3, 0x8001, 1, 2, b"a", 7)
    html = struct.pack("<HHII", 0x0102, 0x1013, 1, len(_PAGE)) + _PAGE
    return [
        b"\x03\x90" + envelopes.rich_properties(_RICH),
        b"\x03\x90\x02\0\0\0" + named + html,
        BETWEEN.join([b"\x0c\x80Ciao", b"\x02\x90", b"\x10\x80log.edi", b"\x0f\x80" + _LOG]),
    ]


def rich_texts():
    inner = rb"{\itap2 b\nestcell{\*\nesttableprops\nestrow}}"
    table = rb"\trowd\clvmrg\cellx9\cellx20\intbl a\cell" + inner + rb"\cell\row"
    small = rb"{\rtf1\ansicpg1250\uc1\u232?\'e8{\header h}{\shptxt s}{\v x}\bin1 x" + table + b"}"
    rows = rb"{\rtf1{\fonttbl{\f0\fcharset238;}}\f0\trowd\cellx5\cellx9 a\cell b\cell\row\'e8\cell\row\par}"
    return [small, rows, documents.saved("log.rtf")]


def docs():
    elsewhere = b"\x46\x66" + struct.pack("<I", 4)
    data = bytes(4) + struct.pack("<H", len(ROW_END)) + ROW_END
    pieces = [("\x13a\x14b\x15\r", b""), ("Črnomelj\x07", IN_CELL), ("\x07", elsewhere), ("\r", b"")]
    return [documents.doc(*pieces, data=data), documents.saved("log.doc"), documents.saved("list.doc")]


def doc_streams():
    return [envelopes.doc_pieces(file) for file in docs()]


def messages():
    inner = compound.message({"log.edi": _LOG, "link": None}, html=_PAGE)
    return [
        compound.msg({"log.edi": _LOG}, "Ecco il log"),
        compound.msg({"inner": inner}),
        compound.msg({"smime.p7m": w.smime_signed(w.text("Ciao"))}, media_type="multipart/signed"),
        compound.container(compound.message() | {"__substg1.0_10090102": _RICH}),
    ]


def msg_streams():
    return [envelopes.msg_pieces(file) for file in messages()]
