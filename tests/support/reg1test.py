"""Checks a file against REG1TEST, issue 1,1, of IARU Region 1. It uses nothing of the robot's."""

import re

BANDS = (
    *("50 MHz", "70 MHz", "144 MHz", "432 MHz", "1,3 GHz", "2,3 GHz", "3,4 GHz", "5,7 GHz"),
    *("10 GHz", "24 GHz", "47 GHz", "76 GHz", "120 GHz", "144 GHz", "248 GHz"),
)
_FREE, _CALL, _WWL = ".*", "[A-Z0-9/+-]{3,14}", "[A-Z0-9]{4}(?:[A-Z0-9]{2})?"
_CALLS, _NUMBER, _THREE = f"{_CALL}(?:;{_CALL})*", r"\d+", r"\d+;\d+;\d+"
_HEADER = {
    "TName": _FREE,
    "TDate": r"\d{8};\d{8}",
    "PCall": _CALL,
    "PWWLo": _WWL,
    "PExch": "[^a-z]{1,6}",
    **dict.fromkeys(("PAdr1", "PAdr2", "PSect"), _FREE),
    "PBand": "|".join(BANDS),
    "PClub": "[^a-z]+",
    "RName": _FREE,
    "RCall": _CALL,
    **dict.fromkeys(("RAdr1", "RAdr2", "RPoCo", "RCity", "RCoun", "RPhon", "RHBBS"), _FREE),
    "MOpe1": _CALLS,
    "MOpe2": _CALLS,
    **dict.fromkeys(("STXEq", "SPowe", "SRXEq", "SAnte", "SAntH"), _FREE),
    "CQSOs": r"\d+;\d+",
    "CQSOP": _NUMBER,
    "CWWLs": _THREE,
    "CWWLB": _NUMBER,
    "CExcs": _THREE,
    "CExcB": _NUMBER,
    "CDXCs": _THREE,
    "CDXCB": _NUMBER,
    "CToSc": _NUMBER,
    "CODXC": rf"{_CALL};{_WWL};\d+",
}
_RST, _SERIAL = "(?:[^;a-z]{2,3})?", r"(?:\d{3,4})?"
_RECORD = ";".join(
    (
        *(r"\d{6}", r"\d{4}", _CALL, r"\d?", _RST, _SERIAL, _RST, _SERIAL),
        *("[^;]{0,6}", f"(?:{_WWL})?", r"\d{1,6}", "N?", "N?", "N?", "D?"),
    )
)


def faults(text):
    """Lists the lines that break the standard."""
    *lines, rest = text.split("\r\n")
    found = [line for line in lines if not re.fullmatch("[ -\x7f]{0,75}", line)] + [rest] * bool(rest)
    forms = [r"\[REG1TEST;1\]", *(f"{key}=(?:{form})?" for key, form in _HEADER.items()), r"\[Remarks\]"]
    start = next(n for n, line in enumerate(lines) if line.startswith("[QSORecords"))
    count = len(lines) - start - 1
    forms += [_FREE] * (start - len(forms)) + [rf"\[QSORecords;{count}\]"] + [_RECORD] * count
    found += [line for form, line in zip(forms, lines, strict=False) if not re.fullmatch(form, line)]
    return found + ["lines are missing"] * (len(lines) < len(forms))
