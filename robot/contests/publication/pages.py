"""The Trofei on the site: a folder for each season and each contest. Only what has changed is written."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path

from robot.contests.intake import entries
from robot.contests.listeners import entries as swl_entries
from robot.contests.publication import edition, edition_pages, paths, standings
from robot.contests.publication.wording import Wording
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.core.pages import Site
from robot.core.site import rebuild
from robot.publish.tree import LIVE
from rules.radio import band
from rules.scope import Scope
from rules.trofei.calendar import Contest
from storage import finals, members, publications, submissions
from storage.publications import Edition


@dataclass(frozen=True)
class Received:
    """What the public may know of a log that is not published yet. Before the deadline, no score (§11)."""

    call: str
    band: str
    category: str
    status: str
    arrived: datetime
    qsos: int | None
    score: int | None


@dataclass(frozen=True)
class Stage:
    """How far a contest has come."""

    contest: Contest
    phase: str
    """`coming`, `open`, `empty`, `closed`, `provisional` or `final`."""
    editions: Sequence[Edition]
    received: Sequence[Received]

    @property
    def has_page(self) -> bool:
        return self.phase not in ("coming", "empty")


@operation("site", Role.OPERATOR)
def rebuild_site(robot: Robot, actor: Actor, *, afresh: bool = False) -> Path:
    """Rebuilds the whole site from the database, and returns its folder."""
    rebuild(robot, afresh=afresh)
    return robot.home / LIVE


def write(robot: Robot, site: Site) -> None:
    editions: dict[str, list[Edition]] = defaultdict(list)
    for each in publications.every(robot.db):
        editions[each.scope].append(each)
    for of_scope in editions.values():
        edition_pages.write(robot, site, of_scope)
    scopes = (*editions, *submissions.contests(robot.db))
    now = robot.now()
    latest = robot.calendar.latest(now)
    years = sorted(
        {now.year, (latest or now).year, *(Scope.of(scope).season for scope in scopes)}, reverse=True
    )
    seasons = {y: [_stage(robot, c, editions[c.id]) for c in robot.calendar.season(y)] for y in years}
    for year, stages in seasons.items():
        for stage in stages:
            if stage.has_page:
                site.keep(paths.folder(stage.contest.id), repr(stage), partial(_contest, robot, site, stage))
        _season(robot, site, year, stages, editions[str(year)])
    _front(robot, site, seasons)


def _front(robot: Robot, site: Site, seasons: Mapping[int, Sequence[Stage]]) -> None:
    """Features the newest season that has begun, and the winners of the newest published contest."""
    begun = (year for year, stages in seasons.items() if any(stage.has_page for stage in stages))
    year = next(begun, robot.now().year)
    values = {"year": year, "stages": seasons[year], "years": list(seasons), "paths": paths, "edition": None}
    published = [stage for stages in seasons.values() for stage in reversed(stages) if stage.editions]
    if published:
        values |= _edition_values(robot, published[0].editions[-1], published[0].editions)
    site.feature("trofei/front", values)


def _stage(robot: Robot, contest: Contest, editions: Sequence[Edition]) -> Stage:
    if editions and finals.is_final(robot.db, contest.id):
        return Stage(contest, "final", editions, ())
    received = _received(robot, contest)
    if editions:
        phase = "provisional"
    elif robot.now() > contest.deadline:
        phase = "closed" if received else "empty"
    else:
        phase = "open" if received or robot.now() >= contest.start else "coming"
    return Stage(contest, phase, editions, received)


def _received(robot: Robot, contest: Contest) -> list[Received]:
    closed = robot.now() > contest.deadline
    found = []
    for entry in (*entries.of_contest(robot, contest), *swl_entries.of_contest(robot, contest)):
        log = entry.submission
        if not entry.check_only:
            claims = closed and entry.status == "accepted"
            figures = (log.qsos, log.claimed or log.score) if claims else (None, None)
            found.append(
                Received(log.call, log.band or "", entry.category or "", entry.status, log.arrived, *figures)
            )
    return sorted(found, key=lambda log: (log.call, band.order(log.band) if log.band else 0))


def _contest(robot: Robot, site: Site, stage: Stage) -> None:
    scope = stage.contest.id
    values = {"stage": stage, "contest": stage.contest, "paths": paths, "wording": partial(Wording, robot)}
    if not stage.editions:
        site.page(paths.index(scope), "trofei/received", values)
        return
    logs = {**values, "stage": replace(stage, received=_received(robot, stage.contest))}
    site.page(paths.received(scope), "trofei/received", logs)
    for each in stage.editions:
        shown = _edition_values(robot, each, stage.editions)
        site.page(paths.edition_page(each), "trofei/results", shown)
    site.page(paths.index(scope), "trofei/results", shown)


def _season(
    robot: Robot, site: Site, year: int, stages: Sequence[Stage], editions: Sequence[Edition]
) -> None:
    scope = str(year)

    def write_pages() -> None:
        book = robot.calendar.book(year)
        values = {"year": year, "stages": stages, "needed": book.rankings.season_contests}
        shown = {**edition_pages.shared_values(robot, standings.so_far(robot, year)), "edition": None}
        for each in editions:
            shown = _edition_values(robot, each, editions)
            site.page(paths.edition_page(each), "trofei/season", {**values, **shown})
        site.page(paths.index(scope), "trofei/season", {**values, **shown})

    stamp = (
        [(stage.contest, stage.phase, stage.editions) for stage in stages],
        editions,
        finals.is_final(robot.db, scope),
        members.applications(robot.db, year=year),
    )
    site.keep(paths.folder(scope), repr(stamp), write_pages)


def _edition_values(robot: Robot, shown: Edition, editions: Sequence[Edition]) -> dict[str, object]:
    return {
        **edition_pages.shared_values(robot, edition.summary(robot, shown)),
        "edition": shown,
        "editions": editions,
        "final": finals.is_final(robot.db, shown.scope),
    }
