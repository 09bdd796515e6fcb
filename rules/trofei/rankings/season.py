"""§15: the season's trophy, and the season's other rankings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set

from msgspec import Struct
from msgspec.structs import replace

from rules.radio import call
from rules.trofei.book import Category, Rulebook
from rules.trofei.calendar import Contest
from rules.trofei.rankings import sections
from rules.trofei.rankings.contest import area_of, is_qrp
from rules.trofei.rankings.model import Kind, Place, Ranking, Result, Roll, Status, ranked

Entered = dict[str, dict[str, dict[str, Result]]]
"""By category, station and contest."""


class Outcome(Struct, frozen=True):
    """One contest's results and rankings."""

    results: tuple[Result, ...] = ()
    rankings: tuple[Ranking, ...] = ()


def rankings(
    outcomes: Mapping[str, Outcome], book: Rulebook, roll: Roll, to_come: Sequence[Contest] = ()
) -> list[Ranking]:
    """§15: makes the season's rankings from its contests' outcomes, which go by contest id.

    With contests `to_come`, those who can still enter enough of them are ranked too.
    """
    out = {
        log.station
        for outcome in outcomes.values()
        for log in outcome.results
        if log.status is Status.DISQUALIFIED or roll.has_rejected(log.station)
    }
    entered = _logs(outcomes, out)
    of_contests = {name: outcomes[name].rankings for name in sorted(outcomes)}
    every = (
        *(_of_category(category, "", entered, book, to_come) for category in book.logs.categories),
        *_added_up(Kind.OVERALL, of_contests, out, book, to_come),
        *(
            _of_category(category, area, entered, book, to_come)
            for area in book.rankings.areas
            for category in book.logs.categories
        ),
        *_added_up(Kind.SWL, of_contests, out, book, to_come),
        *sections.of_season(of_contests, book),
    )
    return [ranking for ranking in every if ranking.places]


def _needed(band_name: str, book: Rulebook, to_come: Sequence[Contest]) -> int:
    """§15a: returns how many contests a station must have entered by now."""
    return max(1, book.rankings.season_contests - sum(band_name in contest.bands for contest in to_come))


def _of_category(
    category: Category, area: str, entered: Entered, book: Rulebook, to_come: Sequence[Contest]
) -> Ranking:
    """§15, §17: ranks a category over the season, nationally or in one area.

    For an `area`, only the contests that a station entered from there count.
    """
    places = []
    for station, logs in entered[category.code].items():
        counted = {name: log for name, log in logs.items() if not area or area_of(log, book) == area}
        if len(counted) >= _needed(category.band, book, to_come):
            places.append(_place(station, counted, book))
    name, kind = (f"{area}-{category.code}", Kind.AREA) if area else (category.code, Kind.CATEGORY)
    return Ranking(name, kind, ranked(places), category.band, category.code, area)


def _added_up(
    kind: Kind,
    of_contests: Mapping[str, Sequence[Ranking]],
    out: Set[str],
    book: Rulebook,
    to_come: Sequence[Contest],
) -> Iterator[Ranking]:
    """§15, applied to the Overall and to listeners: adds up those ranked in enough contests."""
    models: dict[str, Ranking] = {}
    parts: dict[str, dict[str, dict[str, int | float]]] = defaultdict(lambda: defaultdict(dict))
    for contest, its_rankings in of_contests.items():
        for ranking in (each for each in its_rankings if each.kind is kind):
            models[ranking.name] = ranking
            for place in ranking.places:
                parts[ranking.name][place.name][contest] = place.score
    for name, model in models.items():
        needed = _needed(model.band or book.rankings.overall_from, book, to_come)
        places = (
            Place(0, who, round(sum(scores.values()), 1), scores)
            for who, scores in parts[name].items()
            if len(scores) >= needed and call.base(who) not in out
        )
        yield replace(model, places=ranked(places))


def _place(station: str, logs: Mapping[str, Result], book: Rulebook) -> Place:
    """§15: adds a station's contests up into its place in the season.

    A control log is a contest with 0 (§15c). The station is QRP if every log that scores is (§16).
    """
    scoring = {contest: log for contest, log in logs.items() if log.status is Status.ACCEPTED}
    parts: dict[str, int | float] = {name: log.score if name in scoring else 0 for name, log in logs.items()}
    qrp = bool(scoring) and all(is_qrp(log, book) for log in scoring.values())
    return Place(0, station, sum(parts.values()), parts, qrp)


def _logs(outcomes: Mapping[str, Outcome], out: Set[str]) -> Entered:
    """§15c: groups the season's logs by category and station, without the stations that are `out`."""
    logs = [(name, log) for name in sorted(outcomes) for log in outcomes[name].results if not log.listener]
    entered: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for _, log in logs:
        if log.category:
            entered[log.station, log.band][log.category] += 1
    counted: Entered = defaultdict(lambda: defaultdict(dict))
    for contest, log in logs:
        usual = entered[log.station, log.band]
        category = log.category or max(usual, key=usual.__getitem__, default=None)
        if category and log.station not in out and log.status is not Status.ANNULLED:
            counted[category][log.station][contest] = log
    return counted
