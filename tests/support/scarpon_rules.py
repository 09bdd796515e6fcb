"""Values for testing ScarponRadio's rules by themselves, with no database and no mail."""

from datetime import UTC, date, datetime, time, timedelta
from importlib.resources import files

from rules import config
from rules.scarpon import verdicts
from rules.scarpon.book import Rulebook
from rules.scarpon.outing import Category, Contact, Logbook, Sheet, Submission
from rules.scarpon.teams import Member, Team

BOOK = config.parse((files("rules") / "books/scarpon-2026.toml").read_text("utf-8"), Rulebook, "the rulebook")
DAY = date(2026, 7, 12)
HERE, THERE = "JN56NB", "JN56PK"
ANNA, BRUNO = "IN3AAA", "IN3BBB"
TEAM = Team("stambecchi", "Stambecchi", (Member(ANNA, "N01"), Member(BRUNO, "N01")))


def july(day):
    return date(2026, 7, day)


def utc(text):
    return datetime.fromisoformat(f"2026-{text}").replace(tzinfo=UTC)


def qso(call="IK2AAA", band="2m", mode="FM", at="10:00", by=ANNA, **fields):
    """By default worth 5 points."""
    return Contact(1, call, band, mode, clock=at and time.fromisoformat(at), operator=by, **fields)


def run_of(count, **fields):
    """QSOs with so many different stations, one a minute from 08:00."""
    return [qso(f"DL{n}AAA", at=f"{8 + n // 60:02}:{n % 60:02}", **fields) for n in range(count)]


def sheet(**fields):
    """By default complete: Camminando, too low for the bonus."""
    usual = {"day": DAY, "locator": HERE, "category": Category.CAMMINANDO, "altitude": 1000, "walk": 45}
    return Sheet(**usual | fields)


def mail(number=1, qsos=None, *, arrived=None, sender="anna@example.org", amends=None, **fields):
    """A whole sheet with a log, by default of one QSO and sent on the outing's evening."""
    stated, contacts = sheet(**fields), tuple([qso()] if qsos is None else qsos)
    arrived = arrived or datetime.combine(stated.day or DAY, time(20), UTC) + timedelta(minutes=number)
    logs = (Logbook("log.adi", contacts),) if contacts else ()
    return Submission(number, TEAM.id, sender, arrived, stated, logs, amends)


def reply(number, to, qsos=(), *, arrived=None, sender="anna@example.org", **fields):
    """An answer to a receipt. It gives only the lines and the QSOs that are named."""
    blank = dict.fromkeys(("day", "locator", "category", "altitude", "walk"))
    arrived = arrived or utc("07-14 12:00")
    return mail(number, qsos, arrived=arrived, sender=sender, amends=to, **blank | fields)


def season(*mails, orders=(), team=TEAM):
    return verdicts.judge(team, mails, orders, BOOK, 2026)
