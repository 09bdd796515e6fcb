"""A rival who worked ten foreign stations, 396 points each, and logs made up in their names."""

from tests.support.adjudication import address, log_of, record

RIVAL, FORGER = "IK2RIV", "IK2FRG"
HERE, THERE = "JO65FR", "JO42LT"
FOREIGN = [f"DL{n}{letter * 3}" for n, letter in enumerate("ABCDEFGHIJ")]


def rival():
    return log_of(RIVAL, HERE, *(record(f"14{n:02}", c, n, 50 + n, THERE) for n, c in enumerate(FOREIGN, 1)))


def with_nobody(n):
    return [record("1500", "OK1ZZZ", 1, n, HERE)]


def forged(records=with_nobody):
    """By file name. `records(n)` gives the QSOs of the log of the station that the rival worked nth."""
    return {f"{c}.edi": log_of(c, THERE, *records(n), PClub="") for n, c in enumerate(FOREIGN, 1)}


def enter(office, call, log):
    office.send(address(call), files={"log.edi": log})
