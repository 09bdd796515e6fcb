import contextlib
import random
from datetime import UTC, datetime, timedelta

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from robot.readers import adif, cabrillo, edi
from robot.readers.errors import Unreadable
from robot.readers.logs import read_logs
from robot.readers.native import recognise
from robot.readers.text import decode
from rules.radio import band
from rules.radio.log import Log, Qso
from tests.support.log_texts import ADIF, CABRILLO, EDI, only_log

FORMATS = pytest.mark.parametrize("text", [EDI, ADIF, CABRILLO], ids=["edi", "adif", "cabrillo"])
SPLINTERS = [
    *(bytes([byte]) for byte in b'\x00\x1a\r\n ;:=<>[]"\\/-.09\xd8\xff'),
    *(
        word.encode()
        for word in ("<EOR>", "<EOH>", "<X:99>", "[END", "[QSORecords;", "QSO:", "²", "٣", "İ", "9" * 30)
    ),
]


def spelt(*alphabets):
    return st.tuples(*map(st.sampled_from, alphabets)).map("".join)


CALLS = spelt(["IK", "I", "9A", "DL/IW", "S5"], "0259", ["A", "BC", "XYZ"], ["", "/P", "/4"])
LOCATORS = spelt("AJR", "ANR", "049", "059", "AMX", "ADX")
SERIALS = st.integers(1, 9999).map("{:03}".format)
REPORTS = st.sampled_from(["59", "41", "599", "55A"])
BANDS = st.sampled_from([entry.name for entry in band.BANDS])
QSOS = st.builds(
    Qso,
    line=st.just(0),
    text=st.just(""),
    time=st.integers(0, 50_000_000).map(lambda n: datetime(1970, 1, 1, tzinfo=UTC) + timedelta(minutes=n)),
    call=CALLS,
    band=BANDS,
    mode=st.sampled_from(["SSB", "CW", "FM", "RTTY"]),
    sent_report=REPORTS,
    sent_serial=SERIALS,
    report=REPORTS,
    serial=SERIALS,
    locator=LOCATORS,
    dupe=st.just(False),
    extra=st.none(),
)
QSO_LISTS = st.lists(QSOS, min_size=1, max_size=3)
FREE_TEXT = st.text("aZ09 àØ€Ж<>:;=[]", min_size=1).map(lambda text: " ".join(text.split())).filter(bool)


def essence(log):
    return (
        log.call,
        log.locator,
        log.problems,
        [replace(qso, line=0, text="", extra=None) for qso in log.qsos],
    )


def survives(data):
    """Whatever is read can be stored as JSON, which has no room for a lone surrogate."""
    decode(data).encode()
    recognise("log", data)
    try:
        return msgspec.json.encode(read_logs(data, ["IK0AAA"]))
    except Unreadable as error:
        return msgspec.json.encode(error.finding)


@given(
    st.sampled_from([b"", b"\xff\xfe", b"[REG1TEST;1]\n", b"<CALL:1>", b"START-OF-LOG:\n", b"{\\rtf"]),
    st.binary(),
)
def test_no_bytes_crash_a_reader(start, data):
    assert survives(start + data)


@FORMATS
def test_no_damage_crashes_a_reader(text):
    chance = random.Random(1)
    for _ in range(500):
        data = bytearray(text.encode())
        for _ in range(chance.randint(1, 8)):
            at = chance.randrange(len(data) + 1)
            data[at : at + chance.choice([0, 1, 1, 5, 40])] = chance.choice([b"", *SPLINTERS])
        assert survives(bytes(data))


@FORMATS
def test_a_file_cut_anywhere_is_never_an_empty_log(text):
    for end in range(len(text)):
        with contextlib.suppress(Unreadable):
            assert all(log.qsos for log in read_logs(text[:end].encode())), text[:end]


@given(CALLS, LOCATORS, BANDS, QSO_LISTS, st.booleans(), FREE_TEXT.filter(lambda text: text[-1] != ";"))
def test_edi_written_and_read_back(call, locator, name, qsos, dupe, antenna):
    qsos = tuple(replace(qso, band=name, dupe=dupe) for qso in qsos)
    log = edi.amend(Log("edi", call, name, locator, {}, qsos), {"SAnte": antenna})
    back = only_log(edi.write(log))
    assert (essence(back), back.field("sante")) == (essence(log), antenna)


@given(CALLS, LOCATORS, QSO_LISTS, FREE_TEXT)
def test_adif_written_and_read_back(call, locator, qsos, comment):
    log = Log(
        "adif", call, None, locator, {}, tuple(replace(qso, extra={"COMMENT": comment}) for qso in qsos)
    )
    back = only_log(adif.write(log))
    assert (essence(back), {qso.extra["COMMENT"] for qso in back.qsos}) == (essence(log), {comment})


@given(CALLS, LOCATORS, QSO_LISTS)
def test_cabrillo_written_and_read_back(call, locator, qsos):
    log = Log("cabrillo", call, None, locator, {}, tuple(qsos))
    assert essence(only_log(cabrillo.write(log))) == essence(log)
