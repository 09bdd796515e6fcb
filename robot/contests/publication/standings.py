"""The rankings as they stand, of a contest or of a season."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from robot.contests.adjudication import privacy
from robot.contests.adjudication import results as adjudication
from robot.contests.intake import entries, logs
from robot.contests.listeners import entries as swl_entries
from robot.contests.listeners import standings as swl
from robot.contests.publication import edition, roll
from robot.contests.publication.edition import PublicLog, Summary
from robot.core.context import Robot
from robot.wording.refusal import Refused
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck import CheckedLog, Entrant
from rules.trofei.crosscheck.entry import CheckedEntry
from rules.trofei.rankings import contest as contest_rankings
from rules.trofei.rankings import season
from rules.trofei.rankings.model import Result, Roll, Status
from rules.trofei.rankings.season import Outcome
from rules.trofei.swl import Standing
from storage import finals, publications


@dataclass(frozen=True)
class Snapshot:
    """All that an edition would hold if it were published now."""

    summary: Summary
    logs: Sequence[PublicLog] = ()
    checked: Sequence[CheckedEntry] = ()

    @property
    def public_parts(self) -> dict[str, object]:
        return {edition.SUMMARY: self.summary, edition.LOGS: self.logs}


def contests_of(robot: Robot, scope: str) -> tuple[Contest, ...]:
    """A contest by itself, or those of a season. Raises Refused."""
    if contest := robot.calendar.contest(scope):
        return (contest,)
    if re.fullmatch("[0-9]{4}", scope) and (found := robot.calendar.season(int(scope))):
        return found
    year = int(scope[:4]) if re.match("[0-9]{4}", scope) else robot.now().year
    examples = robot.calendar.season(year) or robot.calendar.season(robot.now().year)
    raise Refused(
        f"There is no contest or season {scope!r}. Name a season, such as {examples[0].year}, "
        f"or one of {', '.join(contest.id for contest in examples)}."
    )


def current(robot: Robot, scope: str) -> Summary:
    """Final results are those that were published; others are worked out now."""
    if finals.is_final(robot.db, scope) and (latest := publications.latest(robot.db, scope)):
        return edition.summary(robot, latest)
    return worked_out(robot, scope)


def worked_out(robot: Robot, scope: str) -> Summary:
    """From the logs and the decisions that stand, whatever was published of this scope."""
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
        PublicLog(r.call, r.band, privacy.edi_text(sent[e.receipt], r, contest), lines.report(e.report))
        for e, r in zip(checked, summary.outcome.results, strict=False)
    ]
    for each in listeners:
        check_only = {e.station for e in in_force if e.check_only and e.band == each.band}
        public.append(
            PublicLog(each.listener, each.band, hearings=privacy.hearings(each.hearings, check_only))
        )
    return Snapshot(summary, public, checked)


def so_far(robot: Robot, year: int) -> Summary:
    """From the published contests alone, with all those who can still enter enough of the others."""
    contests = robot.calendar.season(year)
    outcomes = _published(robot, contests)
    to_come = [contest for contest in contests if contest.id not in outcomes and _may_count(robot, contest)]
    rankings = season.rankings(outcomes, robot.calendar.book(year), roll.of_year(robot, year), to_come)
    return edition.of_season(robot, year, rankings, outcomes)


def unpublished(robot: Robot, contests: Sequence[Contest]) -> list[Contest]:
    """Those that have entries and no edition."""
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
    """§1: an application rejected since the edition takes the station's points from its section too."""
    members = roll.of_year(robot, contest.year)
    if any(r.status is Status.ACCEPTED and r.station in members.rejected for r in published.results):
        return _ranked(robot, contest, published.results, members)
    return published


def _ranked(robot: Robot, contest: Contest, found: Sequence[Result], members: Roll) -> Outcome:
    results = contest_rankings.with_exclusions(found, members)
    rankings = contest_rankings.rankings(results, contest.book, robot.sections, members)
    return Outcome(tuple(results), tuple(rankings))


def _of_season(robot: Robot, contests: Sequence[Contest]) -> Summary:
    """§15b: a published contest counts as it was published, and another as it stands."""
    year = contests[0].year
    outcomes = _published(robot, contests)
    outcomes |= {contest.id: current(robot, contest.id).outcome for contest in unpublished(robot, contests)}
    rankings = season.rankings(outcomes, robot.calendar.book(year), roll.of_year(robot, year))
    return edition.of_season(robot, year, rankings, sorted(outcomes))


def _of_contest(
    robot: Robot, contest: Contest, checked: Sequence[CheckedEntry]
) -> tuple[Summary, list[Standing]]:
    """The stations' results come first, in the order of `checked`."""
    listeners = _listeners(robot, contest, checked)
    found = [*map(_station, checked), *map(_listener, listeners)]
    outcome = _ranked(robot, contest, found, roll.of_year(robot, contest.year))
    return edition.of_contest(robot, contest, outcome), listeners


def _listeners(robot: Robot, contest: Contest, checked: Sequence[CheckedEntry]) -> list[Standing]:
    """One who listens under a call that also entered that band is told apart by /SWL."""
    if not swl_entries.of_contest(robot, contest):
        return []
    stations = {(entry.call, entry.band) for entry in checked}
    return [
        replace(each, listener=f"{each.listener}/SWL") if (each.listener, each.band) in stations else each
        for each in swl.standings(robot, contest, _evidence(robot, contest))
    ]


def _evidence(robot: Robot, contest: Contest) -> list[CheckedLog]:
    """Before the deadline the stations' logs contradict nothing: they only supply missing locators."""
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
