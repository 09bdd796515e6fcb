"""Looks for words in every byte of a home. It shares no code with the erasure that it checks."""

import base64
import binascii
import email
import io
import quopri
import re
import sqlite3
import zipfile
import zlib
from contextlib import closing, suppress

from pypdf import PdfReader


def found(home, words):
    """Each word that is there, with where it was first seen. Call it with the database closed or idle."""
    seen = {}
    for place, data in _stores(home):
        for layer in layers(data):
            lowered = layer.lower()
            for word in words:
                if word.lower().encode() in lowered or word.lower().encode("utf-16-le") in lowered:
                    seen.setdefault(word, place)
    return seen


def _stores(home):
    """Each cell by itself too: a long one is split over the file's pages."""
    with closing(sqlite3.connect(home / "robot.db")) as db:
        for (table,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
            for row in db.execute(f"SELECT * FROM {table}"):
                for cell in row:
                    if isinstance(cell, str | bytes):
                        yield f"{table} {row[0]}", cell if isinstance(cell, bytes) else cell.encode()
    for path in home.rglob("*"):
        if path.is_file():
            yield str(path.relative_to(home)), bytes(path.relative_to(home))
            yield str(path.relative_to(home)), path.read_bytes()


def layers(data):
    """The bytes, and all that is packed or encoded in them."""
    yield data
    if data.startswith(b"PK\x03\x04"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        for name in archive.namelist():
            yield from layers(archive.read(name))
    elif data.startswith(b"%PDF"):
        yield "".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages).encode()
    elif data.startswith(b"x\x9c"):
        yield zlib.decompress(data)
    elif data.startswith((b"From:", b"Content-Type:")):
        for part in email.message_from_bytes(data).walk():
            yield from layers(part.get_payload(decode=True) or b"")
    elif data.startswith((b"SQLite format", b"\x37\x7f\x06")):
        yield quopri.decodestring(data)
        for block in re.findall(rb"(?:[A-Za-z0-9+/]{76}\r?\n)+", data):
            with suppress(binascii.Error):
                yield base64.b64decode(block)
