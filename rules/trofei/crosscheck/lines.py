"""The cross-check's working copy of each log, and the ways in which two lines can disagree."""

from datetime import datetime
from functools import lru_cache

from msgspec import Struct

from rules.radio import call, locator
from rules.radio.log import Qso
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.model import Entrant, Fault, Field
from rules.trofei.points import QsoVerdict, in_time_order, own_faults


class Line(Struct, eq=False):
    """One station's record of a QSO."""

    station: "Station"
    position: int
    qso: Qso
    worked: str
    """The base of the call that was logged."""
    minute: int | None
    sent: str
    received: str
    fault: QsoVerdict | None
    partner: "Line | None" = None
    flawless: bool = False
    """It and its partner agree to the letter, so the later steps need not look at them."""
    points: int = 0


class Station:
    """One station on one band. Its lines are in order of time."""

    __slots__ = ("band", "call", "entrant", "faults", "lines", "locator", "signed")

    def __init__(self, entrant: Entrant, contest: Contest) -> None:
        log = entrant.log
        if log.band is None:
            raise ValueError(f"the log of {log.call} names no band")
        self.entrant = entrant
        self.band = log.band
        self.signed = log.call
        self.call = call.base(log.call)
        self.locator = log.locator if locator.is_valid(log.locator) else ""
        self.faults: dict[Field, Fault] = {}
        faults = own_faults(log, contest, six_hours=entrant.six_hours)
        self.lines: list[Line] = []
        for at in in_time_order(log):
            qso = log.qsos[at]
            worked = call.base(qso.call) if "/" in qso.call else qso.call
            sent, received = _number(qso.sent_serial), _number(qso.serial)
            self.lines.append(Line(self, at, qso, worked, _minute(qso.time), sent, received, faults[at]))

    def unpair(self) -> None:
        """Forgets what a pairing has found."""
        self.faults = {}
        for line in self.lines:
            line.partner, line.flawless = None, False


@lru_cache(maxsize=1 << 14)
def _minute(time: datetime | None) -> int | None:
    return int(time.timestamp() // 60) if time else None


@lru_cache(maxsize=1 << 14)
def _number(serial: str) -> str:
    """`007` is `7`. Serials start from 001 (§6), so `000` is a logger's way of leaving one out."""
    return serial.lstrip("0")


def agree_to_the_letter(one: Line, other: Line) -> bool:
    """In all that was exchanged. Two lines that do not may still confirm each other."""
    ours, theirs = one.qso, other.qso
    return (
        one.received == other.sent != ""
        and other.received == one.sent != ""
        and ours.locator == other.station.locator
        and theirs.locator == one.station.locator
        and ours.report == theirs.sent_report
        and theirs.report == ours.sent_report
        and ours.call == other.station.signed
        and theirs.call == one.station.signed
    )


def minutes_apart(one: Line, other: Line) -> int:
    """0 when a line has no time: a field left empty is not judged."""
    return 0 if one.minute is None or other.minute is None else abs(one.minute - other.minute)


def copied_serial(line: Line, sender: Line) -> bool:
    return line.received == sender.sent != ""


def serials_agreeing(one: Line, other: Line) -> int:
    return copied_serial(one, other) + copied_serial(other, one)


def miscopied_serial(line: Line, sender: Line) -> bool:
    return line.received != sender.sent != ""


def copied_locator(line: Line, sender: Line) -> bool:
    return line.qso.locator == sender.station.locator != ""


def miscopied_locator(line: Line, sender: Line) -> bool:
    return line.qso.locator != sender.station.locator != ""


def miscopied_report(line: Line, sender: Line) -> bool:
    """Only the digits that both reports have are compared: `59` fits `599` and `59S`."""
    received, sent = line.qso.report, sender.qso.sent_report
    return received != sent and any(
        one != other and one.isdigit() and other.isdigit() for one, other in zip(received, sent, strict=False)
    )
