"""Whether each of a team's outings counts, and whether the team is disqualified (SQUALIFICHE)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from functools import cached_property

from rules.findings import Finding
from rules.scarpon import assembly, distances, points
from rules.scarpon.book import Rulebook
from rules.scarpon.distances import Distance
from rules.scarpon.outing import Category, Outing, Submission, commonest_day
from rules.scarpon.points import Fate, Score
from rules.scarpon.teams import Team

LATE, FOURTH_ACTIVATION, UNREGISTERED = "late", "fourth-activation", "unregistered"
BREACHES = ("out-of-season", LATE, "team-mate", FOURTH_ACTIVATION, "second-place", "overlap")
"""These count towards disqualification."""
LIFTABLE = (*BREACHES, UNREGISTERED)
_NEVER = datetime.max.replace(tzinfo=UTC)


@dataclass(frozen=True)
class Order:
    """A decision of the manager on the outing to which a submission belongs."""

    submission: int
    category: Category | None = None
    lifts: tuple[str, ...] = ()
    voids: bool = False
    qrb: dict[str, int] = field(default_factory=dict)
    hides_pictures: bool = False


@dataclass(frozen=True)
class OutingVerdict:
    outing: Outing
    score: Score
    distances: tuple[Distance, ...]
    category: Category | None
    orders: tuple[Order, ...]
    gaps: tuple[Finding, ...]
    """What it lacks. Until nothing is lacking it does not count, and is no breach."""
    faults: tuple[Finding, ...] = ()
    """The rules that it breaks, including those that the manager has lifted."""

    @property
    def number(self) -> int:
        return self.outing.number

    @property
    def is_void(self) -> bool:
        return any(order.voids for order in self.orders)

    @property
    def is_judged(self) -> bool:
        return not self.gaps and not self.is_void

    @property
    def standing_faults(self) -> list[Finding]:
        return [f for f in self.faults if not any(f.code in order.lifts for order in self.orders)]

    @property
    def counts(self) -> bool:
        return self.is_judged and not self.standing_faults

    @property
    def is_breach(self) -> bool:
        """SQUALIFICHE: tells whether the outing counts towards disqualification.

        One outing is one breach, however many rules it breaks.
        """
        return self.is_judged and any(fault.code in BREACHES for fault in self.standing_faults)

    @property
    def status(self) -> str:
        if not self.is_judged:
            return "void" if self.is_void else "incomplete"
        return "counts" if self.counts else "excluded"

    @property
    def km(self) -> int:
        return sum(distance.km for distance in self.distances)

    @cached_property
    def operators(self) -> set[str]:
        """Returns who operated: nobody, when neither the logs nor the sheet say."""
        return {c.operator for c in self.score.valid if c.operator} or set(self.outing.sheet.operators or ())

    @cached_property
    def times(self) -> list[datetime]:
        day = self.outing.sheet.day
        return sorted(moment for c in self.score.valid if day and (moment := c.moment(day)))

    @cached_property
    def days(self) -> set[date | None]:
        sheet = self.outing.sheet
        return {sheet.day, self.times[-1].date()} if sheet.overnight and self.times else {sheet.day}


@dataclass(frozen=True)
class Record:
    """A team's season."""

    team: Team
    verdicts: tuple[OutingVerdict, ...]
    """In the order in which the outings were made."""
    breaches: int
    is_disqualified: bool

    def uses_of(self, square: str | None) -> int:
        return sum(v.counts and v.outing.sheet.locator == square for v in self.verdicts)

    def of_submission(self, submission: int) -> OutingVerdict | None:
        return next((v for v in self.verdicts if submission in v.outing.submissions), None)


def judge(
    team: Team, mails: Iterable[Submission], orders: Sequence[Order], book: Rulebook, year: int
) -> Record:
    late_allowed = {order.submission for order in orders if LATE in order.lifts}
    outings = assembly.outings(team, mails, book.season, late_allowed)
    verdicts: list[OutingVerdict] = []
    uses: Counter[str | None] = Counter()
    for verdict in sorted((_alone(outing, team, orders, book, year) for outing in outings), key=_when):
        square = verdict.outing.sheet.locator
        faults = [*verdict.faults, *_clashes(verdict, verdicts)]
        if uses[square] >= book.season.activations:
            values = {"locator": square, "most": book.season.activations}
            faults.append(Finding(FOURTH_ACTIVATION, values=values))
        verdicts.append(replace(verdict, faults=tuple(faults)))
        uses[square] += verdicts[-1].counts
    breaches = sum(verdict.is_breach for verdict in verdicts)
    return Record(team, tuple(verdicts), breaches, breaches > book.season.breaches_allowed)


def _when(verdict: OutingVerdict) -> tuple[date, datetime]:
    """Returns the key that sorts outings by their day and their first QSO.

    The sort is stable, so outings that tie stay in order of arrival.
    """
    return verdict.outing.sheet.day or date.max, next(iter(verdict.times), _NEVER)


def _alone(
    outing: Outing, team: Team, all_orders: Sequence[Order], book: Rulebook, year: int
) -> OutingVerdict:
    orders = tuple(order for order in all_orders if order.submission in outing.submissions)
    sheet, score = outing.sheet, points.score(outing, team, book)
    category = sheet.category
    if category == Category.CAMMINANDO and sheet.walk is not None and sheet.walk < book.walking.minutes:
        category = Category.MOTORIZZATO
    decided_km: dict[str, int] = {}
    for order in orders:
        category = order.category or category
        decided_km |= order.qrb
    return OutingVerdict(
        outing,
        score,
        distances.best(sheet, score.valid, book.qrb, decided_km),
        category,
        orders,
        tuple(_gaps(outing, score, book)),
        tuple(_faults(outing, score, team, book, year)),
    )


def _gaps(outing: Outing, score: Score, book: Rulebook) -> Iterator[Finding]:
    sheet = outing.sheet
    for name in sheet.lacking:
        yield Finding("lacks", values={"field": name, "value": sheet.unread.get(name, "")})
    if sheet.day and sheet.day > book.season.local_day(outing.arrived):
        yield Finding("future-date", values={"day": sheet.day.isoformat()})
    if not outing.contacts:
        yield Finding("no-log")
    elif len(score.having(Fate.OTHER_DAY)) == len(outing.contacts):
        yield Finding(
            "other-date", values={"day": str(sheet.day), "logged": str(commonest_day(outing.contacts))}
        )
    elif not score.valid and not score.having(Fate.TEAM_MATE):
        yield Finding("no-valid-qso")


def _faults(outing: Outing, score: Score, team: Team, book: Rulebook, year: int) -> Iterator[Finding]:
    """PERIODO, LOG and SQUALIFICHE: yields the rules that an outing breaks by itself.

    Among them is the registration that must come before the first outing.
    """
    if day := outing.sheet.day:
        first, last = book.season.first_day.of(year), book.season.last_day.of(year)
        if not first <= day <= last:
            yield Finding("out-of-season", values={"first": first.isoformat(), "last": last.isoformat()})
        if outing.arrived > (due := book.season.deadline(day)):
            values = {"due": due.isoformat(), "arrived": outing.arrived.isoformat()}
            yield Finding(LATE, values={**values, "days": book.season.log_days})
        if team.since and day < team.since:
            yield Finding(UNREGISTERED, values={"since": team.since.isoformat()})
    if mates := score.having(Fate.TEAM_MATE):
        yield Finding("team-mate", values={"calls": sorted({contact.call for contact in mates})})


def _clashes(verdict: OutingVerdict, earlier: Sequence[OutingVerdict]) -> list[Finding]:
    """Opening paragraphs: lists an outing's clashes with the team's earlier ones.

    One place a day for each operator, and one place at a time for the team. The first outing stands.
    """
    found: dict[str, Finding] = {}
    square = verdict.outing.sheet.locator
    for other in earlier:
        elsewhere = other.outing.sheet.locator
        if not other.is_judged or square in (None, elsewhere) or verdict.days.isdisjoint(other.days):
            continue
        values = {"number": other.number, "locator": elsewhere}
        shared = sorted(verdict.operators & other.operators)
        if not shared and verdict.times and other.times and verdict.times[0] <= other.times[-1]:
            span = {"start": f"{other.times[0]:%H:%M}", "end": f"{other.times[-1]:%H:%M}"}
            found.setdefault("overlap", Finding("overlap", values=values | span))
        elif shared or not (verdict.operators and other.operators):
            found.setdefault("second-place", Finding("second-place", values={**values, "calls": shared}))
    return list(found.values())
