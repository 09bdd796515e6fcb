"""The rankings as they stand, of a contest or of a season."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from msgspec.structs import replace

from robot.contests.adjudication import privacy
from robot.contests.adjudication import results as adjudication
from robot.contests.intake import entries, logs
from robot.contests.listeners import entries as swl_entries
from robot.contests.listeners import standings as swl
from robot.contests.publication import edition, roll
from robot.contests.publication.edition import PublicLog, Summary
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import of_event, operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.scope import Scope
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck import CheckedLog, Entrant
from rules.trofei.crosscheck.entry import CheckedEntry
from rules.trofei.rankings import contest as contest_rankings
from rules.trofei.rankings import season
from rules.trofei.rankings.model import Ranking, Result, Roll, Status
from rules.trofei.rankings.season import Outcome
from rules.trofei.swl import Standing
from storage import finals, publications
from storage.publications import Edition

_say = Catalogue("publication/refusals")


@dataclass(frozen=True)
class Snapshot:
    """All that an edition would hold if it were published now."""

    summary: Summary
    logs: Sequence[PublicLog] = ()
    checked: Sequence[CheckedEntry] = ()

    @property
    def public_parts(self) -> dict[str, object]:
        return {edition.SUMMARY: self.summary, edition.LOGS: self.logs}


class Phase(StrEnum):
    """How far the results of a contest or a season have come."""

    OPEN = "open"
    CHECKED = "checked"
    SEASON_RUNS = "season-runs"
    PUBLISHED = "published"
    FINAL = "final"


@dataclass(frozen=True)
class Standings:
    summary: Summary
    rankings: list[Ranking]
    """Those that were asked for."""
    phase: Phase
    latest: Edition | None
    contests_needed: int
    """To be ranked in the season."""


@operation("results", Role.ORGANISER, desk=entries.DESK, about=of_event)
def look_up(robot: Robot, actor: Actor, scope: str, *, ranking: str = "") -> Standings:
    """Gives the rankings as they stand, or the one named. Nothing is published or mailed."""
    summary, first = current(robot, scope), contests_of(robot, scope)[0]
    asked = [each for each in summary.rankings if ranking.lower() in ("", each.name.lower())]
    if ranking and not asked:
        raise Refused(_say("no-ranking", scope=scope, name=ranking, names=[r.name for r in summary.rankings]))
    latest = publications.latest(robot.db, scope)
    if finals.is_final(robot.db, scope):
        phase = Phase.FINAL
    elif latest:
        phase = Phase.PUBLISHED
    elif summary.is_season:
        phase = Phase.SEASON_RUNS
    else:
        phase = Phase.OPEN if robot.now() <= first.deadline else Phase.CHECKED
    return Standings(summary, asked, phase, latest, first.book.rankings.season_contests)


def contests_of(robot: Robot, scope: str) -> tuple[Contest, ...]:
    """Gives a contest by itself, or those of a season. Raises Refused."""
    if contest := robot.calendar.contest(scope):
        return (contest,)
    named = Scope.parse(scope)
    meant = robot.calendar.season(named.season) if named else ()
    if meant and named == meant[0].scope.whole_season:
        return meant
    examples = meant or robot.calendar.season(robot.now().year)
    raise Refused(_say("no-event", name=scope, year=examples[0].year, contests=[c.id for c in examples]))


def current(robot: Robot, scope: str) -> Summary:
    """Gives final results as they were published, and works out others now."""
    if finals.is_final(robot.db, scope) and (latest := publications.latest(robot.db, scope)):
        return edition.summary(robot, latest)
    return worked_out(robot, scope)


def worked_out(robot: Robot, scope: str) -> Summary:
    """Ranks from the logs and the decisions that stand, whatever was published of this scope."""
    contests = contests_of(robot, scope)
    if scope != contests[0].id:
        return _of_season(robot, contests)
    return _of_contest(robot, contests[0], adjudication.checked(robot, contests[0]).entries)[0]


def snapshot(robot: Robot, scope: str) -> Snapshot:
    contests = contests_of(robot, scope)
    if scope != contests[0].id:
        return Snapshot(_of_season(robot, contests))
    contest = contests[0]
    checked = adjudication.checked(robot, contest).entries
    summary, listeners = _of_contest(robot, contest, checked)
    in_force = entries.of_contest(robot, contest)
    sent = {e.submission.id: logs.load(robot, e.submission) for e in in_force}
    lines = privacy.Lines(sent.values())
    public = [
        PublicLog(
            r.call,
            r.band,
            privacy.edi_text(sent[e.receipt], r, contest, report=e.report),
            lines.report(e.report),
        )
        for e, r in zip(checked, summary.outcome.results, strict=False)
    ]
    for each in listeners:
        check_only = {e.station for e in in_force if e.check_only and e.band == each.band}
        public.append(
            PublicLog(each.listener, each.band, hearings=privacy.hearings(each.hearings, check_only))
        )
    return Snapshot(summary, public, checked)


def so_far(robot: Robot, year: int) -> Summary:
    """Ranks a season from its published contests, with all who can still enter enough of the others."""
    contests = robot.calendar.season(year)
    outcomes = _published(robot, contests)
    to_come = [contest for contest in contests if contest.id not in outcomes and _may_count(robot, contest)]
    rankings = season.rankings(outcomes, robot.calendar.book(year), roll.of_year(robot, year), to_come)
    return edition.of_season(robot, year, rankings, outcomes)


def unpublished(robot: Robot, contests: Sequence[Contest]) -> list[Contest]:
    """Picks the contests that have entries and no edition."""
    return [c for c in contests if not publications.latest(robot.db, c.id) and entries.of_contest(robot, c)]


def _may_count(robot: Robot, contest: Contest) -> bool:
    return robot.now() <= contest.deadline or bool(entries.of_contest(robot, contest))


def _published(robot: Robot, contests: Sequence[Contest]) -> dict[str, Outcome]:
    return {
        contest.id: _less_annulled(robot, contest, edition.summary(robot, latest).outcome)
        for contest in contests
        if (latest := publications.latest(robot.db, contest.id))
    }


def _less_annulled(robot: Robot, contest: Contest, published: Outcome) -> Outcome:
    """Ranks a published contest again if an application was rejected since (§1).

    That takes the station's points from its section too.
    """
    members = roll.of_year(robot, contest.year)
    if any(r.status is Status.ACCEPTED and r.station in members.rejected for r in published.results):
        return _ranked(robot, contest, published.results, members)
    return published


def _ranked(robot: Robot, contest: Contest, found: Sequence[Result], members: Roll) -> Outcome:
    results = contest_rankings.with_exclusions(found, members)
    rankings = contest_rankings.rankings(results, contest.book, robot.sections, members)
    return Outcome(tuple(results), tuple(rankings))


def _of_season(robot: Robot, contests: Sequence[Contest]) -> Summary:
    """Ranks a season (§15b): a published contest counts as it was published, another as it stands."""
    year = contests[0].year
    outcomes = _published(robot, contests)
    outcomes |= {contest.id: current(robot, contest.id).outcome for contest in unpublished(robot, contests)}
    rankings = season.rankings(outcomes, robot.calendar.book(year), roll.of_year(robot, year))
    return edition.of_season(robot, year, rankings, sorted(outcomes))


def _of_contest(
    robot: Robot, contest: Contest, checked: Sequence[CheckedEntry]
) -> tuple[Summary, list[Standing]]:
    """Ranks a contest. The stations' results come first, in the order of `checked`."""
    listeners = _listeners(robot, contest, checked)
    found = [*map(_station, checked), *map(_listener, listeners)]
    outcome = _ranked(robot, contest, found, roll.of_year(robot, contest.year))
    return edition.of_contest(robot, contest, outcome), listeners


def _listeners(robot: Robot, contest: Contest, checked: Sequence[CheckedEntry]) -> list[Standing]:
    """Scores the listeners. One whose call also entered that band is told apart by /SWL."""
    if not swl_entries.of_contest(robot, contest):
        return []
    stations = {(entry.call, entry.band) for entry in checked}
    return [
        replace(each, listener=f"{each.listener}/SWL") if (each.listener, each.band) in stations else each
        for each in swl.standings(robot, contest, _evidence(robot, contest))
    ]


def _evidence(robot: Robot, contest: Contest) -> list[CheckedLog]:
    """Gives the stations' logs against which hearings are checked.

    Before the deadline they contradict nothing: they only supply missing locators.
    """
    if robot.now() > contest.deadline:
        return adjudication.checked_logs(robot, contest)
    accepted = (
        entry for entry in entries.of_contest(robot, contest) if entry.status == Status.ACCEPTED.value
    )
    return [CheckedLog(Entrant(logs.load(robot, e.submission), trusted=False), (), ()) for e in accepted]


def _station(entry: CheckedEntry) -> Result:
    odx = entry.report.odx
    return Result(
        call=entry.call,
        band=entry.band,
        category=entry.category,
        score=entry.score,
        status=Status(entry.status.value),
        multi=entry.multi,
        locator=privacy.square(entry.locator),
        section=entry.section,
        watts=entry.watts,
        antenna=entry.antenna,
        qsos=entry.qsos,
        claimed_qsos=entry.claimed_qsos,
        claimed_score=entry.claimed_score,
        odx_call=privacy.token(odx.call) if odx else "",
        odx_locator=privacy.square(odx.locator) if odx else "",
        odx_km=odx.points if odx else 0,
    )


def _listener(standing: Standing) -> Result:
    return Result(
        call=standing.listener,
        band=standing.band,
        category=None,
        score=standing.score,
        listener=True,
        locator=standing.locator,
        qsos=standing.qsos,
        claimed_qsos=standing.claimed_qsos,
        claimed_score=standing.claimed_score,
        odx_call=privacy.token(standing.odx_call),
        odx_locator=standing.odx_locator,
        odx_km=standing.odx_km,
    )
