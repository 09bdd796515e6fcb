from datetime import UTC, datetime

import pytest

from robot.readers import edi
from robot.readers.logs import read_logs
from rules.radio.log import HeaderLine, Qso
from tests.support.log_texts import (
    CALLS,
    EDI,
    EDI_HEADER,
    EDI_RECORDS,
    calls,
    edi_text,
    only_log,
    problems,
    refusal,
)

FIRST, SECOND, THIRD = EDI_RECORDS
TIME = datetime(2026, 9, 5, 14, 2, tzinfo=UTC)
SECOND_BAND = EDI.replace("144 MHz", "432 MHz")


def test_a_clean_log():
    log = only_log(EDI)
    assert (log.format, log.call, log.band, log.locator, log.problems) == (
        "edi",
        "IK0AAA",
        "2m",
        "JN61FV",
        (),
    )
    assert log.header["spowe"] == HeaderLine(8, "100", "SPowe=100")
    assert log.qsos[0] == Qso(11, FIRST, TIME, "IK2BBB", "2m", "SSB", "59", "001", "57", "004", "JN45AA")


@pytest.mark.parametrize(
    "record",
    [
        "260905;1402;IK2BBB;1;59;001;57;004;;JN45AA;480;N;",
        "260905;1402;IK2BBB;1;59;001;57;004;;JN45AA;480;;;;;",
        "20260905;1402;IK2BBB;1;59;001;57;004;;JN45AA;480;;;;",
        "2026-09-05;14:02;IK2BBB;SSB;59;001;57;004;;JN45AA",
        "05/09/2026;14.02;IK2BBB;1;59;001;57;004;;JN45AA",
        "260905;1402 ; ik2bbb ;1 ;59;001/;57;004/B;;jn45aa ;480;;;;",
        "260905;1402;IK2BBB;1;59001;;57004;;;JN45AA;480;;;;",
        "260905;1402;IK2BBB;1;59 001;;;57004;;JN45AA;480;;;;",
        "260905;1402;IK2BBB;1;59;ØØ1;57;004 JN45AA;;;480;;;;",
        "260905;1402;IK2BBB;1;59;001;57;004;JN45AA;480;;;;",
        "260905;1402;IK2BBB;1;59;001;57;004;D;JN45AA12;480;;;;",
        '"260905;1402;IK2BBB;1;59;001;57;004;;JN45AA;480;;;;"',
    ],
)
def test_a_record_as_loggers_write_it(record):
    log = only_log(edi_text(record))
    (qso,) = log.qsos
    assert qso == Qso(11, qso.text, TIME, "IK2BBB", "2m", "SSB", "59", "001", "57", "004", "JN45AA")
    assert log.problems == ()


@pytest.mark.parametrize(
    ("code", "written", "expected"),
    [
        (2, "599004", ("599", "004")),
        (2, "59004", ("59", "004")),
        (1, "591004", ("59", "1004")),
        (1, "599004", ("599", "004")),
        (2, "599", ("599", "")),
    ],
)
def test_report_and_serial_as_one_number(code, written, expected):
    (qso,) = only_log(edi_text(f"260905;1402;IK2BBB;{code};59;001;{written};;;JN45AA;1;;;;")).qsos
    assert (qso.report, qso.serial) == expected


@pytest.mark.parametrize("ending", [";0;;;;D", ";0;;;d", ";0;;;;D;", ";0;N;;; D"])
def test_the_dupe_mark(ending):
    assert only_log(edi_text("260905;1402;IK2BBB;1;59;001;57;004;;JN45AA" + ending)).qsos[0].dupe


@pytest.mark.parametrize(
    ("written", "band"),
    [
        ("145", "2m"),
        ("430 MHz", "70cm"),
        ("1,3 GHz", "23cm"),
        ("10 GHz", "3cm"),
        ("144 MHz (2m)", "2m"),
        ("144/432", None),
        ("", None),
    ],
)
def test_band_spellings(written, band):
    log = only_log(EDI.replace("144 MHz", written))
    assert {log.band, *(qso.band for qso in log.qsos)} == {band}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[REG1TEST;1]", "[REGITEST;1]"),
        ("[REG1TEST;1]", "\n\n# SUBJECT : log\n[Logger]\nPCall=XX1XX\n[reg1test;1]"),
        ("[REG1TEST;1]\n", ""),
        ("PCall=IK0AAA", "pcall = ikØaaa\x00"),
        ("PCall=IK0AAA", "PCall=IK0AAA;;;;;;;;;;;;;;"),
        ("JN61FV", "jn61fv"),
        ("[Remarks]\n", ""),
        ("[Remarks]\n", f"[Remarks]\n[a note]\nPCall=XX1XX\n{SECOND}\n"),
        ("[QSORecords;3]\n", ""),
        ("[END;test]\n", ""),
        ("\n", "\n\n"),
        (f"{FIRST}\n", FIRST),
        (f"{FIRST}\n", f"{FIRST}\n ;;;;;;;;;;;;;;\n260905;1405;ERROR;;;002;;;;;0;;;;\n"),
    ],
)
def test_a_file_as_loggers_write_it(old, new):
    log = only_log(EDI.replace(old, new))
    assert (log.call, log.locator, calls(log), log.problems) == ("IK0AAA", "JN61FV", CALLS, ())


def test_the_call_is_pcall_whatever_the_hints():
    assert only_log(EDI.replace("PCall=IK0AAA", "PCall="), "IK0AAA.edi").call == ""


def test_a_damaged_record_with_a_call_stays_a_qso():
    log = only_log(edi_text(FIRST, SECOND.replace("1410", "14?0"), "260906;0702;9A1DDD;1;5"))
    assert calls(log) == CALLS
    assert (log.qsos[1].time, log.qsos[1].serial, log.qsos[2].locator) == (None, "011", "")


@pytest.mark.parametrize(
    "line",
    [
        "260905;1410;;2;599;002;579;;;JN62AB;35;;;;",
        "2609051410;IW0CCC;2;599;002;579;011",
        "?*!",
        "SPowe=5",
    ],
)
def test_a_line_that_is_no_qso_is_reported(line):
    log = only_log(edi_text(FIRST, line, THIRD, declared=2))
    assert calls(log) == ["IK2BBB", "9A1DDD"]
    assert [(p.code, p.line, p.sent) for p in log.problems] == [("damaged-line", 12, line)]


def test_a_file_cut_in_a_record():
    log = only_log(edi_text(FIRST, "260905;14", declared=3, end=""))
    assert problems(log) == [("record-count", 10), ("damaged-line", 12)]
    assert log.problems[0].values == {"declared": 3, "found": 1}


@pytest.mark.parametrize(("declared", "expected"), [(0, 1), (1, 0), (2, 0), (3, 1)])
def test_the_count_may_or_may_not_include_error_records(declared, expected):
    assert (
        len(only_log(edi_text(FIRST, "260905;1405;ERROR;;;002;;;;;0;;;;", declared=declared)).problems)
        == expected
    )


def test_a_record_after_the_end_is_reported():
    assert problems(only_log(edi_text(FIRST) + SECOND)) == [("after-the-end", 13)]


def test_records_added_by_hand_under_a_note_count():
    log = only_log(edi_text(FIRST, "aggiunti a mano", SECOND, declared=1))
    assert (calls(log), problems(log)) == (CALLS[:2], [("record-count", 10), ("damaged-line", 12)])


def test_damage_in_the_header():
    log = only_log(EDI.replace("SPowe=100", "SPowe=100\nSAnte yagi\nSPowe=500\nPSect=01"))
    assert (log.field("SPowe"), problems(log)) == ("100", [("damaged-header", 9), ("repeated-key", 10)])
    assert problems(edi.amend(log, {"SPowe": "500"})) == [("damaged-header", 9)]


def test_a_long_list_of_problems_is_cut_and_counted():
    log = only_log(edi_text(FIRST, *["junk"] * 250, THIRD, declared=2))
    assert len(log.problems) == 101
    assert (log.problems[-1].code, log.problems[-1].values) == ("more-problems", {"count": 150})


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("[REG1TEST;1]", "cut-short"),
        (EDI_HEADER, "cut-short"),
        (edi_text(declared=3), "cut-short"),
        (edi_text(FIRST.replace(";", ",")), "no-readable-qso"),
        (edi_text("junk", declared=0), "no-readable-qso"),
        (EDI.replace("\n", ""), "no-readable-qso"),
        (EDI.removeprefix(EDI_HEADER), "no-header"),
    ],
)
def test_a_damaged_file_is_never_an_empty_log(text, code):
    assert refusal(text).code == code


def test_a_log_that_says_it_is_empty_is_read():
    assert only_log(edi_text()).qsos == ()


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (EDI + SECOND_BAND, 25),
        (EDI.rstrip() + SECOND_BAND, 24),
        (edi_text(*EDI_RECORDS, end="").rstrip() + SECOND_BAND, 23),
        (EDI + SECOND_BAND.removeprefix("[REG1TEST;1]\n"), 24),
        (edi_text(*EDI_RECORDS, end="PBand=432\n") + EDI.removeprefix(EDI_HEADER), 16),
    ],
)
def test_several_bands_in_one_file(text, line):
    logs = read_logs(text.encode())
    assert [(log.call, log.band, calls(log), log.problems) for log in logs] == [
        ("IK0AAA", "2m", CALLS, ()),
        ("IK0AAA", "70cm", CALLS, ()),
    ]
    assert (logs[1].qsos[0].line, logs[1].qsos[0].band) == (line, "70cm")


def test_a_damaged_log_does_not_cost_the_good_one_beside_it():
    log = only_log(EDI + EDI_HEADER)
    assert (calls(log), problems(log)) == (CALLS, [("another-log-damaged", 15)])


def test_amend():
    original = only_log(EDI)
    log = edi.amend(
        original, {"PBAND": "432", "pcall": "ikØzzz", "PWWLo": "jn61aa", "sante": " 9 el\r\nyagi "}
    )
    assert (log.call, log.band, log.locator) == ("IK0ZZZ", "70cm", "JN61AA")
    assert {qso.band for qso in log.qsos} == {"70cm"}
    assert log.header["pband"] == HeaderLine(7, "432", "PBand=432")
    assert log.header["sante"] == HeaderLine(None, "9 el yagi", "SAnte=9 el yagi")
    assert original == only_log(EDI)
