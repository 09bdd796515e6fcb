"""What an edition holds. It is stored as JSON: add fields only with a default."""

from collections.abc import Iterable, Iterator
from datetime import date

from msgspec import Struct

from robot.core.context import Robot
from rules.trofei.book import Category
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.report import Report
from rules.trofei.rankings.model import Kind, Ranking, Result
from rules.trofei.rankings.season import Outcome
from rules.trofei.swl import Hearing
from storage import publications
from storage.publications import Edition

SUMMARY, LOGS = "summary", "logs"
UNMAILED = "unmailed"
"""The checked entries with their lines as sent, kept only until the check reports are mailed."""


class Summary(Struct, frozen=True):
    """The rankings, with all that is needed to show them whatever becomes of the rulebook."""

    scope: str
    outcome: Outcome
    categories: dict[str, Category]
    sections: dict[str, str]
    """The name of each section that is ranked."""
    name: str = ""
    """Empty for a season."""
    organiser: str = ""
    days: tuple[date, date] | None = None
    contests: tuple[str, ...] = ()
    """Those that a season adds up."""

    @property
    def is_season(self) -> bool:
        return self.days is None

    @property
    def rankings(self) -> tuple[Ranking, ...]:
        return self.outcome.rankings

    def results_by_place(self) -> dict[tuple[str, str], Result]:
        """Indexes the results by call and band."""
        return {(result.call, result.band): result for result in self.outcome.results}


class PublicLog(Struct, frozen=True):
    """A log and its check report, with nothing personal left in them (§21.4)."""

    call: str
    band: str
    edi: str = ""
    report: Report = Report()
    hearings: tuple[Hearing, ...] = ()


def of_contest(robot: Robot, contest: Contest, outcome: Outcome) -> Summary:
    categories, sections = _names(robot, contest.year, outcome.rankings)
    return Summary(contest.id, outcome, categories, sections, contest.name, contest.organiser, contest.days)


def of_season(robot: Robot, year: int, rankings: Iterable[Ranking], contests: Iterable[str]) -> Summary:
    outcome = Outcome(rankings=tuple(rankings))
    return Summary(str(year), outcome, *_names(robot, year, outcome.rankings), contests=tuple(contests))


def summary(robot: Robot, edition: Edition) -> Summary:
    return publications.part(robot.db, edition, SUMMARY, Summary)


def logs(robot: Robot, edition: Edition) -> Iterator[PublicLog]:
    return publications.each_of(robot.db, edition, LOGS, PublicLog)


def entrants(robot: Robot, edition: Edition) -> Iterator[tuple[Result, PublicLog]]:
    results = summary(robot, edition).results_by_place()
    return ((results[log.call, log.band], log) for log in logs(robot, edition))


def _names(
    robot: Robot, year: int, rankings: Iterable[Ranking]
) -> tuple[dict[str, Category], dict[str, str]]:
    ranked = {place.name for each in rankings if each.kind is Kind.SECTIONS for place in each.places}
    categories = {category.code: category for category in robot.calendar.book(year).logs.categories}
    return categories, {section.code: section.name for section in robot.sections if section.code in ranked}
