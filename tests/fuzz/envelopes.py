"""Sound envelopes around a fuzzer's bytes, so that a mutation reaches the code inside them."""

import struct
from itertools import zip_longest

from olefile import OleFileIO

from robot.inbound import tnef
from tests.support import compound, wrappings

BETWEEN = b"<~|~>"
"""Parts the pieces of an input. Unlike a length, it still holds when bytes are put in or taken out."""

_WORD_STREAMS = ("WordDocument", "1Table", "Data")
_ENCODINGS = ("base64", "quoted-printable", "8bit")
_MOST_STREAMS = 200


def mail(data):
    """The first byte chooses a transfer encoding. A part's fields and its plain content follow."""
    fields, _, content = data[1:].partition(BETWEEN)
    part = wrappings.part(content, encoding=_ENCODINGS[sum(data[:1]) % len(_ENCODINGS)])
    return b"From: ik2abc@example.org\r\n" + fields + b"\r\n" + part


def winmail(data):
    """Each piece is an attribute's two-byte name and its value, and gets its length and checksum."""
    attributes = (
        wrappings.tnef_attribute(1, int.from_bytes(piece[:2], "little"), piece[2:])
        for piece in data.split(BETWEEN)
    )
    return tnef.SIGNATURE + bytes(2) + b"".join(attributes)


def compressed(source):
    """As MS-OXRTFCP stores RTF, with literal bytes only."""
    padded = source + bytes(8)
    body = b"".join(b"\0" + padded[at : at + 8] for at in range(0, len(padded), 8))
    return struct.pack("<II4sI", len(body) + 12, len(source), b"LZFu", 0) + body


def rich_properties(rich_text):
    return struct.pack("<IHHII", 1, 0x0102, 0x1009, 1, len(rich_text)) + rich_text


def rich_winmail(source):
    return winmail(b"\x03\x90" + rich_properties(compressed(source)))


def doc(data):
    """The pieces are Word's three streams."""
    streams = dict(zip_longest(_WORD_STREAMS, data.split(BETWEEN, 2), fillvalue=b""))
    return compound.container(streams | {"0Table": streams["1Table"]})


def doc_pieces(file):
    streams = _streams(file)
    table = streams.get("1Table") or streams["0Table"]
    return BETWEEN.join([streams["WordDocument"], table, streams.get("Data", b"")])


def msg(data):
    """Each piece is a stream's path, an equals sign and its content."""
    tree = {}
    for piece in data.split(BETWEEN, _MOST_STREAMS):
        path, _, content = piece.partition(b"=")
        *storages, name = (step[:31] for step in path.decode("latin-1").split("/", 30))
        folder = tree
        for storage in storages:
            if not isinstance(folder.get(storage), dict):
                folder[storage] = {}
            folder = folder[storage]
        folder[name] = content
    return compound.container(tree)


def msg_pieces(file):
    return BETWEEN.join(f"{path}=".encode() + content for path, content in _streams(file).items())


def _streams(file):
    with OleFileIO(file) as container:
        return {"/".join(path): container.openstream(path).read() for path in container.listdir()}
