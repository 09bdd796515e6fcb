"""MIME parts, archives and other wrappings, written byte by byte as mail programs write them."""

import base64
import binascii
import io
import quopri
import struct
import tarfile
import uuid
import zipfile

from asn1crypto import cms

PHOTO = b"\xff\xd8\xff\xe0\x00\x10JFIF\x00" + bytes(range(256)) + b"\xff\xd9"
RESOURCE_FORK = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X        \x00\x00"


def part(data, *fields, encoding="base64"):
    if encoding == "base64":
        data = base64.encodebytes(data).replace(b"\n", b"\r\n")
    elif encoding == "quoted-printable":
        data = quopri.encodestring(data)
    header = "".join(f"{field}\r\n" for field in (*fields, f"Content-Transfer-Encoding: {encoding}"))
    return header.encode() + b"\r\n" + data


def text(words, subtype="plain", parameters=""):
    data = words.replace("\r\n", "\n").replace("\n", "\r\n").encode()
    return part(data, f"Content-Type: text/{subtype}; charset=utf-8{parameters}", encoding="quoted-printable")


def attachment(data, name="log.edi", media_type="application/octet-stream", disposition="attachment"):
    return part(data, f"Content-Type: {media_type}", f'Content-Disposition: {disposition}; filename="{name}"')


def enclosed(raw_mail, name="forwarded.eml"):
    return part(raw_mail, f'Content-Type: message/rfc822; name="{name}"', encoding="8bit")


def multipart(*parts, subtype="mixed"):
    boundary = f"=_{uuid.uuid4().hex}".encode()
    header = b'Content-Type: multipart/%s;\r\n boundary="%s"\r\n\r\n' % (subtype.encode(), boundary)
    return header + b"".join(b"--%s\r\n%s\r\n" % (boundary, one) for one in parts) + b"--%s--\r\n" % boundary


def mail(content, sender="ik2abc@example.org", to="trofei_vuhf@example.org", *fields, subject="Log"):
    header = (
        *fields,
        f"From: {sender}",
        f"To: {to}",
        f"Subject: {subject}",
        "Date: Mon, 7 Sep 2026 10:00:00 +0200",
        f"Message-ID: <{uuid.uuid4().hex}@example.org>",
        "MIME-Version: 1.0",
    )
    return "".join(f"{field}\r\n" for field in header).encode() + content


def pec(letter, sender, to, *fields, provider="posta-certificata@pec.example.org", kind="posta-certificata"):
    """The provider's signed envelope around the sender's mail."""
    content = multipart(
        text(f'Messaggio di posta certificata\n\nIl messaggio "Log" è stato inviato da "{sender}".'),
        attachment(b'<?xml version="1.0"?><postacert/>', "daticert.xml", "application/xml"),
        enclosed(letter, "postacert.eml"),
    )
    fields = (*fields, f"X-Trasporto: {kind}", f"Reply-To: {sender}")
    author = f'"Per conto di: {sender}" <{provider}>'
    return mail(smime_signed(content), author, to, *fields, subject="POSTA CERTIFICATA: Log")


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def zipped_with_password(name, data):
    """Marked as encrypted in both of its headers."""
    archive = bytearray(zipped({name: data}))
    archive[6] |= 1
    archive[archive.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(archive)


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


def uuencoded(data, name="log.edi"):
    lines = (binascii.b2a_uu(data[at : at + 45], backtick=True) for at in range(0, len(data), 45))
    return f"begin 644 {name}\n{b''.join(lines).decode()}`\nend\n"


def apple_single(data):
    return b"\x00\x05\x16\x00\x00\x02\x00\x00" + bytes(16) + struct.pack(">HIII", 1, 1, 38, len(data)) + data


def tnef_attribute(level, identifier, data):
    return struct.pack("<BII", level, identifier, len(data)) + data + struct.pack("<H", sum(data) & 0xFFFF)


def winmail(files, body=""):
    pieces = [b"\x78\x9f\x3e\x22\x01\x00", tnef_attribute(1, 0x00089006, b"\x00\x00\x01\x00")]
    if body:
        pieces.append(tnef_attribute(1, 0x0002800C, body.encode("cp1252") + b"\x00"))
    for name, data in files.items():
        long_name = (name + "\x00").encode("utf-16-le")
        properties = struct.pack("<IHHII", 1, 0x001F, 0x3707, 1, len(long_name)) + long_name
        pieces += [
            tnef_attribute(2, 0x00069002, b"\x01\x00" + b"\xff" * 8 + bytes(4)),
            tnef_attribute(2, 0x00018010, b"SHORT~1.DAT\x00"),
            tnef_attribute(2, 0x0006800F, data),
            tnef_attribute(2, 0x00069005, properties + bytes(-len(long_name) % 4)),
        ]
    return b"".join(pieces)


def signed_data(content=None):
    """PKCS #7 without signers, which the robot does not look at. With no content, a detached signature."""
    signed = {
        "version": "v1",
        "digest_algorithms": [{"algorithm": "sha256"}],
        "encap_content_info": {"content_type": "data", "content": content},
        "signer_infos": [],
    }
    return cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump()


def enveloped_data():
    encrypted = {
        "content_type": "data",
        "content_encryption_algorithm": {"algorithm": "aes128_cbc", "parameters": bytes(16)},
        "encrypted_content": bytes(range(64)),
    }
    enveloped = {"version": "v0", "recipient_infos": [], "encrypted_content_info": encrypted}
    return cms.ContentInfo({"content_type": "enveloped_data", "content": enveloped}).dump()


def smime_signed(content):
    signature = attachment(signed_data(), "smime.p7s", "application/pkcs7-signature")
    return multipart(content, signature, subtype='signed; protocol="application/pkcs7-signature"')
