"""§18: the rankings of ARI's sections."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from rules.sections import Section, Sections
from rules.trofei.book import Rulebook
from rules.trofei.rankings.model import Kind, Place, Ranking, Result, Roll, ranked


def is_club_call(station: str, section: Section, known: Sections) -> bool:
    """§18: tells whether a station is the section's own IQ call.

    The table lacks some IQ calls: one that it gives to no section is taken at its word.
    """
    owner = known.of_club_call(station)
    return owner == section if owner else station.startswith("IQ")


def of_contest(results: Sequence[Result], book: Rulebook, known: Sections, roll: Roll) -> Iterator[Ranking]:
    logs: dict[Section, list[Result]] = defaultdict(list)
    for result in results:
        section = known.find(result.section)
        if section and (
            roll.belongs_to(result.station, section.code) or is_club_call(result.station, section, known)
        ):
            logs[section].append(result)
    places = {
        section: _weighted(section, its_logs, book)
        for section, its_logs in logs.items()
        if _takes_part(section, {log.station for log in its_logs}, book, known)
    }
    for area, letters in book.sections.areas.items():
        yield _ranking(area, (place for section, place in places.items() if section.asc[0] in letters))


def of_season(contests: Mapping[str, Sequence[Ranking]], book: Rulebook) -> Iterator[Ranking]:
    """§18: ranks the sections of each area over the season.

    A section has the sum of its scores, times the number of contests in which it scored.
    """
    for area in book.sections.areas:
        scores: dict[str, dict[str, int | float]] = defaultdict(dict)
        for contest, rankings in contests.items():
            for ranking in rankings:
                if ranking.kind is Kind.SECTIONS and ranking.group == area:
                    for place in ranking.places:
                        scores[place.name][contest] = place.score
        places = (Place(0, code, sum(parts.values()) * len(parts), parts) for code, parts in scores.items())
        yield _ranking(area, places)


def _takes_part(section: Section, stations: set[str], book: Rulebook, known: Sections) -> bool:
    if len(stations) >= book.sections.stations:
        return True
    return book.sections.club_call_alone and any(is_club_call(each, section, known) for each in stations)


def _weighted(section: Section, logs: Sequence[Result], book: Rulebook) -> Place:
    parts: dict[str, int | float] = {}
    for name, weight in book.sections.weights.items():
        if points := sum(log.score for log in logs if log.band == name):
            parts[name] = points * weight
    return Place(0, section.code, sum(parts.values()), parts)


def _ranking(area: str, places: Iterable[Place]) -> Ranking:
    return Ranking(f"sections-{area}", Kind.SECTIONS, ranked(places), group=area)
