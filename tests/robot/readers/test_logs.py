import random
import tracemalloc

import pytest

from robot.basics import limits
from robot.readers.errors import Unreadable
from robot.readers.logs import read_logs
from tests.support.log_texts import (
    ADIF,
    CABRILLO,
    CALLS,
    EDI,
    EDI_RECORDS,
    calls,
    edi_text,
    only_log,
    refusal,
)

EVERY_FORMAT = pytest.mark.parametrize("text", [EDI, ADIF, CABRILLO], ids=["edi", "adif", "cabrillo"])
SIGNATURE = (
    "\nGrazie; a presto; 73\n-- \nMario IK0AAA\n00100 Roma; Italia\nTel: 06 000000\n<mario@example.org>\n"
)
REPORT = f"""\
Il tuo log non è stato accettato.
Riga 3: la data è sbagliata
TDate=20260904;20260906
PCall=IK0AAA/P
PWWLo=JN61
PBand=143
Riga 10:
[QSORecords;4]
Riga 11: il QSO non vale
{EDI_RECORDS[0]}
Riga 12: il QSO non vale
{EDI_RECORDS[1]}
"""


def quoted(text):
    return "".join(f"> {line}\n" for line in text.splitlines())


@EVERY_FORMAT
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850"])
@pytest.mark.parametrize("end", ["\r", "\r\n", "\r\r\n"])
def test_any_encoding_and_line_end(text, encoding, end):
    text = text.replace("IW0", "IWØ")
    logs = read_logs((text.replace("\n", end) + "\x1a").encode(encoding))
    assert logs == [only_log(text)]
    assert calls(logs[0]) == CALLS


@EVERY_FORMAT
@pytest.mark.parametrize(
    "dress", [str, quoted, lambda text: quoted(quoted(text)), lambda text: text.replace(" ", "\xa0")]
)
def test_a_log_pasted_into_a_mail(text, dress):
    log = only_log(f"Ciao,\necco il log: 3 QSO.\n{dress(text)}{SIGNATURE}")
    assert (calls(log), log.band, log.problems) == (CALLS, "2m", ())
    assert log.qsos[0].line == only_log(text).qsos[0].line + 2


@pytest.mark.parametrize("end", ["", "[END]\n"])
def test_a_pasted_log_above_a_quoted_error_report(end):
    log = only_log(edi_text(*EDI_RECORDS, end=end) + SIGNATURE + quoted(REPORT))
    assert (log.call, calls(log), log.problems) == ("IK0AAA", CALLS, ())


@EVERY_FORMAT
def test_a_log_saved_by_wordpad(text):
    body = text.replace("à", "\\'e0").replace("ì", "\\'ec").replace("\n", "\\par\r\n")
    start = "{\\rtf1\\ansi{\\fonttbl{\\f0\\fnil Calibri;}}\r\n{\\*\\generator Riched20}\\pard\\f0\\fs22 "
    assert only_log(start + body + "}\r\n\x00") == only_log(text)


@pytest.mark.parametrize(
    "text",
    [
        "",
        SIGNATURE,
        "SPowe=100",
        "PCall=IK0AAA\nPBand=144",
        REPORT,
        "OK\n" + quoted(REPORT),
        "Il file deve iniziare con [REG1TEST;1] o con START-OF-LOG: 3.0? E <EOR> serve?",
        "Totale QSO: 25\nQSO: 12 in CW e 13 in SSB con IK2BBB",
        "Line 3: no band\n" + ADIF.splitlines()[2],
        "Riga 3: manca il locatore\n" + CABRILLO.splitlines()[2],
        "Data;Ora;Nominativo\n05/09/2026;14:02;IK2BBB",
    ],
)
def test_text_that_is_no_log(text):
    assert read_logs(text.encode()) == []


def test_a_photo_or_a_database_is_no_log():
    noise = random.Random(1).randbytes(20_000)
    assert read_logs(noise) == read_logs(b"SQLite format 3\x00" + noise + ADIF.encode()) == []


def test_a_log_with_a_binary_hole_is_read_as_far_as_it_goes():
    log = only_log(EDI.replace(EDI_RECORDS[1], "\x00" * 600))
    assert (calls(log), log.problems[-1].code) == (["IK2BBB", "9A1DDD"], "damaged-line")


def test_logs_of_two_formats_in_one_text():
    assert [(log.format, calls(log)) for log in read_logs((EDI + CABRILLO).encode())] == [
        ("edi", CALLS),
        ("cabrillo", CALLS),
    ]


@pytest.mark.parametrize(
    ("hints", "call"),
    [
        (["ik0aaa_144MHz.adi", "Log IZ0ZZZ"], "IK0AAA"),
        (["N1MM.adi", "Log4OM: log di IKØAAA/4 da JN54AA"], "IK0AAA/4"),
        (["export.adi", "IK0AAA: QSO con IK2BBB"], "IK0AAA"),
        (["IK0AAA-IZ0ZZZ.adi", "Log IZ0ZZZ"], "IZ0ZZZ"),
        (["log2m.adi", "IK0AAA e IZ0ZZZ"], ""),
        ([], ""),
    ],
)
def test_the_own_call_from_the_file_name_or_subject(hints, call):
    assert only_log(ADIF, *hints).call == call


@pytest.mark.parametrize(
    ("start", "record"),
    [
        (edi_text(end=""), EDI_RECORDS[0]),
        ("", "<CALL:6>IK2BBB<QSO_DATE:8>20260905<EOR>"),
        ("START-OF-LOG: 3.0\n", "QSO: 144 PH 2026-09-05 1402 IK0AAA IK2BBB"),
    ],
    ids=["edi", "adif", "cabrillo"],
)
def test_too_many_qsos_are_refused_before_they_are_parsed(start, record):
    data = (start + f"{record}\n" * (limits.QSOS_PER_FILE + 1)).encode()
    tracemalloc.start()
    try:
        with pytest.raises(Unreadable) as caught:
            read_logs(data)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (caught.value.finding.code, caught.value.finding.values) == ("too-many-qsos", {"limit": 200_000})
    assert peak < 3 * len(data)


def test_a_log_at_the_limit_is_read():
    assert len(only_log(edi_text(*EDI_RECORDS[:1] * limits.QSOS_PER_FILE)).qsos) == 200_000


@EVERY_FORMAT
def test_too_many_logs(text):
    assert refusal(text * 501).code == "too-many-logs"


@pytest.mark.parametrize("text", [EDI, CABRILLO], ids=["edi", "cabrillo"])
def test_too_many_lines(text):
    assert refusal(text + "x\n" * 1_000_000).code == "too-many-lines"
