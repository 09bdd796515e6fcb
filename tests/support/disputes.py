"""IK2ABC's true log of September 2026, a made-up one, and the two partners who can tell them apart."""

from tests.support.adjudication import address, log_of, record
from tests.support.edi import may

STRANGER = "stranger@example.org"
PARTNERS = (("DL1AAA", "JO42LT", "1400"), ("DL2BBB", "JO40XL", "1410"))
TRUE_SCORE = 396 + 608


def true_log(call="IK2ABC", **header):
    records = (record(time, other, n, 7, there) for n, (other, there, time) in enumerate(PARTNERS, 1))
    return log_of(call, "JO65FR", *records, **header)


def made_up(call="IK2ABC", **header):
    """It is longer, and guesses one partner right."""
    worked = (("DL1AAA", "JO42LT"), ("OY1CCC", "IP62OA"), ("OY2DDD", "IP62OA"))
    records = (record(f"180{n}", other, n, 44, there) for n, (other, there) in enumerate(worked, 1))
    return log_of(call, "JO65FR", *records, **{"RHBBS": STRANGER, **header})


def send(office, sender, data, **parts):
    return office.send(sender, files={"log.edi": data}, **parts)


def partners_enter(office, call="IK2ABC"):
    for n, (other, there, time) in enumerate(PARTNERS, 1):
        send(office, address(other), log_of(other, there, record(time, call, 7, n, "JO65FR")))


def entered_in_may(office, call="IK2ABC", *more):
    """Publishes May with the station's log, and with `more`: pairs of a sender and a log."""
    office.at("2026-05-04T10:00:00Z")
    for sender, data in ((address(call), may(PCall=call, RCall=call, RHBBS=address(call))), *more):
        send(office, sender, data)
    office.at("2026-05-20T10:00:00Z").run("publish", "2026-05")
    office.tick()
    office.at("2026-09-07T10:00:00Z").tick()
