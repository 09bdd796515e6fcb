import csv
import re

from robot.readers.logs import read_logs


def test_every_napoca_log(samples):
    with (samples / "edi/napoca-2016.csv").open() as table:
        expected = {
            row["file"]: [(row["call"], row["band"], int(row["qsos"]))] for row in csv.DictReader(table)
        }
    logs = {path.name: read_logs(path.read_bytes()) for path in (samples / "edi/napoca-2016").iterdir()}
    assert len(logs) == 130
    assert {name: [(log.call, log.band, len(log.qsos)) for log in logs[name]] for name in logs} == expected
    assert {problem.code for (log,) in logs.values() for problem in log.problems} == {"record-count"}
    assert all(qso.time and qso.serial for (log,) in logs.values() for qso in log.qsos)
    for name, line, call in (("LZ1VQ_2m.edi", 50, "LZ1XZ"), ("YR5W_2m.edi", 75, "Y07NK")):
        assert [qso.call for qso in logs[name][0].qsos if qso.line == line] == [call]


def test_every_adif_file_has_one_qso_per_eor(samples):
    paths = list((samples / "adif").iterdir())
    assert paths
    for path in paths:
        (log,) = read_logs(path.read_bytes())
        assert (len(log.qsos), log.problems) == (path.read_bytes().upper().count(b"<EOR>"), ()), path.name
        assert all(qso.time and qso.band for qso in log.qsos), path.name


def test_every_cabrillo_file_has_one_qso_per_qso_line(samples):
    paths = list((samples / "cabrillo").iterdir())
    assert paths
    for path in paths:
        (log,) = read_logs(path.read_bytes())
        assert len(log.qsos) == len(re.findall(rb"(?m)^QSO:", path.read_bytes())), path.name
        assert all(qso.time and qso.band and qso.extra["OPERATOR"] == log.call for qso in log.qsos), path.name


def test_no_bounce_is_taken_for_a_log(samples):
    paths = [path for path in (samples / "mail").rglob("*") if path.is_file()]
    assert paths
    assert [path.name for path in paths if read_logs(path.read_bytes())] == []
