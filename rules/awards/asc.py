"""The ASC Award. The numbers are the points of its regulation."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from rules.awards import claims, sasc
from rules.awards.book import SectionsAward
from rules.awards.claims import ApplicationVerdict, Claim, Grant, Request, Ruling
from rules.awards.regions import ABROAD
from rules.awards.sasc import Sasc
from rules.dates import months_after
from rules.findings import Finding
from rules.radio import call, mode
from rules.sections import Sections

NEEDED = ("code", "call", "day", "time", "band", "mode")
"""11."""
_SPECIAL_PREFIXES = ("II", "IO", "IP", "IQ", "IR")

Memberships = Mapping[int, frozenset[str]]
"""By year, the ASCs of a member's sections; none if the roll does not say."""


@dataclass(frozen=True)
class Directory:
    """Who may give which code."""

    sections: Sections
    register: Mapping[str, Sasc]
    roll_years: Collection[int]
    """QSOs of other years cannot be checked against a roll."""
    memberships: Callable[[str], Memberships]

    @cached_property
    def ordinary(self) -> frozenset[str]:
        return frozenset(section.asc for section in self.sections)


def codes_of(memberships: Memberships, year: int) -> frozenset[str]:
    """Point 14: returns the ASCs that a member may give in a year.

    Who moves keeps the old section's ASC to the end of the year. The years around tell which it is.
    """
    both, none = memberships[year], frozenset[str]()
    return both & memberships.get(year - 1, none) or both - memberships.get(year + 1, none) or both


def reached(book: SectionsAward, count: int, endorsement: str = "") -> int:
    """Points 9 and 10: returns the highest level that so many codes reach, or 0."""
    level = 0
    while (following := after(book, level, endorsement)) <= count:
        level = following
    return level


def after(book: SectionsAward, level: int, endorsement: str = "") -> int:
    if not level:
        return book.endorsement_base if endorsement else book.base
    step = next((step for step in reversed(book.steps) if step.above <= level), book.steps[0])
    return min([level + step.by, *(step.above for step in book.steps if step.above > level)])


def judge(book: SectionsAward, directory: Directory, request: Request) -> ApplicationVerdict:
    own = [grant for grant in request.grants if grant.endorsement == request.endorsement]
    carried = {code for grant in (own if request.endorsement else request.grants) for code in grant.codes}
    tally = claims.tally(request, carried, lambda claim: _rule(book, directory, request, claim))
    count = len(tally.codes)
    level = reached(book, count, request.endorsement)
    hoped = reached(book, count + len(tally.waiting), request.endorsement)
    held = reached(book, len(own[-1].codes), request.endorsement) if own else 0
    obstacles = tuple(_obstacles(book, request, own, is_higher=hoped > held))
    following = after(book, max(level, held), request.endorsement)
    return ApplicationVerdict(
        status=claims.status(level, hoped, held, obstacles),
        count=count,
        level=_name(book, level),
        hoped=_name(book, hoped),
        is_new_level=level > held,
        tally=tally,
        carried=len(carried),
        obstacles=obstacles,
        missing=Finding("more-codes", values={"level": _name(book, following), "more": following - count}),
    )


def _name(book: SectionsAward, level: int) -> str | None:
    return f"{book.level_prefix}{level}" if level else None


def _obstacles(
    book: SectionsAward, request: Request, own: list[Grant], *, is_higher: bool
) -> Iterator[Finding]:
    """Points 10 and 15: yields what bars a grant, whatever the count of codes.

    The base award comes first (15), and three months pass between levels (10).
    """
    if request.endorsement and all(grant.endorsement for grant in request.grants):
        yield Finding("base-first")
    if not own:
        return
    last = own[-1]
    if not is_higher:
        yield Finding("already-granted", values={"level": last.level})
    allowed = months_after(last.day, book.months_between_levels)
    if request.day < allowed and not request.dates_waived:
        yield Finding("too-soon", values={"granted": last.day.isoformat(), "allowed": allowed.isoformat()})


def _rule(book: SectionsAward, directory: Directory, request: Request, claim: Claim) -> Ruling:
    if why := claim.gaps(NEEDED) or _invalid(book, request, claim):
        return Ruling(claim.code, why)
    if sasc.is_special(claim.code):
        return _special(directory, claim)
    if claim.code in book.other_codes:
        return Ruling(claim.code)
    if claim.code not in directory.ordinary:
        return Ruling(claim.code, claim.finding("unknown-code"))
    return _ordinary(directory, claim)


def _invalid(book: SectionsAward, request: Request, claim: Claim) -> Finding | None:
    """Points 6 to 8 and 15: returns why a claimed QSO cannot count, whatever its code, or None."""
    assert claim.day
    faults = {
        "too-early": claim.day < book.first_day,
        "in-the-future": claim.day > request.day,
        "repeater": claim.route == "repeater",
        "internet": claim.route == "internet",
        "electronic-qsl": claim.qsl == "electronic",
        "no-qsl": claim.qsl == "none",
        "abroad": not call.is_in_italy(claim.call) and not claim.code.startswith(ABROAD),
        "other-endorsement": not _serves(claim, request.endorsement),
    }
    name = next((name for name, applies in faults.items() if applies), None)
    return claim.finding(name, first=book.first_day.isoformat()) if name else None


def _serves(claim: Claim, endorsement: str) -> bool:
    family = None if claim.mode in ("SAT", "SATELLITE", "EME") else mode.family(claim.mode)
    return not endorsement or endorsement in (claim.band, claim.route, family)


def _special(directory: Directory, claim: Claim) -> Ruling:
    """Point 5: rules on a SASC, which holds only for the call it was given to and only in its period."""
    assert claim.day
    known = directory.register.get(claim.code)
    if known is None:
        return Ruling(claim.code, claim.finding("unregistered"), waits=True)
    if known.station != call.base(claim.call):
        return Ruling(claim.code, claim.finding("other-holder", holder=known.call))
    if not known.covers(claim.day):
        return Ruling(claim.code, claim.finding("outside-period", **known.facts()))
    return Ruling(claim.code)


def _ordinary(directory: Directory, claim: Claim) -> Ruling:
    """Points 6 and 14: rules on whether the station worked could give that ordinary ASC.

    A special or a group's call that no roll has waits for the manager to place it.
    """
    assert claim.day
    station, year = call.base(claim.call), claim.day.year
    if station.startswith("IY"):
        return Ruling(claim.code, claim.finding("marconi-station"))
    if club := directory.sections.of_club_call(station):
        wrong = claim.finding("club-call", right=club.asc)
        return Ruling(claim.code, None if club.asc == claim.code else wrong)
    if year not in directory.roll_years:
        return Ruling(claim.code)
    memberships = directory.memberships(station)
    if year in memberships:
        right = codes_of(memberships, year)
        wrong = claim.finding("other-section", year=year, right=", ".join(sorted(right)))
        return Ruling(claim.code, wrong if right and claim.code not in right else None)
    if station.startswith(_SPECIAL_PREFIXES):
        return Ruling(claim.code, claim.finding("special-call"), waits=True)
    return Ruling(claim.code, claim.finding("not-member", year=year))
