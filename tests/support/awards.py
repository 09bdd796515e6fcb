"""Made-up GCR lists and activators for the awards."""

from datetime import date, timedelta

from robot.rulebooks import books, sections
from rules.awards.book import Book
from rules.awards.sasc import Sasc
from tests.support import sheets
from tests.support.office import AWARDS

ASC = books.load(books.PACKAGED / "award-asc.toml", Book)
ARI90 = books.load(books.PACKAGED / "award-ari90.toml", Book)
SECTIONS = sections.load()
CODES = [section.asc for section in SECTIONS]
HEADER = ["ASC/SASC", "Call", "Data", "Ora", "Banda", "Modo"]
MARIO, STRANGER = "mario@example.org", "stranger@example.org"

# The regulation's calendar: two regions a month from March.
LETTERS = "PTXUNKWBLJGDVAFSECMR"


def member(n):
    return f"IZ{n % 9}{chr(65 + n // 26)}{chr(65 + n % 26)}Q"


def asc_rows(count, *, start=0, band="40m", mode="SSB"):
    """Lines that all count, for `count` sections."""
    numbers = range(start, start + count)
    return [[CODES[n], member(n), date(2014, 1, 1) + timedelta(n), "14:05", band, mode] for n in numbers]


def activator(letter, year=2017, mark="90ARI"):
    if letter in "HY":
        sign = "II2ARI" if letter == "H" else "IY4FGM"
        return Sasc(f"{letter}{mark}1", sign, "", date(year, 4, 1), date(year, 4, 28))
    month = 3 + LETTERS.index(letter) // 2
    sign = next(each.club_call for each in SECTIONS if each.asc == f"{letter}01")
    return Sasc(f"{letter}{mark}", sign, f"{letter}01", date(year, month, 1), date(year, month, 28))


def event_rows(letters, **award):
    stations = [activator(letter, **award) for letter in letters]
    return [
        [each.code, each.call, each.first_day.replace(day=22), "10:00", "40m", "SSB"] for each in stations
    ]


def adif(*records):
    fields = ("".join(f"<{k}:{len(v)}>{v} " for k, v in record.items() if v) for record in records)
    return "Export\n<EOH>\n" + "".join(f"{record}<EOR>\n" for record in fields)


def record(call, day, time="10:00", band="40m", mode="SSB", **more):
    when = {"QSO_DATE": f"{day:%Y%m%d}", "TIME_ON": time.replace(":", "")}
    return {"CALL": call, **when, "BAND": band, "MODE": mode, **more}


def activator_log(station, calls, **more):
    day = station.first_day.replace(day=22)
    return adif(*(record(call, day, **{"STATION_CALLSIGN": station.call, **more}) for call in calls))


def register(office, station, *more):
    section = ["--section", station.section] if station.section else []
    period = ["--from", station.first_day, "--to", station.last_day]
    return office.run("sasc", "add", station.code, "--call", station.call, *section, *period, *more)


def address_of(station):
    return f"{station.call.lower()}@example.org"


def send_log(office, station, calls, sender=None):
    files = {"log.adi": activator_log(station, calls)}
    return office.send(sender or address_of(station), to=AWARDS, files=files)


def apply(office, rows, subject="ASC Award IK2ABC", *, sender=MARIO, header=HEADER, **parts):
    """The answer to a list sent as CSV."""
    files = {"gcr.csv": sheets.csv([header, *rows]), **parts.pop("files", {})}
    answers = office.send(sender, to=AWARDS, subject=subject, files=files, **parts)
    return next(mail for mail in answers if mail.to == sender)


def listed(office, *keys):
    """`awards list`, as tuples."""
    keys = keys or ("status", "level", "count")
    return [tuple(row[key] for key in keys) for row in office.json("awards", "list")]


def sent(office):
    return [mail for mail in office.tick() if mail.kind != "digest"]
