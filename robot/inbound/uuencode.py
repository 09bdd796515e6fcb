"""Files that old mail programs put in the text between `begin 644 NAME` and `end`."""

import binascii
import re
from dataclasses import dataclass

from robot.inbound import headers

_BEGIN = re.compile(r"^begin [0-7]{3,4} (\S.{0,300})\n(?=[!-M][ -`]{2,62}\r?$)", re.MULTILINE)
_LINE = re.compile(r"([ -`]{0,70})\r?(?:\n|\Z)")
_END = re.compile(r"end[ \t]*\r?(?:\n|\Z)")


@dataclass(frozen=True)
class Encoded:
    name: str
    data: bytes
    whole: bool


def extract(text: str) -> tuple[str, list[Encoded]]:
    """Gives the text without its encoded files, and those files."""
    rest, files, position = [], [], 0
    while begin := _BEGIN.search(text, position):
        rest.append(text[position : begin.start()])
        position, chunks = begin.end(), []
        while position < len(text) and (line := _LINE.match(text, position)):
            chunks.append(_decode_line(line[1]))
            position = line.end()
        end = _END.match(text, position)
        files.append(Encoded(headers.file_name(begin[1]), b"".join(chunks), whole=end is not None))
        position = end.end() if end else position
    return "".join([*rest, text[position:]]), files


def _decode_line(line: str) -> bytes:
    """Decodes a uuencoded line.

    Some encoders add a check character or leave rubbish in the last one, and relays strip spaces.
    """
    if not line:
        return b""
    length = (ord(line[0]) - 32) % 64
    groups = (length + 2) // 3
    return binascii.a2b_uu(chr(32 + groups * 3) + line[1 : 1 + groups * 4])[:length]
