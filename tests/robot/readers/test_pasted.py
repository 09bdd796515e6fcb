"""What a mail program does to a log that is pasted into it."""

import textwrap

import pytest

from robot.readers.errors import Unreadable
from robot.readers.logs import read_logs
from tests.support.edi import edi

CLEAN = edi(RHBBS="ik2abc@example.org").decode().replace("\r\n", "\n")
ONE_PARAGRAPH = CLEAN.replace("\n", " ")


def essence(text):
    [log] = read_logs(text.encode())
    qsos = [(qso.time, qso.call, qso.report, qso.serial, qso.locator) for qso in log.qsos]
    return log.call, log.locator, log.band, log.field("SPowe"), log.field("RHBBS"), qsos


@pytest.mark.parametrize(
    "text",
    [
        ONE_PARAGRAPH,
        textwrap.fill(ONE_PARAGRAPH, 72, break_long_words=False, break_on_hyphens=False),
        "\n".join(piece for line in CLEAN.splitlines() for piece in textwrap.wrap(line, 40)),
        CLEAN.replace("example.org", "example.org<mailto:ik2abc@example.org>"),
        CLEAN.replace("example.org", "example.org <mailto:RHBBS=ik2abc@example.org> "),
    ],
    ids=["one-paragraph", "paragraph-wrapped", "records-broken", "link", "link-with-the-key"],
)
def test_it_is_read_as_the_clean_one(text):
    assert essence(text) == essence(CLEAN)


def test_rtf_that_is_all_markup_is_refused_unread():
    with pytest.raises(Unreadable, match="too-many-lines"):
        read_logs(b"{\\rtf1 [REG1TEST;1]" + b"{}" * 1_000_001)
