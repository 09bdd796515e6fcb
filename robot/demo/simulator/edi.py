"""Writes a simulated logbook as an EDI file with the header that §11 asks for."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache

from robot.demo.simulator.air import Logbook, Record
from robot.demo.simulator.stations import Station
from rules.radio import band, locator
from rules.trofei.calendar import Contest
from rules.trofei.points import SCORING, QsoVerdict

_PBAND = {"23cm": "1,3 GHz", "13cm": "2,3 GHz", "6cm": "5,7 GHz"}


@dataclass(frozen=True)
class SimulatedLog:
    station: Station
    band: str
    category: str
    text: str
    verdicts: dict[int, QsoVerdict]
    """The right verdict on each QSO, by line number."""
    score: int
    """The right checked score."""
    mistakes: dict[int, str]
    """By line number, the kind of mistake planted in that QSO, on either side."""
    fault: str | None
    """What is wrong with the whole log: one of `mistakes.FAULTS`."""

    @property
    def file_name(self) -> str:
        return f"{self.category}-{self.station.call.replace('/', '_')}.edi"

    @property
    def data(self) -> bytes:
        return self.text.encode("cp1252", "replace")


def write(logbook: Logbook, contest: Contest, verdicts: list[QsoVerdict]) -> SimulatedLog:
    records = logbook.written
    points = [_claimed_points(record, contest) for record in records]
    category = _category(logbook, contest)
    head = _header(logbook, contest, category, points)
    body = [_line(record, contest.start, claimed) for record, claimed in zip(records, points, strict=True)]
    numbers = range(len(head) + 1, len(head) + 1 + len(records))
    return SimulatedLog(
        station=logbook.station,
        band=logbook.band,
        category=category,
        text="\r\n".join([*head, *body, "[END;ari-robot simulator]", ""]),
        verdicts=dict(zip(numbers, verdicts, strict=True)),
        score=sum(p for p, verdict in zip(points, verdicts, strict=True) if verdict in SCORING),
        mistakes={n: record.mistake for n, record in zip(numbers, records, strict=True) if record.mistake},
        fault=logbook.fault,
    )


def _claimed_points(record: Record, contest: Contest) -> int:
    if record.marked_dupe or not locator.is_valid(record.locator):
        return 0
    return locator.qrb(record.logbook.locator, record.locator, contest.book.points.km_per_degree)


def _category(logbook: Logbook, contest: Contest) -> str:
    """Picks the narrowest category that the station fits."""
    station = logbook.station
    operators = "multi" if len(station.operators) > 1 else "single"
    fitting = [
        category
        for category in contest.book.categories_on(logbook.band)
        if category.six_hours == bool(logbook.stint)
        and category.operators in (operators, "any")
        and station.watts <= (category.max_watts or station.watts)
        and not (category.single_system and " x " in station.antenna)
    ]
    return fitting[-1].code


def _header(logbook: Logbook, contest: Contest, category: str, points: list[int]) -> list[str]:
    station = logbook.station
    first, last = contest.days
    fields = {
        "TName": contest.name,
        "TDate": f"{first:%Y%m%d};{last:%Y%m%d}",
        "PCall": station.call,
        "PWWLo": logbook.locator,
        "PExch": "",
        "PAdr1": "Via dell'Esempio 1",
        "PSect": category,
        "PBand": _PBAND.get(logbook.band, band.label(logbook.band)),
        "PClub": station.section,
        "RName": f"Operatore di {station.base}",
        "RCall": station.operators[0],
        "RHBBS": station.address,
        "MOpe1": ";".join(station.operators[1:]),
        "SPowe": station.watts,
        "SAnte": station.antenna,
        "CQSOs": f"{sum(map(bool, points))};1",
        "CQSOP": sum(points),
        "CToSc": sum(points),
    }
    lines = [f"{key}={value}" for key, value in fields.items()]
    return ["[REG1TEST;1]", *lines, "[Remarks]", "Simulated log.", f"[QSORecords;{len(points)}]"]


def _line(record: Record, start: datetime, points: int) -> str:
    sent, received = record.sent_serial, record.serial
    if record.logbook.swapped_serials:
        sent, received = received, sent
    return (
        f"{_date_and_time(start, record.logged_minute)};{record.call};{record.mode};"
        f"{record.sent_report};{sent:03};{record.report};{received:03};;{record.locator};{points};;;;"
        f"{'D' if record.marked_dupe else ''}"
    )


@lru_cache(maxsize=1 << 13)
def _date_and_time(start: datetime, minute: int) -> str:
    return f"{start + timedelta(minutes=minute):%y%m%d;%H%M}"
