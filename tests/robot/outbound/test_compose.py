from datetime import UTC, datetime
from email.headerregistry import Address

import pytest

from robot.outbound import compose
from robot.wording.templates import Rendered
from tests.support.office import Sent


def build(subject="Log", **more):
    return compose.build(
        Rendered(subject, "testo è\n", "<p>testo è</p>"),
        sender=Address("ARI Robot", addr_spec="trofei_vuhf@example.org"),
        recipient="ik2abc@example.org",
        reference=compose.new_reference(),
        date=datetime(2026, 9, 7, tzinfo=UTC),
        headers={"Content-Language": "it"},
        **more,
    )


@pytest.mark.parametrize("word", ["log", "Città"])
def test_a_subject_of_any_length_arrives_as_written_in_seven_bits(word):
    for count in range(1, 40):
        subject = " ".join([word] * count) + " [ARI-0123456789ABCDEF]"
        raw = build(subject)
        assert (Sent(raw).subject, raw.isascii()) == (subject, True)


def test_a_long_message_id_stays_whole_and_a_malformed_one_is_left_out():
    long_id = f"<{'x' * 120}@example.org>"
    message = Sent(build(thread=[long_id, "<a b>\r\nBcc: x", "<first@example.org>"])).message
    assert message["In-Reply-To"] == long_id
    assert message["References"].split() == ["<first@example.org>", long_id]
    assert message["Bcc"] is None


def test_own_headers_stay_on_the_whole_message():
    mail = Sent(build(attachments=[compose.Attachment("../a b.pdf", "application/pdf", b"%PDF")]))
    assert (mail.message["Content-Language"], mail.files) == ("it", {".._a_b.pdf": b"%PDF"})
