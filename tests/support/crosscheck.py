"""Small logs for tests of the cross-check, in the contest of 5 and 6 September 2026."""

from datetime import timedelta

from msgspec.structs import replace

from robot.rulebooks import books
from rules.radio import call as calls
from rules.radio.log import Log, Qso
from rules.trofei.crosscheck import Entrant, crosscheck

CONTEST = books.trofei().contest("2026-09")
A, B, C, D, E, F = "IK2AAA", "IZ4BBB", "IW3CCC", "IU5DDD", "I1EEE", "IK0FFF"
LOCATORS = {A: "JN45AA", B: "JN46AG", C: "JN55LK", D: "JN53PS", E: "JN35UB", F: "JN61GV"}


def locator_of(call):
    return LOCATORS.get(calls.base(call), "JN76GB")


def qso(minute, call, sent, received, **changes):
    """A QSO so many minutes after the start, with the partner's true locator and reports of 59."""
    time = None if minute is None else CONTEST.start + timedelta(minutes=minute)
    made = Qso(0, "", time, call, "2m", "SSB", "59", str(sent), "59", str(received), locator_of(call))
    made = replace(made, **changes)
    return replace(made, text=f"{minute};{made.call};{made.sent_serial};{made.serial};{made.locator}")


def log(call, *qsos, locator=None, band="2m", **treatment):
    """An entrant whose QSOs are on lines 1, 2, 3..."""
    lines = tuple(replace(each, line=number) for number, each in enumerate(qsos, 1))
    own = locator_of(call) if locator is None else locator
    return Entrant(Log("edi", call, band, own, {}, lines), **treatment)


def checked(*entrants, contest=CONTEST):
    """By call. The logs in the opposite order must give the same."""
    result = crosscheck(entrants, contest)
    assert crosscheck(reversed(entrants), contest) == result
    return {each.log.call: each for each in result}


def verdicts(*entrants, contest=CONTEST):
    """For each entrant, its verdicts in one string."""
    result = checked(*entrants, contest=contest)
    return [" ".join(each.verdict for each in result[entrant.log.call].qsos) for entrant in entrants]
