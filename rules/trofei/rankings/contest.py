"""The rankings of one contest."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from rules.radio import band, call
from rules.sections import Sections
from rules.trofei.book import Rulebook
from rules.trofei.rankings import sections
from rules.trofei.rankings.model import Kind, Place, Ranking, Result, Roll, Status, ranked, tenths_of_percent


def with_exclusions(results: Iterable[Result], roll: Roll) -> list[Result]:
    """§1, §15c: takes a station out on every band for a rejected application or a disqualification."""
    results = list(results)
    out = {result.station: Status.ANNULLED for result in results if roll.has_rejected(result.station)}
    out |= {result.station: result.status for result in results if result.status is Status.DISQUALIFIED}
    return [replace(result, status=out.get(result.station, result.status)) for result in results]


def rankings(results: Iterable[Result], book: Rulebook, known: Sections, roll: Roll) -> list[Ranking]:
    """§4, §5, §17, §18: makes every ranking of a contest that has somebody in it."""
    competing = [result for result in with_exclusions(results, roll) if result.status is Status.ACCEPTED]
    stations = [result for result in competing if not result.listener]
    every = (
        *_categories(stations, book),
        *_overall(stations, book),
        *_areas(stations, book),
        *_listeners([result for result in competing if result.listener]),
        *sections.of_contest(stations, book, known, roll),
    )
    return [ranking for ranking in every if ranking.places]


def is_qrp(result: Result, book: Rulebook) -> bool:
    """§16: tells whether a result is QRP. A power of 0 is a field left at its default, and no power."""
    return result.band in book.rankings.qrp_bands and 0 < (result.watts or 0) <= book.rankings.qrp_watts


def area_of(result: Result, book: Rulebook) -> str | None:
    """§17: returns the area of a station in Italy, by its own square."""
    if result.band not in book.rankings.area_bands or not call.is_in_italy(result.call):
        return None
    areas = book.rankings.areas
    return next((name for name, squares in areas.items() if result.locator.startswith(squares)), None)


def _by_score(results: Iterable[Result], book: Rulebook) -> tuple[Place, ...]:
    return ranked(Place(0, result.call, result.score, qrp=is_qrp(result, book)) for result in results)


def _categories(results: Sequence[Result], book: Rulebook) -> Iterator[Ranking]:
    """§4: ranks the stations of each category."""
    for category in book.logs.categories:
        places = _by_score((result for result in results if result.category == category.code), book)
        yield Ranking(category.code, Kind.CATEGORY, places, category.band, category.code)


def _areas(results: Sequence[Result], book: Rulebook) -> Iterator[Ranking]:
    """§17: ranks the stations of each category within each area."""
    groups = defaultdict(list)
    for result in results:
        groups[area_of(result, book), result.category].append(result)
    for area in book.rankings.areas:
        for category in book.logs.categories:
            places = _by_score(groups[area, category.code], book)
            yield Ranking(f"{area}-{category.code}", Kind.AREA, places, category.band, category.code, area)


def _overall(results: Sequence[Result], book: Rulebook) -> Iterator[Ranking]:
    """§4.5: makes the Overall rankings of single and multi operators.

    On each band the best of the class has 100, even if it entered no other band.
    """
    lowest = band.order(book.rankings.overall_from)
    for group, multi in (("single", False), ("multi", True)):
        of_class = [r for r in results if r.multi == multi and band.order(r.band) >= lowest]
        best: dict[str, int] = defaultdict(int)
        for result in of_class:
            best[result.band] = max(best[result.band], result.score)
        tenths: dict[str, dict[str, int]] = defaultdict(dict)
        for result in of_class:
            tenths[result.station][result.band] = tenths_of_percent(result.score, best[result.band])
        places = ranked(
            Place(0, station, sum(shares.values()) / 10, {name: n / 10 for name, n in shares.items()})
            for station, shares in tenths.items()
            if len(shares) >= book.rankings.overall_bands
        )
        yield Ranking(f"overall-{group}", Kind.OVERALL, places, group=group)


def _listeners(results: Sequence[Result]) -> Iterator[Ranking]:
    """§5: ranks the listeners of each band."""
    for name in sorted({result.band for result in results}, key=band.order):
        places = ranked(Place(0, result.call, result.score) for result in results if result.band == name)
        yield Ranking(f"swl-{name}", Kind.SWL, places, name)
