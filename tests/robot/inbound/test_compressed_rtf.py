import struct

import pytest
import tnefparse
from hypothesis import given
from hypothesis import strategies as st

from robot.inbound import compressed_rtf, tnef
from robot.inbound.budget import Budget

# The first example of MS-OXRTFCP, §3.1.1.
HELLO = bytes.fromhex(
    "2d0000002b0000004c5a4675f1c5c7a703000a007263706731323542320af32068656c090020627705b06c647d0a800fa0"
)


def winmail(rich_text):
    padded = rich_text + bytes(-len(rich_text) % 4)
    properties = struct.pack("<IHHII", 1, 0x0102, 0x1009, 1, len(rich_text)) + padded
    return (
        tnef.SIGNATURE
        + bytes(2)
        + struct.pack("<BHHI", 1, 0x9003, 6, len(properties))
        + properties
        + bytes(2)
    )


def test_the_specifications_example():
    assert compressed_rtf.expand(HELLO) == b"{\\rtf1\\ansi\\ansicpg1252\\pard hello world}\r\n"


@pytest.mark.parametrize(
    ("rich_text", "text"),
    [
        (HELLO, "hello world"),
        (struct.pack("<II4sI", 0, 99, b"MELA", 0) + b"{\\rtf1 S\\'ec\\par\r\nSPowe=100}", "Sì\nSPowe=100"),
    ],
)
def test_a_winmail_whose_only_text_is_rtf(rich_text, text):
    assert tnef.read(winmail(rich_text), Budget()).text == text


@given(st.binary(max_size=200), st.integers(0, 5000))
def test_damage_gives_no_more_than_was_announced(body, size):
    assert len(compressed_rtf.expand(struct.pack("<II4sI", 0, size, b"LZFu", 0) + body)) <= size


def test_real_winmails_with_rtf_have_a_text(samples):
    files = [path.read_bytes() for path in (samples / "mail/tnef").iterdir()]
    rich = [data for data in files if data.startswith(tnef.SIGNATURE) and tnefparse.TNEF(data).has_body()]
    assert rich
    for data in rich:
        found = tnef.read(data, Budget())
        assert "\\fonttbl" not in found.text
    assert any(tnef.read(data, Budget()).text.strip() for data in rich if b"LZFu" in data)
