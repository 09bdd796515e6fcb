"""The checks on a submitted log, one function each, and the tables that say what each one costs."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from rules import addresses
from rules.findings import Finding
from rules.radio import band, call, locator
from rules.radio.log import Log
from rules.sections import Sections
from rules.trofei import header, points
from rules.trofei.book import Category, Rulebook
from rules.trofei.calendar import Contest


@dataclass(frozen=True)
class Case:
    log: Log
    contest: Contest | None
    book: Rulebook
    category: Category | None
    """None unless PSect names one of the log's band."""
    scored: Sequence[points.Scored]
    sections: Sections
    arrived: datetime
    sender: str

    def about(self, key: str, code: str, should_be: str | None = None, **values: object) -> Finding:
        """Makes a finding on one header line."""
        line = self.log.header.get(key.lower())
        return Finding(
            code,
            line.line if line else None,
            {"key": key, "value": line.value[:80] if line else "", **values},
            sent=line.text if line else None,
            fix=f"{key}={should_be}" if should_be else None,
        )


Check = Callable[[Case], Iterator[Finding]]


def pcall(case: Case) -> Iterator[Finding]:
    """§1.1: a valid call, and no Italian one with /P or /M."""
    sign = case.log.call
    if not call.is_valid(sign):
        evident = call.find_all(case.log.field("PCall"))
        yield case.about("PCall", "pcall", call.without_portable(evident[0]) if len(evident) == 1 else None)
    elif call.is_italian_portable(sign) and case.log.format == "edi":
        yield case.about("PCall", "pcall", call.without_portable(sign), portable=True)


def pwwlo(case: Case) -> Iterator[Finding]:
    """§7: the station's own locator, six characters."""
    if not locator.is_valid(case.log.locator):
        start = re.sub("[^A-Z0-9]", "", case.log.field("PWWLo").upper())[:6]
        yield case.about("PWWLo", "pwwlo", start if locator.is_valid(start) else None)


def pband(case: Case) -> Iterator[Finding]:
    """§2, §10: one of the contest's bands."""
    bands = case.contest.bands if case.contest else ()
    if case.log.band is None:
        named = header.named_category(case.log.field("PSect"), case.book)
        evident = bands[0] if len(bands) == 1 else named.band if named and named.band in bands else None
        yield case.about("PBand", "pband", band.label(evident) if evident else None, bands=bands)
    elif bands and case.log.band not in bands:
        yield case.about("PBand", "pband", bands=bands, unlisted=case.log.band)


def psect(case: Case) -> Iterator[Finding]:
    """§4, §11.3: the code of a category of the log's band."""
    named = header.named_category(case.log.field("PSect"), case.book)
    choices = case.book.categories_on(case.log.band)
    if case.category or (named and not choices):
        return
    meant = header.meant_category(case.log, case.book)
    yield case.about(
        "PSect",
        "psect",
        meant.code if meant else None,
        choices=choices,
        other_band=named.band if named else None,
        needs_operators=bool(meant and meant.operators == "multi" and not header.operators(case.log)),
    )


def tdate(case: Case) -> Iterator[Finding]:
    """§11.3: TDate names the contest's days and no other."""
    days = header.days(case.log.field("TDate"))
    contest = case.contest
    if contest is None:
        yield case.about("TDate", "tdate")
    elif not days or not all(day and contest.includes_day(day) for day in days):
        first, last = contest.days
        yield case.about("TDate", "tdate", f"{first:%Y%m%d};{last:%Y%m%d}", first=first, last=last)


def qso_dates(case: Case) -> Iterator[Finding]:
    """§11.3: there are QSOs, and most are on the contest's days and in the past."""
    qsos, contest = case.log.qsos, case.contest
    dated = [(qso, qso.time) for qso in qsos if qso.time]
    outside = [qso for qso, time in dated if not (contest and contest.includes_day(time.date()))]
    future = [qso for qso, time in dated if time > case.arrived]
    wrong = {(qso.line, qso.text): qso for qso in (*outside, *future)}
    if not qsos:
        yield Finding("no-qsos")
    elif contest is None or len(wrong) * 2 > len(qsos):
        first = wrong[min(wrong)] if wrong else qsos[0]
        values = {
            "count": len(wrong),
            "total": len(qsos),
            "future": len(future) > len(outside),
            "days": contest.days if contest else None,
        }
        yield Finding("qso-dates", first.line, values, sent=first.text)


def rcall(case: Case) -> Iterator[Finding]:
    """§11.2: who is responsible. For a single operator with a personal call, that is the station."""
    if not case.log.field("RCall"):
        own = call.base(case.log.call)
        category = case.category or header.meant_category(case.log, case.book)
        evident = (
            call.is_valid(own)
            and not own.startswith("IQ")
            and not (category and category.operators == "multi")
        )
        yield case.about("RCall", "rcall", own if evident else None)


def rhbbs(case: Case) -> Iterator[Finding]:
    """§11.2: a mail address."""
    value = case.log.field("RHBBS")
    if not addresses.parse(value):
        inside = (addresses.parse(word) for word in re.split(r"[\s<>;,:]+", value[:500]))
        yield case.about("RHBBS", "rhbbs", next(filter(None, inside), case.sender))


def sante(case: Case) -> Iterator[Finding]:
    """§11.2: the antennas."""
    if not case.log.field("SAnte"):
        yield case.about("SAnte", "sante")


def spowe(case: Case) -> Iterator[Finding]:
    """§11.2: the power as a plain number."""
    value = case.log.field("SPowe")
    if header.plain_watts(value) is None:
        meant = header.watts(value)
        yield case.about("SPowe", "spowe", None if meant is None else f"{meant:f}".rstrip("0").rstrip("."))


def lp_power(case: Case) -> Iterator[Finding]:
    """§4.4: the low-power category's limit."""
    category, power = case.category, header.watts(case.log.field("SPowe"))
    if category and category.max_watts and power and power > category.max_watts:
        peers = case.book.categories_on(category.band)
        open_one = next(
            (c.code for c in peers if c.operators == category.operators and not c.max_watts), None
        )
        yield case.about("PSect", "lp-power", open_one, watts=power, limit=category.max_watts)


def mope(case: Case) -> Iterator[Finding]:
    """§11.2: a multi-operator station lists its operators."""
    if case.category and case.category.operators == "multi" and not header.operators(case.log):
        yield case.about("MOpe1", "mope", category=case.category.code)


def pclub(case: Case) -> Iterator[Finding]:
    """§18: a section's four digits, or its ASC."""
    value = case.log.field("PClub")
    if value and not case.sections.find(value):
        yield case.about("PClub", "pclub")


def single_operator(case: Case) -> Iterator[Finding]:
    """§4.1: one operator in a single-operator category."""
    team = header.operators(case.log)
    if case.category and case.category.operators == "single" and len(team) > 1:
        yield case.about("MOpe1", "operators", category=case.category.code, team=team[:10])


def claimed_score(case: Case) -> Iterator[Finding]:
    """§10: the claimed score is near ours."""
    claimed, ours = header.claimed_score(case.log), sum(item.points for item in case.scored)
    allowed = case.book.logs.claim_tolerance_km * len(case.log.qsos)
    if (
        claimed is not None
        and case.scored
        and locator.is_valid(case.log.locator)
        and abs(claimed - ours) > allowed
    ):
        yield case.about("CToSc", "claimed-score", claimed=claimed, ours=ours)


def worthless_qsos(case: Case) -> Iterator[Finding]:
    """§3, §4.2, §13: each QSO that will score nothing, and each that names no mode."""
    for item in case.scored:
        qso = item.qso
        if item.fault:
            values = {
                "call": qso.call,
                "mode": qso.mode,
                "marked": qso.dupe,
                "missing": points.missing_fields(qso),
            }
            yield Finding(f"qso-{item.fault}", qso.line, values, sent=qso.text)
        elif not qso.mode:
            yield Finding("qso-no-mode", qso.line, {"call": qso.call}, sent=qso.text)


REJECT_AN_ENTRY: tuple[Check, ...] = (
    pcall, pwwlo, pband, psect, tdate, qso_dates, rcall, rhbbs, sante, spowe, lp_power, mope,
)  # fmt: skip
REJECT_A_REQUESTED_CONTROL_LOG: tuple[Check, ...] = (pcall, pwwlo, pband, qso_dates)
REJECT_ANOTHER_FORMAT: tuple[Check, ...] = (pcall, pband, qso_dates)
WARN_AN_ENTRY: tuple[Check, ...] = (pclub, single_operator, claimed_score, worthless_qsos)
