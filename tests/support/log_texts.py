"""Small logs with made-up details, and ways to read them back."""

import pytest

from robot.readers.errors import Unreadable
from robot.readers.logs import read_logs

EDI_HEADER = """\
[REG1TEST;1]
TName=Trofeo Città di Forlì
TDate=20260905;20260906
PCall=IK0AAA
PWWLo=JN61FV
PSect=01
PBand=144 MHz
SPowe=100
[Remarks]
"""
EDI_RECORDS = (
    "260905;1402;IK2BBB;1;59;001;57;004;;JN45AA;480;;N;;",
    "260905;1410;IW0CCC;2;599;002;579;011;;JN62AB;35;;N;;",
    "260906;0702;9A1DDD;1;59;003;55;104;;JN75XV;500;;;;",
)
CALLS = ["IK2BBB", "IW0CCC", "9A1DDD"]
ADIF = """\
An export
<ADIF_VER:5>3.1.4 <EOH>
<CALL:6>IK2BBB <QSO_DATE:8>20260905 <TIME_ON:4>1402 <BAND:2>2m <MODE:3>SSB <EOR>
<CALL:6>IW0CCC <QSO_DATE:8>20260905 <TIME_ON:4>1410 <BAND:2>2m <MODE:2>CW <EOR>
<CALL:6>9A1DDD <QSO_DATE:8>20260906 <TIME_ON:4>0702 <BAND:2>2m <MODE:3>SSB <EOR>
"""
CABRILLO = """\
START-OF-LOG: 3.0
CALLSIGN: IK0AAA
QSO: 144 PH 2026-09-05 1402 IK0AAA 59 001 JN61FV IK2BBB 57 004 JN45AA
QSO: 144 CW 2026-09-05 1410 IK0AAA 599 002 JN61FV IW0CCC 579 011 JN62AB
QSO: 144 PH 2026-09-06 0702 IK0AAA 59 003 JN61FV 9A1DDD 55 104 JN75XV
END-OF-LOG:
"""


def edi_text(*records, declared=None, end="[END;test]\n"):
    """The first record is on line 11."""
    count = len(records) if declared is None else declared
    return f"{EDI_HEADER}[QSORecords;{count}]\n" + "".join(f"{record}\n" for record in records) + end


EDI = edi_text(*EDI_RECORDS)


def only_log(text, *hints):
    (log,) = read_logs(text.encode(), hints)
    return log


def calls(log):
    return [qso.call for qso in log.qsos]


def problems(log):
    return [(problem.code, problem.line) for problem in log.problems]


def refusal(text):
    with pytest.raises(Unreadable) as caught:
        read_logs(text.encode())
    return caught.value.finding
