"""An award for working the regions during an event, as in the regulation of ARI 90 Anni."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from rules.awards import activators, claims
from rules.awards.activators import NO_TIME, Contact
from rules.awards.book import Origin, RegionsAward
from rules.awards.claims import ApplicationVerdict, Claim, Request, Ruling
from rules.awards.regions import REGIONS
from rules.awards.sasc import Sasc
from rules.findings import Finding
from rules.radio import call

DIPLOMA = "diploma"
NEEDED = ("call", "day", "band")
_MINUTES_A_DAY = 24 * 60


@dataclass(frozen=True)
class Logs:
    activators: Sequence[Sasc]
    received: Collection[str]
    """The SASCs that have a log."""
    contacts: Callable[[str, str], Sequence[Contact]]
    """What the log of a SASC has with a station."""


def levels(book: RegionsAward) -> list[str]:
    """Lists the award's levels from the lowest up."""
    return [DIPLOMA, *(honour.id for honour in book.honours)]


def regions_of(codes: Iterable[str]) -> set[str]:
    return {code[0] for code in codes} & REGIONS.keys()


def specials_of(book: RegionsAward, codes: Iterable[str]) -> set[str]:
    """Returns the kinds of special station among the codes. Two of a kind are one."""
    return {code[0] for code in codes} & set(book.specials)


def rank(book: RegionsAward, origin: Origin, codes: Collection[str]) -> int:
    """Regolamento: returns the place in `levels` that these SASCs reach, from 1; 0 for none."""
    ranks = range(1, len(levels(book)) + 1)
    return max((n for n in ranks if _shortfall(book, origin, codes, n) == (0, 0)), default=0)


def _shortfall(book: RegionsAward, origin: Origin, codes: Collection[str], level: int) -> tuple[int, int]:
    """Regolamento: counts the regions, and the kinds of special station, that a level still takes."""
    regions, specials = len(regions_of(codes)), len(specials_of(book, codes))
    if level > 1:
        honour = book.honours[level - 2]
        return max(0, honour.regions - regions), max(0, honour.specials - specials)
    substitutes = specials if origin in book.substitutes_for else 0
    return max(0, getattr(book.regions_needed, origin) - regions - substitutes), 0


def judge(book: RegionsAward, logs: Logs, origin: Origin, request: Request) -> ApplicationVerdict:
    carried = {code for grant in request.grants for code in grant.codes}
    tally = claims.tally(request, carried, lambda claim: _rule(book, logs, request, claim))
    level = rank(book, origin, tally.codes)
    hoped = rank(book, origin, tally.codes | tally.waiting.keys())
    held = rank(book, origin, carried)
    obstacles = tuple(_obstacles(book, request, is_higher=hoped > held))
    names = [None, *levels(book)]
    return ApplicationVerdict(
        status=claims.status(level, hoped, held, obstacles),
        count=len(regions_of(tally.codes)),
        level=names[level],
        hoped=names[hoped],
        is_new_level=level > held,
        tally=tally,
        carried=len(regions_of(carried)),
        obstacles=obstacles,
        missing=_missing(book, origin, tally.codes, level + 1) if level + 1 < len(names) else None,
    )


def _missing(book: RegionsAward, origin: Origin, codes: Collection[str], level: int) -> Finding:
    regions, specials = _shortfall(book, origin, codes, level)
    worked = {code[0] for code in codes}
    values = {
        "level": book.honours[level - 2].title if level > 1 else "",
        "more": regions,
        "regions": [f"{region.name} ({key})" for key, region in REGIONS.items() if key not in worked],
        "more_specials": specials,
        "specials": [letter for letter in book.specials if letter not in worked],
        "may_substitute": level == 1 and origin in book.substitutes_for,
    }
    return Finding("more-regions", values=values)


def _obstacles(book: RegionsAward, request: Request, *, is_higher: bool) -> Iterator[Finding]:
    if request.day > book.applications_close and not request.dates_waived:
        yield Finding("closed", values={"last": book.applications_close.isoformat()})
    if request.grants and not is_higher:
        yield Finding("already-granted", values={"level": ""})


def _rule(book: RegionsAward, logs: Logs, request: Request, claim: Claim) -> Ruling:
    """Regolamento: rules on one claimed QSO by its activator's log.

    The call and the day tell the activator, so a SASC that was miscopied costs nothing.
    """
    code = claim.code if book.has_code(claim.code) else ""
    if gaps := claim.gaps((*NEEDED, "correspondent") if request.listener else NEEDED):
        return Ruling(code, gaps)
    assert claim.day
    if not book.has_band(claim.band):
        return Ruling(code, claim.finding("other-band", lowest=book.lowest_band, highest=book.highest_band))
    periods = [each for each in logs.activators if each.station == call.base(claim.call)]
    activator = next((each for each in periods if activators.is_on_air(book, each, claim.day)), None)
    if activator is None:
        return _no_activator(book, logs, claim, code, periods)
    if activator.code not in logs.received:
        due = activators.log_due(book, activator).isoformat()
        return Ruling(activator.code, claim.finding("log-missing", code=activator.code, due=due), waits=True)
    station = call.base(claim.correspondent if request.listener else request.call)
    return Ruling(activator.code, _not_logged(book, claim, station, logs.contacts(activator.code, station)))


def _no_activator(book: RegionsAward, logs: Logs, claim: Claim, code: str, periods: list[Sasc]) -> Ruling:
    assert claim.day
    holder = next((each for each in logs.activators if each.code == code), None)
    if periods:
        return Ruling(
            code, claim.finding("outside-period", **(holder if holder in periods else periods[0]).facts())
        )
    if holder:
        return Ruling(code, claim.finding("other-holder", holder=holder.call))
    if code and book.first_day <= claim.day <= book.last_day:
        return Ruling(code, claim.finding("unregistered"), waits=True)
    return Ruling(code, claim.finding("no-activator"))


def _not_logged(book: RegionsAward, claim: Claim, station: str, logged: Sequence[Contact]) -> Finding | None:
    """Returns a finding if the activator's log does not have the claimed QSO, else None.

    The finding does not tell what the log has instead: that would be a recipe for a false claim.
    """
    if any(contact.band == claim.band and _is_then(book, claim, contact) for contact in logged):
        return None
    same_day = any((contact.band, contact.day) == (claim.band, claim.day) for contact in logged)
    return claim.finding(
        "other-time" if same_day else "not-in-log", station=station, minutes=book.minutes_apart
    )


def _is_then(book: RegionsAward, claim: Claim, contact: Contact) -> bool:
    """Tells whether a logged QSO is at the claimed time.

    It must be on that day or, where both give a time, near enough, even across midnight.
    """
    assert claim.day
    if claim.time is None or contact.minute == NO_TIME:
        return contact.day == claim.day
    claimed = (claim.day - contact.day).days * _MINUTES_A_DAY + claim.time.hour * 60 + claim.time.minute
    return abs(claimed - contact.minute) <= book.minutes_apart
