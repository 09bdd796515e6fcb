"""§15: the season's trophy."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from msgspec import Struct

from rules.trofei.book import Rulebook
from rules.trofei.calendar import Contest
from rules.trofei.rankings import sections
from rules.trofei.rankings.model import Kind, Place, Ranking, Result, Roll, Status, ranked


class Outcome(Struct, frozen=True):
    """One contest's results and rankings."""

    results: tuple[Result, ...] = ()
    rankings: tuple[Ranking, ...] = ()


def rankings(
    outcomes: Mapping[str, Outcome], book: Rulebook, roll: Roll, to_come: Sequence[Contest] = ()
) -> list[Ranking]:
    """By contest id. With contests `to_come`, those who can still enter enough of them are ranked too."""
    scores = _scores(outcomes, roll)
    every = []
    for category in book.logs.categories:
        needed = book.rankings.season_contests - sum(category.band in contest.bands for contest in to_come)
        places = ranked(
            Place(0, station, sum(parts.values()), parts)
            for station, parts in scores[category.code].items()
            if len(parts) >= needed
        )
        every.append(Ranking(category.code, Kind.CATEGORY, places, category.band, category.code))
    every += sections.of_season({name: outcome.rankings for name, outcome in outcomes.items()}, book)
    return [ranking for ranking in every if ranking.places]


def _scores(outcomes: Mapping[str, Outcome], roll: Roll) -> dict[str, dict[str, dict[str, int | float]]]:
    """By category, station and contest. §15c: a control log is a contest with 0; the disqualified are out."""
    logs = [(name, log) for name in sorted(outcomes) for log in outcomes[name].results if not log.listener]
    out = roll.rejected | {log.station for _, log in logs if log.status is Status.DISQUALIFIED}
    entered: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for _, log in logs:
        if log.category:
            entered[log.station, log.band][log.category] += 1
    scores: dict[str, dict[str, dict[str, int | float]]] = defaultdict(lambda: defaultdict(dict))
    for contest, log in logs:
        usual = entered[log.station, log.band]
        category = log.category or max(usual, key=usual.__getitem__, default=None)
        if category and log.station not in out and log.status is not Status.ANNULLED:
            scores[category][log.station][contest] = log.score if log.status is Status.ACCEPTED else 0
    return scores
