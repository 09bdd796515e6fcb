"""The mistakes that entrants make. Each sets the verdict that §13 gives it."""

from collections import Counter
from collections.abc import Callable
from itertools import cycle

from robot.demo.simulator.air import RTTY, Air, Logbook, Record
from robot.demo.simulator.stations import other_last_letter
from rules.radio import call
from rules.trofei.points import QsoVerdict

_FAULTY_LOG_QSOS = 6
_MARGIN_MINUTES = 90


class Planter:
    """Each public method spoils a QSO, given one side's record, or returns False if that QSO will not do."""

    def __init__(self, air: Air, taken: set[str]) -> None:
        self.air = air
        self.random = air.random
        self.taken = taken

    def wrong_call(self, record: Record) -> bool:
        record.call = other_last_letter(call.base(record.call), self.random, self.taken)
        return _costs(record, QsoVerdict.WRONG_CALL)

    def wrong_locator(self, record: Record) -> bool:
        record.locator = _next_door(record.locator)
        return _costs(record, QsoVerdict.WRONG_LOCATOR)

    def wrong_serial(self, record: Record) -> bool:
        record.serial_slip = self.random.choice((1, 2, 10, 100))
        return _costs(record, QsoVerdict.WRONG_SERIAL)

    def wrong_report(self, record: Record) -> bool:
        record.report = "53" + record.report[2:]
        return _costs(record, QsoVerdict.WRONG_REPORT)

    def ten_minutes(self, record: Record) -> bool:
        record.minutes_late = self.random.choice((-10, 10))
        return True

    def eleven_minutes(self, record: Record) -> bool:
        record.minutes_late = self.random.choice((-11, 11))
        return _costs(record, QsoVerdict.WRONG_TIME) and _costs(record.other, QsoVerdict.WRONG_TIME)

    def not_logged(self, record: Record) -> bool:
        record.written = False
        return _costs(record.other, QsoVerdict.NOT_IN_LOG)

    def both_sides_wrong(self, record: Record) -> bool:
        return self.wrong_locator(record) and self.wrong_serial(record.other)

    def wrong_call_and_wrong_serial(self, record: Record) -> bool:
        return self.wrong_call(record) and self.wrong_serial(record.other)

    def both_calls_wrong(self, record: Record) -> bool:
        return self.wrong_call(record) and self.wrong_call(record.other)

    def dupe_in_one_log(self, record: Record) -> bool:
        repeat = self._again(record, self.random.randint(1, _MARGIN_MINUTES))
        repeat.other.written = False
        return _costs(repeat, QsoVerdict.DUPE)

    def dupe_marked_by_one(self, record: Record) -> bool:
        repeat = self._again(record, self.random.randint(1, _MARGIN_MINUTES))
        repeat.marked_dupe = True
        return _costs(repeat, QsoVerdict.DUPE) and _costs(repeat.other, QsoVerdict.DUPE)

    def failed_first_try(self, record: Record) -> bool:
        """Adds an earlier attempt that the partner did not log.

        The repeat is no dupe, because the first QSO did not score.
        """
        attempt = self._again(record, -self.random.randint(1, _MARGIN_MINUTES))
        attempt.other.written = False
        return _costs(attempt, QsoVerdict.NOT_IN_LOG)

    def short_locator(self, record: Record) -> bool:
        record.locator = record.locator[:4]
        return _costs(record, QsoVerdict.INCOMPLETE)

    def digital_mode(self, record: Record) -> bool:
        record.mode = RTTY
        return _costs(record, QsoVerdict.BAD_MODE)

    def after_the_end(self, record: Record) -> bool:
        record.minute = record.other.minute = self.air.minutes
        return _costs(record, QsoVerdict.OUT_OF_PERIOD) and _costs(record.other, QsoVerdict.OUT_OF_PERIOD)

    def italian_portable(self, record: Record) -> bool:
        if not call.is_italian(record.call):
            return False
        record.call += "/P"
        return _costs(record, QsoVerdict.ITALIAN_PORTABLE)

    def other_suffix(self, record: Record) -> bool:
        record.call = call.base(record.call) if "/" in record.call else f"{record.call}/5"
        return True

    def similar_calls_in_one_minute(self, record: Record) -> bool:
        """Has two neighbours worked in one minute, and one logged with a call as near to either."""
        twin = self._twin_of_partner(record)
        if twin:
            self.air.contact(record.logbook, twin, record.minute)
        return bool(twin) and self.wrong_call(record)

    def taken_for_a_neighbour(self, record: Record) -> bool:
        """Logs the call of another entrant in the same locator."""
        twin = self._twin_of_partner(record)
        if twin:
            record.call = twin.station.call
            record.logbook.worked.add(twin.station)
        return bool(twin) and _costs(record, QsoVerdict.WRONG_CALL)

    def _twin_of_partner(self, record: Record) -> Logbook | None:
        twin = record.other.logbook.station.twin
        if twin is None or twin is record.logbook.station or twin in record.logbook.worked:
            return None
        return next((book for book in self.air.entrants if book.station is twin and _is_plain(book)), None)

    def _again(self, record: Record, minutes_later: int) -> Record:
        return self.air.contact(record.logbook, record.other.logbook, record.minute + minutes_later)


KINDS: tuple[Callable[[Planter, Record], bool], ...] = (
    Planter.similar_calls_in_one_minute,
    Planter.taken_for_a_neighbour,
    Planter.wrong_call,
    Planter.wrong_locator,
    Planter.wrong_serial,
    Planter.wrong_report,
    Planter.not_logged,
    Planter.ten_minutes,
    Planter.eleven_minutes,
    Planter.dupe_in_one_log,
    Planter.both_sides_wrong,
    Planter.wrong_call_and_wrong_serial,
    Planter.both_calls_wrong,
    Planter.dupe_marked_by_one,
    Planter.failed_first_try,
    Planter.short_locator,
    Planter.digital_mode,
    Planter.after_the_end,
    Planter.italian_portable,
    Planter.other_suffix,
)
_RARE_KINDS = 2
_COMMON = (Planter.wrong_call, Planter.wrong_locator, Planter.wrong_serial, Planter.not_logged)
FAULTS = ("local-time", "day-off", "swapped-serials", "wrong-own-locator")


def plant(air: Air, taken: set[str], rate: float, *, faulty_logs: bool) -> None:
    """Plants mistakes in the logs.

    At most a third of a sound log's checkable QSOs go wrong, so that none turns faulty by chance.
    """
    room = Counter({logbook: len(_checkable(logbook)) // 3 for logbook in air.entrants})
    if faulty_logs:
        _plant_faults(air, room)
    records = [record for logbook in air.entrants for record in _checkable(logbook)]
    air.random.shuffle(records)
    wanted = max(round(rate * len(records) / 2), len(KINDS)) if rate else 0
    planter = Planter(air, taken)

    def spoil(record: Record, kind: Callable[[Planter, Record], bool]) -> bool:
        sides = (record.logbook, record.other.logbook)
        mid_contest = _MARGIN_MINUTES <= record.minute < air.minutes - _MARGIN_MINUTES
        fit = mid_contest and not record.mistake and all(room[side] > 0 and _is_plain(side) for side in sides)
        if not (fit and kind(planter, record)):
            return False
        record.mistake = record.other.mistake = kind.__name__.replace("_", "-")
        room.subtract(sides)
        return True

    if wanted:
        for kind in KINDS[:_RARE_KINDS]:
            any(spoil(record, kind) for record in records)
    untried = iter(records)
    for _, kind in zip(range(wanted), cycle((*KINDS[_RARE_KINDS:], *_COMMON * 5))):
        any(spoil(record, kind) for record in untried)


def _plant_faults(air: Air, room: Counter[Logbook]) -> None:
    """Picks small logs, whose partners can each bear one more QSO that contradicts them."""
    candidates = iter(sorted(air.entrants, key=lambda logbook: len(logbook.records)))
    twins = {
        station for book in air.entrants if book.station.twin for station in (book.station, book.station.twin)
    }
    for fault in FAULTS:
        for logbook in candidates:
            partners = [record.other.logbook for record in _checkable(logbook)]
            bearable = len(partners) >= _FAULTY_LOG_QSOS and all(room[partner] > 0 for partner in partners)
            if bearable and _is_plain(logbook) and logbook.station not in twins:
                room.subtract(partners)
                logbook.fault = fault
                logbook.minutes_ahead = {"local-time": 120, "day-off": -24 * 60}.get(fault, 0)
                logbook.swapped_serials = fault == "swapped-serials"
                if fault == "wrong-own-locator":
                    logbook.locator = _next_door(logbook.locator)
                break


def undo_invisible_swap(air: Air) -> None:
    """Takes back a swap of the serial columns that too few QSOs would show.

    In a tiny contest both sides often have the same serial, and then swapped columns hardly show.
    """
    for logbook in air.entrants:
        if logbook.swapped_serials:
            shows = [record.sent_serial != record.serial for record in _checkable(logbook)]
            if 2 * sum(shows) <= len(shows):
                logbook.swapped_serials, logbook.fault = False, None


def _checkable(logbook: Logbook) -> list[Record]:
    return [record for record in logbook.records if record.other.logbook.station.sends_log]


def _is_plain(logbook: Logbook) -> bool:
    return logbook.fault is None and logbook.stint is None


def _costs(record: Record, verdict: QsoVerdict) -> bool:
    record.verdict = verdict
    return True


def _next_door(locator: str) -> str:
    return locator[:5] + ("B" if locator[5] == "A" else chr(ord(locator[5]) - 1))
