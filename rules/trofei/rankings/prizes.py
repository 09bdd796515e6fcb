"""§19: who wins a prize. §5, §16 and §17: who earns a diploma. §1: a non-member has neither."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from rules.radio import call
from rules.trofei.book import Rulebook
from rules.trofei.rankings.model import Kind, Place, Ranking, Roll, ranked

QRP = "qrp"


class Prize(Struct, frozen=True):
    name: str
    """A call as it is ranked, or a section's four digits."""
    ranking: str
    """A ranking's name, or `qrp-BAND`."""
    kind: str
    """A ranking's kind, or `qrp`."""
    rank: int
    score: int | float
    band: str = ""
    category: str = ""
    group: str = ""
    withheld: bool = False
    """Its winner is not a member."""


def prizes(rankings: Sequence[Ranking], book: Rulebook, roll: Roll, *, season: bool) -> list[Prize]:
    """§19: lists the prizes of a contest or of a season.

    A season made only of control logs wins nothing.
    """
    overall = book.prizes.overall and not season
    found: list[Prize] = []
    for ranking in rankings:
        if ranking.kind is Kind.CATEGORY or (ranking.kind is Kind.OVERALL and overall):
            found += _first(book.prizes.places, ranking, book, roll)
        elif ranking.kind is Kind.SECTIONS and season:
            found += _first(1, ranking, book, Roll())
    return [prize for prize in found if prize.score or not season]


def diplomas(rankings: Sequence[Ranking], book: Rulebook, roll: Roll) -> list[Prize]:
    """§5, §16, §17: lists the diplomas of one contest.

    An area's first that also won nationally has none, and it does not pass down.
    """
    national = {(p.category, p.name) for p in prizes(rankings, book, roll, season=False) if p.rank == 1}
    found: list[Prize] = []
    for ranking in rankings:
        if ranking.kind in (Kind.AREA, Kind.SWL):
            found += (p for p in _first(1, ranking, book, roll) if (p.category, p.name) not in national)
    if book.prizes.qrp_diploma:
        found += _first_qrp(rankings, book, roll)
    return [diploma for diploma in found if diploma.score]


def _first_qrp(rankings: Sequence[Ranking], book: Rulebook, roll: Roll) -> Iterator[Prize]:
    """§16: yields the diploma of each band's first QRP station, whatever its category."""
    for band in book.rankings.qrp_bands:
        on_band = [each for each in rankings if each.kind is Kind.CATEGORY and each.band == band]
        places = ranked(place for ranking in on_band for place in ranking.places if place.qrp)
        for place, withheld in _winning(1, places, book, roll):
            yield Prize(place.name, f"{QRP}-{band}", QRP, place.rank, place.score, band, withheld=withheld)


def _first(count: int, ranking: Ranking, book: Rulebook, roll: Roll) -> Iterator[Prize]:
    where = ranking.band, ranking.category, ranking.group
    for place, withheld in _winning(count, ranking.places, book, roll):
        yield Prize(place.name, ranking.name, ranking.kind.value, place.rank, place.score, *where, withheld)


def _winning(count: int, places: Sequence[Place], book: Rulebook, roll: Roll) -> list[tuple[Place, bool]]:
    """§1, §19: lists the places that win, and for each whether it is a non-member's."""
    members = [place for place in places if roll.is_member(call.base(place.name))]
    others = [place for place in places if not roll.is_member(call.base(place.name))]
    given = [(place, False) for place in (ranked(members) if book.prizes.pass_down else members)]
    return [each for each in (*given, *((place, True) for place in others)) if each[0].rank <= count]
