"""§11.4c: publishes an edition of the results, and mails the check reports."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from robot.basics import locks, plain
from robot.contests.adjudication import disputes, reach, reports
from robot.contests.intake import entries, imported_addresses
from robot.contests.publication import edition, follow_up, listeners, paths, standings, winners
from robot.contests.publication.maps import Maps
from robot.core import languages, site
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.core.pages import in_language
from robot.publish.tree import LIVE
from robot.transport import delivery, pace
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.dates import end_of_day
from rules.findings import Finding
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.entry import CheckedEntry
from rules.trofei.rankings.model import Kind
from storage import finals, holds, inbox, jobs, publications
from storage.inbox import Inbound
from storage.outbox import Priority
from storage.publications import Edition

REPORTS_JOB = "publication.reports"
_say = Catalogue("publication/refusals")


@dataclass(frozen=True)
class Forecast:
    """When an edition's check reports will have left, at the relay's pace."""

    reports: int
    last_leaves: datetime
    hours: int
    delays_results: bool
    """The last leaves after the last day for corrections."""


@dataclass(frozen=True)
class Published:
    edition: Edition
    is_new: bool
    unpublished: list[Contest]
    """Those that a season counts as they stand."""
    about_the_roll: Finding | None
    forecast: Forecast | None
    """None if the reports take only minutes."""
    not_taken: list[Inbound]
    """Mail that came in time for a contest, and of which nothing was taken. It may have a log."""


@dataclass(frozen=True)
class Finished:
    page: Path
    reports_wait: bool
    """This process lacks the relay's secrets, so the running robot sends them."""


@operation("publish", Role.MANAGER, desk=entries.DESK)
def publish(robot: Robot, actor: Actor, scope: str, *, note: str = "", reopen: bool = False) -> Published:
    """Stores the edition, and queues its reports and the site.

    The same results published twice on one day are one edition, unless a report has a new address.
    """
    contests = standings.contests_of(robot, scope)
    with locks.exclusive(robot.home, "publish"):
        _refuse_if_disputed(robot, scope, contests, reopen=reopen)
        _refuse_if_not_ready(robot, scope, contests, reopen=reopen)
        now = standings.snapshot(robot, scope)
        if not (now.summary.outcome.results or now.summary.contests):
            raise Refused(_say("nothing-to-publish", scope=scope))
        digest = publications.digest_of(now.public_parts)
        parts = publications.packed({**now.public_parts, edition.UNMAILED: now.checked})
        days = timedelta(days=contests[0].book.calendar.correction_days)
        until = end_of_day(robot.now().date() + days)
        contest = robot.calendar.contest(scope)
        spared = reach.spared(robot, contest) if contest else ()
        with robot.db.transaction():
            _refuse_if_not_ready(robot, scope, contests, reopen=reopen)
            latest = before = publications.latest(robot.db, scope)
            if contests[0].id == scope:
                imported_addresses.refile_amended(robot, contests[0])
            is_same = latest is not None and (latest.digest, latest.open_until) == (digest, until)
            if latest is None or not is_same or _owes_reports(robot, latest, now, spared):
                details = {"who": actor.name, "note": plain.line(note, 300), "digest": digest}
                latest = publications.add(
                    robot.db, scope, parts, published=robot.now(), open_until=until, **details
                )
            finals.reopen(robot.db, scope)
            follow_up.published(robot, scope)
            jobs.queue(robot.db, "site", "", robot.now())
            jobs.queue(robot.db, REPORTS_JOB, scope, robot.now())
    unpublished, of_roll = standings.unpublished(robot, contests), winners.about_the_roll(robot, scope)
    own = (contest for contest in contests if contest.id == scope)
    not_taken = [
        mail for each in own for mail in inbox.not_taken(robot.db, entries.DESK, each.start, each.deadline)
    ]
    return Published(latest, latest != before, unpublished, of_roll, _forecast(robot, latest), not_taken)


def finish_now(robot: Robot, published: Published) -> Finished:
    """Does at once what `publish` has queued, for a caller that cannot count on a running robot."""
    scope = published.edition.scope
    site.rebuild(robot)
    mail_reports(robot, scope)
    reports_wait = delivery.lacks_secrets(robot)
    if not reports_wait:
        delivery.send_due(robot)
    return Finished(robot.home / LIVE / paths.index(scope), reports_wait)


def mail_reports(robot: Robot, scope: str) -> None:
    """Queues the latest edition's check reports. An earlier one that was never mailed needs none."""
    with locks.exclusive(robot.home, "reports"):
        editions = publications.of_scope(robot.db, scope)
        contest = robot.calendar.contest(scope)
        if contest and editions and publications.has_part(robot.db, editions[-1], edition.UNMAILED):
            maps, spared = Maps(robot, editions), reach.spared(robot, contest)
            _mail(robot, contest, editions[-1], maps, spared)
            listeners.mail_reports(robot, contest, editions, spared=spared)
        for each in editions:
            publications.drop_part(robot.db, each, edition.UNMAILED)


def reports_to_come(robot: Robot, latest: Edition) -> int:
    """Counts the check reports of an edition that are still to be queued. Every listener counts as one."""
    contest = robot.calendar.contest(latest.scope)
    if contest is None or not publications.has_part(robot.db, latest, edition.UNMAILED):
        return 0
    summary = edition.summary(robot, latest)
    ranks, spared = _ranks(summary), reach.spared(robot, contest)
    return sum(result.listener for result in summary.outcome.results) + sum(
        len(reports.addresses(robot, contest, entry, spared=spared))
        for entry in publications.each_of(robot.db, latest, edition.UNMAILED, CheckedEntry)
        if reports.if_news(
            robot, contest, entry, latest.number, ranks.get((entry.call, entry.band)), spared=spared
        )
    )


def _owes_reports(robot: Robot, latest: Edition, now: standings.Snapshot, spared: reach.Spared) -> bool:
    """Says whether an edition's reports have been mailed, and one is due again."""
    contest, ranks = robot.calendar.contest(latest.scope), _ranks(now.summary)
    if contest is None or publications.has_part(robot.db, latest, edition.UNMAILED):
        return False
    return any(
        reports.addresses(robot, contest, entry, spared=spared)
        and reports.if_news(
            robot, contest, entry, latest.number + 1, ranks.get((entry.call, entry.band)), spared=spared
        )
        for entry in now.checked
    )


def _forecast(robot: Robot, latest: Edition) -> Forecast | None:
    count = reports_to_come(robot, latest)
    last = pace.last_leaves(robot, entries.DESK, [Priority.BULK] * count)
    hours = round((last - robot.now()) / timedelta(hours=1))
    return Forecast(count, last, hours, last > latest.open_until) if count and hours else None


def _ranks(summary: edition.Summary) -> dict[reports.Slot, int]:
    return {
        (place.name, ranking.band): place.rank
        for ranking in summary.rankings
        if ranking.kind is Kind.CATEGORY
        for place in ranking.places
    }


def _mail(robot: Robot, contest: Contest, latest: Edition, maps: Maps, spared: reach.Spared) -> None:
    checked = publications.each_of(robot.db, latest, edition.UNMAILED, CheckedEntry)
    summary = edition.summary(robot, latest)
    pages = {
        (e.call, e.band): in_language(paths.entrant(latest, e.call, e.band), languages.of_call(e.call))
        for e in summary.outcome.results
    }
    reports.send(
        robot,
        contest,
        checked,
        edition=latest.number,
        open_until=latest.open_until,
        map_of=maps.png,
        ranks=_ranks(summary),
        pages=pages,
        spared=spared,
    )


def _refuse_if_disputed(robot: Robot, scope: str, contests: tuple[Contest, ...], *, reopen: bool) -> None:
    for contest in contests:
        is_open = not finals.is_final(robot.db, contest.id) or (reopen and contest.id == scope)
        if is_open and robot.now() > contest.deadline:
            disputes.refuse_if_open(robot, contest)


def _refuse_if_not_ready(robot: Robot, scope: str, contests: tuple[Contest, ...], *, reopen: bool) -> None:
    deadline = max(contest.deadline for contest in contests)
    if robot.now() <= deadline:
        raise Refused(_say("too-early", scope=scope, deadline=deadline))
    if finals.is_final(robot.db, scope) and not reopen:
        raise Refused(_say("already-final", scope=scope))
    open_to_change = (c for c in contests if c.id == scope or not finals.is_final(robot.db, c.id))
    if held := [hold for contest in open_to_change for hold in holds.unsettled(robot.db, contest.id)]:
        raise Refused(_say("logs-held", scope=scope, holds=held))
    waiting = inbox.next_new(robot.db)
    if waiting and waiting.arrived <= deadline:
        raise Refused(_say("mail-waits"))
