import pytest

from robot.inbound.unpack import unpack
from tests.support import wrappings as w

SENDER, DESK, HOST = "ik2abc@example.org", "trofei_vuhf@example.org", "mx.example.org"
FAIL = f"{HOST}; spf=pass smtp.mailfrom=example.net;\r\n dmarc=fail (p=none) header.from=example.org"
PASS = f"{HOST}; dmarc=pass header.from=example.org"


def fields(*results):
    return [f"Authentication-Results: {result}" for result in results]


@pytest.mark.parametrize(
    ("results", "failed"),
    [
        ([], False),
        ([PASS], False),
        ([FAIL], True),
        ([FAIL.upper()], True),
        ([FAIL, PASS], True),
        ([PASS, FAIL], False),
        ([f"{HOST}; dkim=none", FAIL], True),
        ([f"{HOST}; none"], False),
        ([f"{HOST}; dmarc=none header.from=example.org"], False),
        ([f"{HOST}; dmarc=temperror header.from=example.org"], False),
        ([f"{HOST} 1; dmarc=fail action=none header.from=example.org;"], True),
        (["other.example.org; dmarc=fail"], False),
        ([f"{HOST}.example.net; dmarc=pass", FAIL], True),
        ([f"{HOST}; spf=none", "other.example.org; none", FAIL], False),
        ([f"{HOST}; spf=pass (x; dmarc=fail) smtp.mailfrom=example.org"], False),
        ([f"{HOST}; spf=none smtp.helo=[[((; dmarc=pass; dmarc=fail"], True),
        ([f"{HOST}; dmarc=pass header.from=example.net"], True),
    ],
)
def test_only_the_trusted_hosts_topmost_verdict_counts(results, failed):
    raw = w.mail(w.text("x"), SENDER, DESK, *fields(*results))
    assert unpack(raw, trusted_auth_host=HOST).dmarc_failed is failed
    assert unpack(raw).dmarc_failed is False


def test_a_second_from_field_fails():
    raw = w.mail(w.text("x"), SENDER, DESK, *fields(PASS), "From: other@example.org")
    assert unpack(raw, trusted_auth_host=HOST).dmarc_failed


@pytest.mark.parametrize(
    ("provider", "kind", "result", "failed"),
    [
        ("pec.aruba.it", "posta-certificata", "pass", False),
        ("pec.aruba.it", "posta-certificata", "fail", True),
        ("pec.aruba.it", "posta-certificata", "none", True),
        ("pec.aruba.it", "errore", "pass", True),
        ("example.net", "posta-certificata", "pass", True),
        ("example.org", "posta-certificata", "pass", True),
    ],
)
def test_a_pec_envelope_vouches_for_its_sender_only_from_a_known_provider(provider, kind, result, failed):
    letter = w.mail(w.text("x"), SENDER, DESK, *fields(PASS))
    checked = fields(f"{HOST}; dmarc={result} header.from={provider}")
    raw = w.pec(letter, SENDER, DESK, *checked, provider=f"posta-certificata@{provider}", kind=kind)
    mail = unpack(raw, trusted_auth_host=HOST)
    assert (mail.sender, mail.dmarc_failed) == (SENDER, failed)
    assert unpack(raw).dmarc_failed is False
