from datetime import UTC, datetime

import pytest

from robot.readers.logs import read_logs
from tests.support.log_texts import ADIF, CALLS, calls, only_log, problems, refusal


def tags(**values):
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in values.items())


def record(**values):
    return tags(**{"CALL": "IK2BBB", "QSO_DATE": "20260905", **values}) + "<EOR>\n"


def qso_with(**values):
    return only_log(record(**values)).qsos[0]


def test_a_clean_log():
    log = only_log(ADIF)
    assert (log.format, log.band, log.field("adif_ver"), log.problems) == ("adif", "2m", "3.1.4", ())
    assert [(qso.line, qso.call) for qso in log.qsos] == list(zip([3, 4, 5], CALLS, strict=True))
    assert log.qsos[0].text == ADIF.splitlines()[2]
    assert log.qsos[0].time == datetime(2026, 9, 5, 14, 2, tzinfo=UTC)


def test_a_record_over_many_lines_has_the_number_of_its_first():
    assert [qso.line for qso in only_log(ADIF.replace(" <", "\r\n<")).qsos] == [4, 10, 16]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize("gap", ["", " ", " // a note\r\n"])
@pytest.mark.parametrize("value", ["Nicolò", "è già lì", "a\r\nb"])
@pytest.mark.parametrize("in_bytes", [False, True])
def test_lengths_in_bytes_or_characters(encoding, gap, value, in_bytes):
    length = len(value.encode()) if in_bytes else len(value)
    (log,) = read_logs(f"<NOTES:{length}>{value}{gap}<CALL:6>IK2BBB<EOR>".encode(encoding))
    assert (calls(log), log.qsos[0].extra, log.problems) == (
        ["IK2BBB"],
        {"NOTES": value.replace("\r", "")},
        (),
    )


@pytest.mark.parametrize("comment", ["pwr <5W", "a <b>c</b>", "see <EOR> and <BAND:2>6m", "<3 è"])
def test_brackets_in_a_value(comment):
    qso = qso_with(COMMENT=comment, BAND="2m")
    assert (qso.extra["COMMENT"], qso.band) == (comment, "2m")


@pytest.mark.parametrize("tag", ["<CALL:4>", "<CALL:9>", "<CALL:27>", "<CALL:9999>"])
def test_a_wrong_length_is_mended_and_reported(tag):
    log = only_log(ADIF.replace("<CALL:6>IW0", f"{tag}IW0"))
    assert (calls(log), problems(log)) == (CALLS, [("wrong-length", 4)])
    assert all(qso.time for qso in log.qsos)


@pytest.mark.parametrize(
    ("frequency", "band"),
    [
        ("7.050", "40m"),
        ("7,050", "40m"),
        ("7050", "40m"),
        ("3500", "80m"),
        ("10120,5", "30m"),
        ("10", "30m"),
        ("144", "2m"),
        ("144300", "2m"),
        ("144.300.000", "2m"),
        ("432200", "70cm"),
        ("14074000", "20m"),
        ("1296.2", "23cm"),
        ("10368.1", "3cm"),
        ("99", None),
    ],
)
def test_frequency_without_band(frequency, band):
    assert qso_with(FREQ=frequency).band == band


def test_band_wins_over_frequency_and_several_bands_leave_the_log_without_one():
    log = only_log(record(BAND="40M", FREQ="14.2") + record(BAND="20"))
    assert ([qso.band for qso in log.qsos], log.band) == (["40m", "20m"], None)


def test_time_off_only():
    assert qso_with(TIME_OFF="235930").time == datetime(2026, 9, 5, 23, 59, 30, tzinfo=UTC)
    assert qso_with(TIME_OFF="0001", QSO_DATE_OFF="20260906").time == datetime(2026, 9, 6, 0, 1, tzinfo=UTC)


def test_a_date_without_a_time_is_kept():
    qso = qso_with()
    assert (qso.time, qso.extra) == (None, {"QSO_DATE": "20260905"})


@pytest.mark.parametrize(
    ("written", "submode", "mode"),
    [
        ("usb", "", "SSB"),
        ("SSB", "LSB", "SSB"),
        ("MFSK", "FT4", "FT4"),
        ("CW", "PCW", "CW"),
        ("", "USB", "SSB"),
    ],
)
def test_modes(written, submode, mode):
    assert qso_with(MODE=written, SUBMODE=submode).mode == mode


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"RST_RCVD": "57", "SRX": "4", "GRIDSQUARE": "jn45aa12"}, ("57", "4", "JN45AA")),
        ({"SRX_STRING": "57 004 JN45AA"}, ("57", "004", "JN45AA")),
        ({"RST_RCVD": "57", "SRX_STRING": "59"}, ("57", "59", "")),
        ({"RST_RCVD": "57", "SRX_STRING": "P01"}, ("57", "", "")),
        ({"RST_RCVD": "599", "SRX": "-13"}, ("599", "", "")),
    ],
)
def test_the_exchange(values, expected):
    qso = qso_with(**values)
    assert (qso.report, qso.serial, qso.locator) == expected


def test_further_fields_go_in_extra():
    log = only_log(
        record(time_on="1402", prop_mode="SAT", Sig_Info="P01", my_gridsquare="jn61fv33", STX_STRING="007")
    )
    assert log.qsos[0].extra == {
        "PROP_MODE": "SAT",
        "SIG_INFO": "P01",
        "MY_GRIDSQUARE": "jn61fv33",
        "STX_STRING": "007",
    }
    assert (log.locator, log.qsos[0].sent_serial) == ("JN61FV", "007")


@pytest.mark.parametrize(
    ("text", "call"),
    [
        (record(STATION_CALLSIGN="iiØari", OPERATOR="IK0AAA"), "II0ARI"),
        (tags(STATION_CALLSIGN="II0ARI") + "<EOH>" + record(), "II0ARI"),
        (record(OPERATOR="IK0AAA"), "IK0AAA"),
        (record(OPERATOR="Mario", OWNER_CALLSIGN="IK0AAA"), "IK0AAA"),
        (record(OPERATOR="IK0AAA") + record(OPERATOR="IK0BBB"), "IQ0ZZ"),
    ],
)
def test_the_own_call(text, call):
    assert only_log(text, "IQ0ZZ.adi").call == call


def test_a_record_without_a_call_is_reported():
    log = only_log(ADIF.replace("<CALL:6>IW0", "<CALL6>IW0"))
    assert (calls(log), problems(log)) == (["IK2BBB", "9A1DDD"], [("damaged-line", 4)])


@pytest.mark.parametrize(("old", "line"), [("CW <EOR>", 4), ("0702 <BAND:2>2m <MODE:3>SSB <EOR>", 5)])
def test_a_missing_eor_loses_no_qso(old, line):
    log = only_log(ADIF.replace(old, old.removesuffix("<EOR>")))
    assert (calls(log), problems(log)) == (CALLS, [("unfinished-record", line)])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("<ADIF_VER:5>3.1.4 <PROGRAMID:3>ab", "cut-short"),
        ("<ADIF_VER:5>3.1.4 <EOH>\n", "cut-short"),
        ("<ADIF_VER:5>3.1.4 <EOH>\n<CAL", "cut-short"),
        (ADIF.replace("<CALL", "<C?LL"), "no-readable-qso"),
    ],
)
def test_a_damaged_file_is_never_an_empty_log(text, code):
    assert refusal(text).code == code


def test_two_files_joined():
    assert [[qso.line for qso in log.qsos] for log in read_logs((ADIF * 2).encode())] == [
        [3, 4, 5],
        [8, 9, 10],
    ]
