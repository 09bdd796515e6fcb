"""Files that crashed a parser, or cost it time or memory out of all proportion."""

import encodings
import struct
import tracemalloc

import pytest

from robot.basics import limits
from robot.inbound.mime import Part
from robot.inbound.unpack import unpack
from robot.readers import edi_records, html_text, rtf
from robot.readers.errors import Unreadable
from robot.readers.extract import doc, doc_properties, ole
from robot.readers.extract import rtf as rtf_file
from robot.readers.extract.records import Damaged
from tests.fuzz import envelopes
from tests.support import compound, documents, edi, log_texts, wrappings
from tests.support.documents import IN_CELL, ROW_END

PLAIN = documents.doc(("Ciao\r", b""))
IN_DATA_STREAM = b"\x46\x66" + bytes(4)


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "file").write_bytes(data)
        return str(tmp_path / "file")

    return save


def changed(data, at, layout, *values):
    data = bytearray(data)
    struct.pack_into(layout, data, at, *values)
    return bytes(data)


def in_a_circle():
    """A stream of 4 GB, whose first sector is followed by itself."""
    file = compound.container({"WordDocument": b"a" * 4096})
    file = changed(file, file.index("WordDocument".encode("utf-16-le")) + 120, "<I", 0xFFFFFF00)
    return changed(file, len(file) - 512, "<I", 0)


def endless_table():
    """The list of the table's sectors goes on in a sector that is followed by itself."""
    file = compound.container({"WordDocument": bytes(4096)})
    return changed(changed(file, 44, "<I", 109 + 127 * 1_000_000), 68, "<II", 0, 1_000_000)


def with_streams(change):
    return envelopes.doc(
        envelopes.BETWEEN.join(change(*envelopes.doc_pieces(PLAIN).split(envelopes.BETWEEN)))
    )


def overlapping_pieces(main, table, data):
    count, length = 2000, 20_000
    plc = struct.pack(f"<{count + 1}I", *range(0, length * count + 1, length))
    plc += struct.pack("<2xI2x", 2 * len(main) | 1 << 30) * count
    clx = b"\x02" + struct.pack("<I", len(plc)) + plc
    return changed(main, 0x1A2, "<2I", len(table), len(clx)) + b"a" * length, table + clx, data


DOCS = {
    "empty": lambda: b"",
    "cut-short": lambda: PLAIN[:1600],
    "huge-sectors": lambda: changed(PLAIN, 30, "<H", 60_000),
    "sectors-in-a-circle": in_a_circle,
    "endless-table": endless_table,
    "storage-for-a-stream": lambda: compound.container({"WordDocument": {}}),
    "short-main-stream": lambda: compound.container({"WordDocument": b"\xec\xa5"}),
    "no-pieces": lambda: with_streams(lambda main, *rest: (changed(main, 0x1A6, "<I", 0), *rest)),
    "no-page": lambda: with_streams(lambda main, table, data: (main, changed(table, 8, "<I", 99), data)),
    "no-such-list": lambda: with_streams(lambda main, table, data: (main, table[:-2] + b"\x03\0", data)),
    "overlapping-pieces": lambda: with_streams(overlapping_pieces),
    "no-data-stream": lambda: documents.doc(("a\r", IN_DATA_STREAM)),
    "formatting-in-a-circle": lambda: documents.doc(("a\r", IN_DATA_STREAM), data=b"\x06\0" + IN_DATA_STREAM),
    "long-formatting-for-each-line": lambda: documents.doc(
        ("\r" * 3000, IN_DATA_STREAM), data=struct.pack("<H", 60_000) + b"\x03\x24\x01" * 20_000
    ),
    "empty-row-layout": lambda: documents.doc(("a\x07", IN_CELL), ("\x07", ROW_END + b"\x08\xd6\0\0")),
    "short-merge": lambda: documents.doc(("a\x07", IN_CELL), ("\x07", ROW_END + b"\x2b\xd6\x01\0")),
}


@pytest.mark.parametrize("name", DOCS)
def test_a_doc_is_refused_as_damaged(name, saved):
    with pytest.raises(Damaged):
        list(doc.read(saved(DOCS[name]()), None))


def test_tab_stops_that_are_cut_short():
    with pytest.raises(Damaged):
        doc_properties.parse(b"\x15\xc6\xff")


def test_fields_inside_fields_show_only_where_all_have_a_result(saved):
    text = "a\x13b\x13c\x14d\x15e\x14f\x13g\x14h\x15\x15\x15i\r"
    assert list(doc.read(saved(documents.doc((text, b""))), None))[-1] == "afhi"


def test_the_small_streams_of_a_container_that_overstates_their_room(saved):
    file = compound.container({"a": b"ciao"})
    file = changed(file, file.index("Root Entry".encode("utf-16-le")) + 120, "<I", 0xFFFFFF00)
    file = changed(changed(file, 64, "<I", 0xFFFFFF), len(file) - 512, "<II", 0, 1)
    assert ole.Container(saved(file)).stream("a") == b"ciao"


def test_attachments_of_one_name_are_read_once(saved):
    """Otherwise each level of messages inside messages multiplies the work."""
    file = compound.msg({"a": b"a", "b": b"b"})
    file = file.replace("#00000001".encode("utf-16-le"), "#00000000".encode("utf-16-le"))
    assert ole.Container(saved(file)).storages() == ["__attach_version1.0_#00000000"]


FRAMES = {
    "boxes": r"\shptxt" * 60_000,
    "headers": r"\header" * 60_000,
    "deep-tables": r"\itap20 " + r"a\par\cell " * 6000,
}


@pytest.mark.parametrize("name", FRAMES)
def test_rtf_with_frames_without_end(name):
    source = "{\\rtf1" + FRAMES[name] + "}"
    with pytest.raises(Unreadable):
        rtf.to_text(source)
    mail = unpack(wrappings.mail(wrappings.attachment(envelopes.rich_winmail(source.encode()))))
    assert [finding.code for finding in mail.unusable] == ["limit-text"]


@pytest.mark.parametrize(
    "table",
    [
        r"a\cell " * 3000 + r"\row " + r"a\cell\row " * 3000,
        r"a\cell " * 3000 + r"\row " + r"\cell\row " * 3000,
        "a" * 2000 + r"\cell\cell\row\trowd\clvmrg\cellx1\cellx2 " + r"\cell b\cell\row " * 3000,
    ],
    ids=["short-rows", "empty-rows", "merged-cell"],
)
def test_a_table_that_would_be_far_larger_than_its_text(table, saved):
    with pytest.raises(Damaged):
        list(rtf_file.read(saved(b"{\\rtf1 " + table.encode() + b"}"), None))


def test_a_long_list_with_a_merged_column_is_read(saved):
    first = "Sezione ARI di Reggio nell'Emilia" + r"\cell\cell\row\trowd\clvmrg\cellx1\cellx2 "
    source = "{\\rtf1 " + first + r"\cell IK2ABC\cell\row " * 30_000 + "}"
    last_row = list(rtf_file.read(saved(source.encode()), None))[-2]
    assert last_row[:2] == [30_001, ["Sezione ARI di Reggio nell'Emilia", "IK2ABC"]]


def test_made_up_character_sets_are_not_looked_for(monkeypatch):
    asked = {}
    monkeypatch.setattr(encodings, "_cache", asked)
    assert rtf.to_text(r"{\rtf1\ansicpg987654\'e8}") == "è"
    mail = unpack(wrappings.mail(wrappings.attachment(edi.edi()), subject="=?x987654?Q?citt=C3=A0?="))
    assert mail.subject == "città"
    assert [name for name in asked if "987654" in name] == []


@pytest.mark.parametrize("record", ["260905;1402;AA\n", "260905;1402;A;", "260905;1402;AA;;;;;;;;;;;;\n"])
def test_edi_records_with_odd_calls_are_not_read_past_the_limit(record, monkeypatch):
    seen, read = [], edi_records.read
    monkeypatch.setattr(limits, "QSOS_PER_FILE", 50)
    monkeypatch.setattr(edi_records, "read", lambda *given: seen.append(given) or read(*given))
    assert log_texts.refusal(log_texts.edi_text(record * 1000)).code == "too-many-qsos"
    assert len(seen) < 200


def test_each_field_of_an_adif_header_has_its_line():
    log = log_texts.only_log("\n<programid:1>a\n\n<A:1>b <B:1>c\n" + log_texts.ADIF)
    lines = {name: entry.line for name, entry in log.header.items()}
    assert lines == {"programid": 2, "a": 4, "b": 4, "adif_ver": 6}


def test_rtf_of_nothing_but_cells():
    assert log_texts.refusal(r"{\rtf1 PCall" + r"\cell" * 600_000).code == "too-many-lines"


def test_html_elements_that_never_close_take_no_more_memory(monkeypatch):
    monkeypatch.setattr(html_text, "_DEEPEST", 100)
    source = "<b>" * 20_000 + "a<blockquote>b</blockquote>c"
    tracemalloc.start()
    try:
        assert html_text.to_text(source) == "a\n> b\nc"
        assert tracemalloc.get_traced_memory()[1] < 500_000
    finally:
        tracemalloc.stop()


def test_parameters_are_read_up_to_a_number_that_no_mail_program_reaches():
    pieces = "".join(f"; name*{number}=a" for number in range(60))
    assert Part(f"Content-Type: text/plain{pieces}\n\n".encode()).name == "a" * 60
    assert Part(b"Content-Type: text/plain" + b";" * 1900 + b"name=a\n\n").name == ""
