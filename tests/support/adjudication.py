"""Two logs of September 2026. In IARU's example, JO65FR to JO42LT is 396 points and to JO40XL 608."""

from tests.support.edi import FIRST_QSO_LINE, edi

FIRST = FIRST_QSO_LINE
AFTER_DEADLINE = "2026-09-15T00:00:00Z"
ITALIAN, GERMAN = "IK2ABC", "DL1AAA"


def record(time, call, sent, received, locator):
    return f"260905;{time};{call};1;59;{sent:03};59;{received:03};;{locator};1;;;;"


def address(call):
    return f"{call.lower()}@example.org"


def log_of(call, locator, *records, **header):
    return edi(records, **{"PCall": call, "RCall": call, "RHBBS": address(call), "PWWLo": locator, **header})


def italian(**header):
    """It miscopied the German's serial, and has a unique."""
    records = record("1400", GERMAN, 1, 8, "JO42LT"), record("1410", "DL2BBB", 2, 3, "JO40XL")
    return log_of(ITALIAN, "JO65FR", *records, **header)


def german(**header):
    return log_of(GERMAN, "JO42LT", record("1400", ITALIAN, 7, 1, "JO65FR"), **header)
