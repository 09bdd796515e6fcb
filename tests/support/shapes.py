"""Mail as people send it.

`SHAPES` and `UNUSABLE` map a name to a builder: (log, from, to) -> raw mail. A log must be found in each of
the first, and none can be in the second. `REPLY_STYLES` maps a name to (answer, the robot's mail) -> reply.
"""

import gzip
import html
import textwrap
import zipfile

from tests.support import wrappings as w
from tests.support.replies import NEED_OUR_TEXT, REPLY_STYLES

__all__ = ["NEED_OUR_TEXT", "PASTED", "REPLY_STYLES", "SHAPES", "UNUSABLE", "UNUSABLE_CODES"]

NOTE = "Buongiorno, ecco il mio log.\n73\n"
PGP_MESSAGE = "-----BEGIN PGP MESSAGE-----\n\nhQEMAwAAAAAAAAAAAQf/\n=AAAA\n-----END PGP MESSAGE-----\n"
PGP_SIGNATURE = "-----BEGIN PGP SIGNATURE-----\n\niQEzBAEBCAAdFiEE\n=AAAA\n-----END PGP SIGNATURE-----\n"
FORWARD_HEADER = "Da: Operatore <operatore@example.org>\nData: 7 settembre 2026\nOggetto: Log\n\n"


def _as_mail(content, subject="Log"):
    return lambda log, sender, to: w.mail(content(log), sender, to, subject=subject)


def _beside_a_note(part):
    return _as_mail(lambda log: w.multipart(w.text(NOTE), part(log)))


def _attached(name, wrap=bytes, media_type="application/octet-stream"):
    return _beside_a_note(lambda log: w.attachment(wrap(log), name, media_type))


def _with_note(log):
    return w.multipart(w.text(NOTE), w.attachment(log))


def _lines(log):
    try:
        return log.decode("utf-8-sig").splitlines()
    except UnicodeDecodeError:
        return log.decode("cp1252").splitlines()


def _pasted(log, prefix=""):
    return "".join(f"{prefix}{line}\n" for line in _lines(log))


def _html(log, line_format):
    lines = (html.escape(line).replace("  ", " &nbsp;") for line in _lines(log))
    body = "".join(line_format.format(line) for line in lines)
    return w.text(f"<html><head><style>p {{margin: 0}}</style></head><body>{body}</body></html>", "html")


def _flowed(log):
    lines = (" \n".join(textwrap.wrap(line, 30, drop_whitespace=False)) for line in _lines(log))
    stuffed = "\n".join(" " + line for line in "\n".join(line.rstrip() for line in lines).split("\n"))
    return w.text(stuffed.replace("\n \n", "\n\n") + "\n", parameters="; format=flowed; delsp=yes")


def _wrapped_beside_html(log):
    wrapped = "\n".join(textwrap.fill(line, 30) for line in _lines(log))
    return w.multipart(w.text(wrapped), _html(log, "<div>{}<br></div>"), subtype="alternative")


def _mac_zip(log):
    extras = {"logs/": b"", "logs/.DS_Store": b"\x00\x00\x00\x01Bud1", "__MACOSX/logs/._a": w.RESOURCE_FORK}
    return w.zipped({**extras, "logs/log.edi": log})


def _apple_double(log):
    fork = w.attachment(w.RESOURCE_FORK, "log.edi", "application/applefile")
    return w.multipart(fork, w.attachment(log), subtype="appledouble")


def _apple_mail(log):
    pieces = (w.text("<p>Ecco</p>", "html"), w.attachment(log, disposition="inline"), w.text("73", "html"))
    return w.multipart(w.text("Ecco\n73"), w.multipart(*pieces), subtype="alternative")


def _pgp_signed(log):
    signature = w.attachment(PGP_SIGNATURE.encode(), "signature.asc", "application/pgp-signature")
    return w.multipart(_with_note(log), signature, subtype="signed")


def _among_photos(log):
    logo = w.attachment(w.PHOTO, "image001.jpg", "image/jpeg", "inline")
    card = w.attachment(b"BEGIN:VCARD\r\nFN:Operatore\r\nEND:VCARD\r\n", "operatore.vcf", "text/vcard")
    page = w.multipart(w.text("<p>Ecco il log</p>", "html"), logo, subtype="related")
    return w.multipart(page, w.attachment(w.PHOTO, "antenna.jpg", "image/jpeg"), w.attachment(log), card)


def _operators_mail(content):
    return w.mail(content, "operatore@example.org", "sezione@example.org")


def _pkcs7(data, kind):
    return w.attachment(data, "smime.p7m", f"application/pkcs7-mime; smime-type={kind}")


PASTED = {
    "pasted-in-text": _as_mail(lambda log: w.text(f"{NOTE}\n{_pasted(log)}\n-- \nOperatore\n")),
    "pasted-in-flowed-text": _as_mail(_flowed),
    "pasted-in-html": _as_mail(lambda log: _html(log, "{}<br>\n")),
    "pasted-in-outlook-html": _as_mail(lambda log: _html(log, "<p class=MsoNormal>{}<o:p></o:p></p>\n")),
    "pasted-in-html-pre": _as_mail(lambda log: w.text(f"<pre>{html.escape(_pasted(log))}</pre>", "html")),
    "pasted-and-wrapped-beside-html": _as_mail(_wrapped_beside_html),
    "pasted-in-unnamed-text-part": _beside_a_note(lambda log: w.part(log, "Content-Type: text/plain")),
    "forwarded-inline": _as_mail(
        lambda log: w.text(f"---------- Forwarded message ---------\n{FORWARD_HEADER}{_pasted(log)}"),
        "Fwd: Log",
    ),
    "forwarded-inline-with-marks": _as_mail(
        lambda log: w.text(f"Inizio messaggio inoltrato:\n\n{_pasted(FORWARD_HEADER.encode() + log, '> ')}"),
        "Fwd: Log",
    ),
    "pasted-in-forwarded-mail": _beside_a_note(lambda log: w.enclosed(_operators_mail(w.text(_pasted(log))))),
}
"""The shapes that keep the log's lines, though not its bytes."""

SHAPES = {
    "attachment": _attached("log.edi"),
    "attachment-alone": _as_mail(w.attachment),
    "inline": _beside_a_note(lambda log: w.attachment(log, media_type="text/plain", disposition="inline")),
    "no-disposition": _beside_a_note(lambda log: w.part(log, 'Content-Type: text/plain; name="log.edi"')),
    "no-name": _beside_a_note(lambda log: w.part(log, "Content-Type: application/octet-stream")),
    "wrong-type-and-name": _attached("foto.jpg", media_type="image/jpeg"),
    "edi-txt": _attached("log.edi.txt", media_type="text/plain; charset=us-ascii"),
    "rfc2047-name": _attached("=?iso-8859-1?Q?citt=E0.edi?="),
    "rfc2231-name": _beside_a_note(
        lambda log: w.part(
            log, "Content-Disposition: attachment; filename*0*=utf-8''citt%C3%A0; filename*1=.edi"
        )
    ),
    "among-photos": _as_mail(_among_photos),
    "apple-mail": _as_mail(_apple_mail),
    "zip": _attached("log.zip", lambda log: w.zipped({"log.edi": log}), "application/zip"),
    "zip-from-a-mac": _attached("Archivio.zip", _mac_zip),
    "zip-in-zip": _attached("logs", lambda log: w.zipped({"2m.zip": w.zipped({"log.edi": log})})),
    "gzip": _attached("log.edi.gz", gzip.compress),
    "tar-gzip": _attached("logs.tgz", lambda log: gzip.compress(w.tarred({"logs/log.edi": log}))),
    "forwarded-with-attachment": _as_mail(
        lambda log: w.multipart(
            w.text(f"-----Messaggio originale-----\n{FORWARD_HEADER}"), w.attachment(log)
        ),
        "I: Log",
    ),
    "forwarded-as-attachment": _beside_a_note(lambda log: w.enclosed(_operators_mail(_with_note(log)))),
    "forwarded-as-eml-file": _attached("Log.eml", lambda log: _operators_mail(_with_note(log))),
    "pec": lambda log, sender, to: w.pec(w.mail(_with_note(log), sender, to), sender, to),
    "winmail": _attached("winmail.dat", lambda log: w.winmail({"log.edi": log}), "application/ms-tnef"),
    "smime-signed": _as_mail(lambda log: w.smime_signed(_with_note(log))),
    "smime-opaque": _as_mail(lambda log: _pkcs7(w.signed_data(_with_note(log)), "signed-data")),
    "p7m-file": _attached("log.edi.p7m", w.signed_data),
    "pgp-signed": _as_mail(_pgp_signed),
    "appledouble": _beside_a_note(_apple_double),
    "applesingle": _attached("log.edi", w.apple_single, "application/applefile"),
    "uuencode-in-text": _as_mail(lambda log: w.text(f"{NOTE}\n{w.uuencoded(log)}")),
    "uuencode-file": _attached("log.uue", lambda log: w.uuencoded(log).encode()),
    "uuencode-part": _beside_a_note(
        lambda log: w.part(
            w.uuencoded(log).encode(), "Content-Type: application/x-edi", encoding="x-uuencode"
        )
    ),
    **PASTED,
}


def _link(url):
    return _as_mail(lambda log: w.text(f"Il mio log: {url}\n"))


def _pgp_encrypted(log):
    version = w.part(b"Version: 1\r\n", "Content-Type: application/pgp-encrypted")
    return w.multipart(version, w.attachment(PGP_MESSAGE.encode(), "encrypted.asc"), subtype="encrypted")


_UNUSABLE_BY_CODE = {
    "archive-unsupported": {
        "rar": _attached("log.rar", lambda log: b"Rar!\x1a\x07\x01\x00" + bytes(range(128, 256))),
        "7z": _attached("log.7z", lambda log: b"7z\xbc\xaf\x27\x1c\x00\x04" + bytes(range(128, 256))),
        "zip-bzip2": _attached("log.zip", lambda log: w.zipped({"log.edi": log}, zipfile.ZIP_BZIP2)),
    },
    "archive-encrypted": {"zip-password": _attached("log.zip", lambda log: w.zipped_with_password("a", log))},
    "file-damaged": {
        "zip-cut-short": _attached("log.zip", lambda log: w.zipped({"log.edi": log})[:-40]),
        "gzip-cut-short": _attached("log.edi.gz", lambda log: gzip.compress(log)[:-12]),
        "winmail-cut-short": _attached("winmail.dat", lambda log: w.winmail({"log.edi": log})[:-70]),
        "uuencode-cut-short": _as_mail(lambda log: w.text(w.uuencoded(log)[:-20])),
        "p7m-cut-short": _attached("log.edi.p7m", lambda log: w.signed_data(log)[:-20]),
    },
    "mail-encrypted": {
        "smime-encrypted": _as_mail(lambda log: _pkcs7(w.enveloped_data(), "enveloped-data")),
        "pgp-encrypted": _as_mail(_pgp_encrypted),
        "pgp-encrypted-text": _as_mail(lambda log: w.text(PGP_MESSAGE)),
        "pgp-encrypted-file": _attached("log.edi.gpg", lambda log: b"\x85\x01\x0c\x03" + bytes(range(256))),
    },
    "outlook-message": {
        "outlook-msg": _attached(
            "Log.msg", lambda log: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "__substg1.0_".encode("utf-16-le")
        )
    },
    "cloud-link": {
        "google-drive": _as_mail(
            lambda log: w.text('<a href="https://drive.google.com/file/d/0/view">log.edi</a>', "html")
        ),
        "dropbox": _link("https://www.dropbox.com/s/0/log.edi?dl=0"),
        "onedrive": _link("https://1drv.ms/u/s!0"),
        "wetransfer": _link("https://we.tl/t-0"),
        "icloud": _link("https://www.icloud.com/iclouddrive/0#log"),
        "libero-jumbomail": _link("https://jumbomail.libero.it/0"),
    },
}
UNUSABLE = {name: build for shapes in _UNUSABLE_BY_CODE.values() for name, build in shapes.items()}
UNUSABLE_CODES = {name: code for code, shapes in _UNUSABLE_BY_CODE.items() for name in shapes}
"""The code of the finding that each gives."""
