import sqlite3
import struct
from contextlib import closing

import pytest

from robot.readers.native import recognise
from tests.support.log_texts import EDI

DBASE = struct.pack("<4BIHH20x11sc4xB15xc", 3, 126, 9, 5, 0, 65, 13, b"CALL", b"C", 12, b"\r")


def test_sqlite_goes_by_content(tmp_path):
    with closing(sqlite3.connect(tmp_path / "log")) as database:
        database.execute("CREATE TABLE qso (call)")
    assert recognise("contest.mdb", (tmp_path / "log").read_bytes()) == "SQLite"


@pytest.mark.parametrize(
    ("name", "data", "kind"),
    [
        ("log.edi", b"\x00\x01\x00\x00Standard Jet DB\x00", "Microsoft Access"),
        ("log", DBASE, "dBase"),
        ("log.xml", b'<?xml version="1.0"?>\n<ADX><HEADER/></ADX>', "ADX"),
        ("C:\\Logs\\IARU.WT4", b"\x01\x02", "Win-Test"),
        ("photo.jpg", b"\xff\xd8\xff\xe0" + bytes(100), None),
        ("log.edi", EDI.encode(), None),
        ("", b"", None),
    ],
)
def test_recognise(name, data, kind):
    assert recognise(name, data) == kind
