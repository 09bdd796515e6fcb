from datetime import UTC, datetime

import pytest

from robot.readers.logs import read_logs
from tests.support.log_texts import CABRILLO, CALLS, calls, only_log, problems, refusal


def log_with(*lines):
    return only_log("\n".join(["START-OF-LOG: 2.0", "CALLSIGN: IK0AAA", *lines, "END-OF-LOG:"]))


def test_a_vhf_log():
    log = only_log(CABRILLO)
    assert (log.format, log.call, log.band, log.locator, log.problems) == (
        "cabrillo",
        "IK0AAA",
        "2m",
        "JN61FV",
        (),
    )
    qso = log.qsos[0]
    assert (qso.line, qso.time, qso.mode) == (3, datetime(2026, 9, 5, 14, 2, tzinfo=UTC), "SSB")
    assert (qso.sent_report, qso.sent_serial, qso.extra["OPERATOR"]) == ("59", "001", "IK0AAA")


@pytest.mark.parametrize(
    ("exchanges", "expected"),
    [
        ("IK0AAA 59 001 JN61FV IK2BBB 57 004 JN45AA", ("57", "004", "JN45AA")),
        ("IK0AAA 59 001 IK2BBB 57 004 jn45aa", ("57", "004", "JN45AA")),
        ("IK0AAA 59 001 JN61FV RM IK2BBB 57", ("57", "", "")),
        ("IK0AAA 59001 JN61FV IK2BBB 57004 JN45AA", ("57", "004", "JN45AA")),
        ("IK0AAA 59 RM IK2BBB 57 MI 1", ("57", "", "")),
        ("IK0AAA JN61 IK2BBB JN45", ("", "", "JN45")),
        ("IK0AAA 001 IK2BBB 123", ("", "123", "")),
        ("IK0AAA 59 P01 IK2BBB 57 R01", ("57", "", "")),
        ("IK0AAA\tIK2BBB", ("", "", "")),
        ("IK2BBB 57 004", ("57", "004", "")),
        ("IK2BBB 57 004 JN45AA", ("57", "004", "JN45AA")),
    ],
)
def test_uneven_and_absent_exchanges(exchanges, expected):
    (qso,) = log_with(f"QSO: 144 PH 2026-09-05 1402 {exchanges}").qsos
    assert (qso.call, qso.report, qso.serial, qso.locator) == ("IK2BBB", *expected)


def test_a_special_call_that_looks_like_a_locator():
    assert calls(log_with("QSO: 7050 PH 2026-09-05 1402 IK0AAA 59 001 II90AR 59 004")) == ["II90AR"]


@pytest.mark.parametrize(
    ("written", "band"),
    [
        ("3500", "80m"),
        ("50", "6m"),
        ("432", "70cm"),
        ("144300", "2m"),
        ("1.2G", "23cm"),
        ("10g", "3cm"),
        ("LIGHT", None),
    ],
)
def test_band_designators(written, band):
    assert log_with(f"QSO: {written} CW 2026-09-05 1402 IK0AAA IK2BBB").band == band


def test_repeated_tags_are_joined():
    log = only_log(CABRILLO.replace("CALLSIGN", "OPERATORS: IK0AAA\noperators: IK0BBB\nCALLSIGN"))
    assert (log.field("operators"), log.header["operators"].line) == ("IK0AAA IK0BBB", 2)


def test_an_x_qso_is_reported_and_not_counted():
    log = only_log(CABRILLO.replace("QSO: 144 CW", "X-QSO: 144 CW"))
    assert (calls(log), problems(log)) == (["IK2BBB", "9A1DDD"], [("x-qso", 4)])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("IW0CCC ", ""),
        ("QSO: 144 CW", "QS0: 144 CW"),
        ("QSO: 144 CW", "144 CW"),
        ("QSO: 144 CW", "OSO: 144 CW"),
    ],
)
def test_a_line_that_is_no_qso_is_reported(old, new):
    log = only_log(CABRILLO.replace(old, new))
    assert (calls(log), problems(log)) == (["IK2BBB", "9A1DDD"], [("damaged-line", 4)])


@pytest.mark.parametrize("new", ["2026-13-05 1410", "2026-09-05 14xx"])
def test_a_bad_date_or_time_leaves_a_qso(new):
    qso = only_log(CABRILLO.replace("2026-09-05 1410", new)).qsos[1]
    assert (qso.call, qso.time, qso.serial) == ("IW0CCC", None, "011")


def test_a_line_wrapped_by_a_mail_program():
    log = only_log(CABRILLO.replace(" 011 JN62AB", "\n011 JN62AB"))
    assert (log.qsos[1].locator, log.qsos[2].line, log.problems) == ("JN62AB", 6, ())


def test_without_a_header_the_sending_call_is_the_own_call():
    log = only_log("\n".join(CABRILLO.splitlines()[2:5]))
    assert (log.call, calls(log), log.problems) == ("IK0AAA", CALLS, ())


def test_a_missing_end_and_a_qso_after_the_end_are_reported():
    assert problems(only_log(CABRILLO.removesuffix("END-OF-LOG:\n"))) == [("no-end-of-log", 5)]
    assert problems(only_log(CABRILLO + CABRILLO.splitlines()[2])) == [("after-the-end", 7)]


def test_a_damaged_file_is_never_an_empty_log():
    assert refusal("START-OF-LOG: 3.0\nCALLSIGN: IK0AAA\n").code == "cut-short"
    assert refusal("START-OF-LOG: 3.0\nQSO: 144\nEND-OF-LOG:").code == "no-readable-qso"
    assert refusal(CABRILLO.replace("QSO:", "OSO:")).code == "no-readable-qso"
    assert log_with().qsos == ()


@pytest.mark.parametrize("first", [CABRILLO, CABRILLO.rstrip()])
def test_two_files_joined(first):
    assert [(calls(log), log.problems) for log in read_logs((first + CABRILLO).encode())] == [(CALLS, ())] * 2
