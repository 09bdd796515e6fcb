"""§15: the season's trophy."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from msgspec import Struct

from rules.trofei.book import Rulebook
from rules.trofei.calendar import Contest
from rules.trofei.rankings import sections
from rules.trofei.rankings.contest import is_qrp
from rules.trofei.rankings.model import Kind, Place, Ranking, Result, Roll, Status, ranked


class Outcome(Struct, frozen=True):
    """One contest's results and rankings."""

    results: tuple[Result, ...] = ()
    rankings: tuple[Ranking, ...] = ()


def rankings(
    outcomes: Mapping[str, Outcome], book: Rulebook, roll: Roll, to_come: Sequence[Contest] = ()
) -> list[Ranking]:
    """By contest id. With contests `to_come`, those who can still enter enough of them are ranked too."""
    entered = _logs(outcomes, roll)
    every = []
    for category in book.logs.categories:
        needed = book.rankings.season_contests - sum(category.band in contest.bands for contest in to_come)
        places = ranked(
            _place(station, logs, book)
            for station, logs in entered[category.code].items()
            if len(logs) >= needed
        )
        every.append(Ranking(category.code, Kind.CATEGORY, places, category.band, category.code))
    every += sections.of_season({name: outcome.rankings for name, outcome in outcomes.items()}, book)
    return [ranking for ranking in every if ranking.places]


def _place(station: str, logs: Mapping[str, Result], book: Rulebook) -> Place:
    """§15c: a control log is a contest with 0. §16: QRP if every log that scores is."""
    scoring = {contest: log for contest, log in logs.items() if log.status is Status.ACCEPTED}
    parts: dict[str, int | float] = {name: log.score if name in scoring else 0 for name, log in logs.items()}
    qrp = bool(scoring) and all(is_qrp(log, book) for log in scoring.values())
    return Place(0, station, sum(parts.values()), parts, qrp)


def _logs(outcomes: Mapping[str, Outcome], roll: Roll) -> dict[str, dict[str, dict[str, Result]]]:
    """By category, station and contest. §15c: the disqualified are out."""
    logs = [(name, log) for name in sorted(outcomes) for log in outcomes[name].results if not log.listener]
    out = roll.rejected | {log.station for _, log in logs if log.status is Status.DISQUALIFIED}
    entered: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for _, log in logs:
        if log.category:
            entered[log.station, log.band][log.category] += 1
    counted: dict[str, dict[str, dict[str, Result]]] = defaultdict(lambda: defaultdict(dict))
    for contest, log in logs:
        usual = entered[log.station, log.band]
        category = log.category or max(usual, key=usual.__getitem__, default=None)
        if category and log.station not in out and log.status is not Status.ANNULLED:
            counted[category][log.station][contest] = log
    return counted
