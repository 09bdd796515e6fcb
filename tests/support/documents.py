"""Word processors' files: those that LibreOffice wrote, and small ones made from the specifications."""

import struct
from pathlib import Path

from tests.support import wrappings
from tests.support.compound import container

KINDS = ("doc", "docx", "odt", "rtf")
_FOLDER = Path(__file__).parents[1] / "robot" / "readers" / "documents"
_TEXT_AT, _PAGE = 1024, 512

IN_CELL = b"\x16\x24\x01"
"""sprmPFInTable"""
ROW_END = IN_CELL + b"\x17\x24\x01"
"""and sprmPFTtp"""


def saved(name):
    """`list` and `log`, in each of the kinds, from the .fodt files beside them."""
    return (_FOLDER / name).read_bytes()


def docx(body):
    namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    document = f'<w:document xmlns:w="{namespace}"><w:body>{body}</w:body></w:document>'
    return wrappings.zipped({"[Content_Types].xml": b"<Types/>", "word/document.xml": document.encode()})


def paragraphs(text):
    lines = text.replace("<", "&lt;").splitlines()
    return "".join(f"<w:p><w:r><w:t>{line}</w:t></w:r></w:p>" for line in lines)


def table(*rows):
    cells = ("".join(f"<w:tc>{paragraphs(cell)}</w:tc>" for cell in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in cells) + "</w:tbl>"


def doc(*pieces, version=193, flags=0, data=b"", more=None):
    """As after a fast save: the text in pieces, stored last to first, in 8 bits where it can be.

    A piece is a paragraph with its mark, and the formatting of that paragraph.
    """
    stored, bounds, places, page = b"", [_TEXT_AT], [], bytearray(_PAGE)
    free = _PAGE - 2
    for n, (text, formatting) in enumerate(reversed(pieces)):
        is_narrow = max(text) <= "\xff"
        places.insert(0, bounds[-1] * 2 | 1 << 30 if is_narrow else bounds[-1])
        stored += text.encode("latin-1" if is_narrow else "utf-16-le")
        bounds.append(_TEXT_AT + len(stored))
        papx = bytes(2) + formatting
        papx = bytes([(len(papx) + 1) // 2] if len(papx) % 2 else [0, len(papx) // 2]) + papx
        free -= len(papx)
        page[free : free + len(papx)] = papx
        page[4 * len(pieces) + 4 + 13 * n] = free // 2
    struct.pack_into(f"<{len(bounds)}I", page, 0, *bounds)
    page[-1] = len(pieces)
    starts = [sum(len(text) for text, _ in pieces[:n]) for n in range(len(pieces) + 1)]
    plc = struct.pack(f"<{len(starts)}I", *starts) + b"".join(struct.pack("<2xI2x", at) for at in places)
    pages = struct.pack("<3I", _TEXT_AT, bounds[-1], 1)
    fib = bytearray(_PAGE)
    struct.pack_into("<HH6xH", fib, 0, 0xA5EC if version > 105 else 0xA5DC, version, flags)
    struct.pack_into("<I", fib, 0x4C, starts[-1])
    struct.pack_into("<4I", fib, 0xFA, 0, 4, 0, len(pages))
    struct.pack_into("<2I", fib, 0x1A2, len(pages), 5 + len(plc))
    table_stream = pages + b"\x02" + struct.pack("<I", len(plc)) + plc
    streams = {"WordDocument": bytes(fib + page) + stored, "0Table": table_stream, "Data": data}
    return container(streams | (more or {}))
