"""What really happened on one band: who worked whom, and when."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import accumulate
from math import exp
from random import Random

from robot.demo.simulator.stations import Station, Town
from rules.radio import locator
from rules.trofei.calendar import Contest
from rules.trofei.points import QsoVerdict

SSB, CW, RTTY = "1", "2", "7"
_RANGE_KM = 220
_SIX_HOUR_STINT = 400  # minutes: a little too long, so that some QSOs fall outside the window
_NIGHT = range(9 * 60, 15 * 60)


@dataclass(slots=True, eq=False)
class Record:
    """One side of a QSO, as that station writes it down."""

    logbook: "Logbook"
    minute: int
    """Since the start, by a true clock."""
    mode: str
    sent_report: str
    call: str
    locator: str
    report: str
    other: "Record" = field(init=False)
    sent_serial: int = 0
    serial_slip: int = 0
    minutes_late: int = 0
    marked_dupe: bool = False
    written: bool = True
    mistake: str | None = None
    """The kind of mistake that was planted in this QSO, on either side."""
    verdict: QsoVerdict | None = None
    """What the mistake costs this side."""

    @property
    def serial(self) -> int:
        return self.other.sent_serial + self.serial_slip

    @property
    def logged_minute(self) -> int:
        return self.minute + self.minutes_late + self.logbook.minutes_ahead


@dataclass(eq=False)
class Logbook:
    station: Station
    band: str
    locator: str
    """As the header gives it."""
    stint: range | None
    """When a six-hour station is on the air."""
    records: list[Record] = field(default_factory=list)
    worked: set[Station] = field(default_factory=set)
    fault: str | None = None
    minutes_ahead: int = 0
    swapped_serials: bool = False

    @property
    def written(self) -> list[Record]:
        return [record for record in self.records if record.written]


class Air:
    def __init__(self, contest: Contest, band: str, stations: Sequence[Station], random: Random) -> None:
        self.random = random
        self.minutes = (contest.end - contest.start) // timedelta(minutes=1)
        self._modes = (CW,) if contest.modes == ("CW",) else (SSB, SSB, SSB, SSB, CW)
        six_hours = any(category.six_hours for category in contest.book.categories_on(band))
        self.logbooks = [
            Logbook(
                station, band, station.locator, self._stint() if six_hours and station.six_hours else None
            )
            for station in stations
        ]
        self.entrants = [logbook for logbook in self.logbooks if logbook.station.sends_log]

    def play(self, qsos: int) -> None:
        """Makes QSOs until the entrants have logged so many, or can find nobody new."""
        if not self.entrants:
            return
        activity = list(accumulate(logbook.station.activity for logbook in self.entrants))
        heard = {town: self._heard_from(town) for town in {book.station.town for book in self.entrants}}
        logged = 0
        for turn in range(20 * qsos):
            if logged >= qsos:
                break
            if turn < 3 * len(self.entrants):
                one = self.entrants[turn % len(self.entrants)]
            else:
                [one] = self.random.choices(self.entrants, cum_weights=activity)
            [other] = self.random.choices(self.logbooks, cum_weights=heard[one.station.town])
            minute = self._minute(one, other)
            if minute is not None and other is not one and other.station not in one.worked:
                self.contact(one, other, minute)
                logged += 1 + other.station.sends_log

    def contact(self, one: Logbook, other: Logbook, minute: int) -> Record:
        """Makes a QSO that both sides log correctly, and returns the first station's record."""
        mode = self.random.choice(self._modes)
        tone = "9" if mode == CW else ""
        sent, received = (r + tone for r in self.random.choices(("59", "59", "59", "57", "55", "52"), k=2))
        ours = Record(one, minute, mode, sent, other.station.call, other.station.locator, received)
        theirs = Record(other, minute, mode, received, one.station.call, one.station.locator, sent)
        ours.other, theirs.other = theirs, ours
        for record in (ours, theirs):
            record.logbook.records.append(record)
            record.logbook.worked.add(record.other.logbook.station)
        return ours

    def number_the_qsos(self) -> None:
        for logbook in self.logbooks:
            logbook.records.sort(key=lambda record: record.minute)
            for serial, record in enumerate(logbook.records, 1):
                record.sent_serial = serial

    def _heard_from(self, town: Town) -> list[float]:
        """Sums up the chances of working each station: the near and the active come first."""
        return list(
            accumulate(
                book.station.activity * exp(-locator.distance(town.locator, book.locator) / _RANGE_KM)
                for book in self.logbooks
            )
        )

    def _stint(self) -> range:
        start = self.random.choice((0, 0, 60, self.minutes - _SIX_HOUR_STINT))
        return range(start, start + _SIX_HOUR_STINT)

    def _minute(self, one: Logbook, other: Logbook) -> int | None:
        """Draws a time at which both are on the air, if it finds one. Few are at night."""
        minute = self.random.choice(one.stint or other.stint or range(self.minutes))
        asleep = minute in _NIGHT and self.random.random() < 0.9
        return None if asleep or (other.stint and minute not in other.stint) else minute
