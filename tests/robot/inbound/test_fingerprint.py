import hashlib

import pytest

from robot.inbound import fingerprint

BODY = b"\n".join(b"line %d" % number for number in range(20_000))
MAIL = b"Subject: Log\n  IK2ABC\nFrom: ik2abc@example.org\n\n" + BODY


@pytest.mark.parametrize(
    "raw",
    [
        MAIL,
        MAIL.replace(b"\n", b"\r\n"),
        b"Received: by mx\n" + MAIL.replace(b"\n\n", b"\n\n\n ") + b"\r\n\r\n",
    ],
    ids=["lf", "crlf", "relayed"],
)
def test_it_stays_what_stored_mails_have(raw):
    written = b"trofei\nfrom:ik2abc@example.org\nsubject:Log IK2ABC\n\n" + BODY
    assert fingerprint.of("trofei", raw) == hashlib.sha256(written).hexdigest()
