"""EDI logs for the contest of 5-6 September 2026, from IARU's example locator JO65FR."""

HEADER = {
    "TName": "IARU Region 1 VHF",
    "TDate": "20260905;20260906",
    "PCall": "IK2ABC",
    "PWWLo": "JO65FR",
    "PSect": "01",
    "PBand": "144 MHz",
    "PClub": "2001",
    "RCall": "IK2ABC",
    "RHBBS": "ik2abc@example.org",
    "MOpe1": "",
    "SPowe": "100",
    "SAnte": "Yagi 9 el",
    "CToSc": "",
}
FIRST_QSO_LINE = len(HEADER) + 4


def qso(call, locator="JO42LT", *, time="1400", day="260905", mode="1", report="59", serial="001", dupe=""):
    return f"{day};{time};{call};{mode};59;001;{report};{serial};;{locator};1;;;;{dupe}"


# 396, 608 and 1302 points in IARU's example.
QSOS = (qso("DL1AAA"), qso("DL2BBB", "JO40XL", time="1410"), qso("OY1CCC", "IP62OA", time="1420"))
SCORE = 396 + 608 + 1302


def line_of(key):
    return list(HEADER).index(key) + 2


def edi(qsos=QSOS, **header):
    """A header value of None leaves its line out."""
    fields = [f"{key}={value}" for key, value in (HEADER | header).items() if value is not None]
    return "\r\n".join(
        ["[REG1TEST;1]", *fields, "[Remarks]", f"[QSORecords;{len(qsos)}]", *qsos, ""]
    ).encode()


def may(qsos=QSOS, **header):
    """The same for 2-3 May 2026, which has every band."""
    moved = [record.replace("260905", "260502").replace("260906", "260503") for record in qsos]
    return edi(moved, **{"TDate": "20260502;20260503", **header})
