"""§11.4c: publishes an edition of the results, and mails the check reports."""

from datetime import timedelta

from robot.basics import locks, plain
from robot.contests.adjudication import reports
from robot.contests.publication import edition, follow_up, listeners, paths, standings
from robot.contests.publication.maps import Maps
from robot.core import languages
from robot.core.context import Robot
from robot.core.pages import in_language
from robot.wording.refusal import Refused
from rules.dates import end_of_day
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.entry import CheckedEntry
from rules.trofei.rankings.model import Kind
from storage import finals, holds, inbox, jobs, publications
from storage.publications import Edition

REPORTS_JOB = "publication.reports"


def publish(robot: Robot, scope: str, *, who: str, note: str = "", reopen: bool = False) -> Edition:
    """Stores the edition, and queues its reports and the site. Raises Refused.

    The same results published twice on one day are one edition.
    """
    contests = standings.contests_of(robot, scope)
    with locks.exclusive(robot.home, "publish"):
        _refuse_if_not_ready(robot, scope, contests, reopen=reopen)
        now = standings.snapshot(robot, scope)
        if not (now.summary.outcome.results or now.summary.contests):
            raise Refused(f"No log has come for {scope}, so there is nothing to publish.")
        digest = publications.digest_of(now.public_parts)
        parts = publications.packed({**now.public_parts, edition.UNMAILED: now.checked})
        days = timedelta(days=contests[0].book.calendar.correction_days)
        until = end_of_day(robot.now().date() + days)
        with robot.db.transaction():
            _refuse_if_not_ready(robot, scope, contests, reopen=reopen)
            latest = publications.latest(robot.db, scope)
            if latest is None or (latest.digest, latest.open_until) != (digest, until):
                details = {"who": who, "note": plain.line(note, 300), "digest": digest}
                latest = publications.add(
                    robot.db, scope, parts, published=robot.now(), open_until=until, **details
                )
            finals.reopen(robot.db, scope)
            follow_up.published(robot, scope)
            jobs.queue(robot.db, "site", "", robot.now())
            jobs.queue(robot.db, REPORTS_JOB, scope, robot.now())
    return latest


def mail_reports(robot: Robot, scope: str) -> None:
    """Those of the latest edition: an earlier one that was never mailed needs them no more."""
    with locks.exclusive(robot.home, "reports"):
        editions = publications.of_scope(robot.db, scope)
        contest = robot.calendar.contest(scope)
        if contest and editions and publications.has_part(robot.db, editions[-1], edition.UNMAILED):
            maps = Maps(robot, editions)
            _mail(robot, contest, editions[-1], maps)
            listeners.mail_reports(robot, contest, editions)
        for each in editions:
            publications.drop_part(robot.db, each, edition.UNMAILED)


def reports_to_come(robot: Robot, latest: Edition) -> int:
    """Counts the check reports of an edition that are still to be queued. Every listener counts as one."""
    contest = robot.calendar.contest(latest.scope)
    if contest is None or not publications.has_part(robot.db, latest, edition.UNMAILED):
        return 0
    summary = edition.summary(robot, latest)
    ranks = _ranks(summary)
    return sum(result.listener for result in summary.outcome.results) + sum(
        len(reports.addresses(robot, contest, entry))
        for entry in publications.each_of(robot.db, latest, edition.UNMAILED, CheckedEntry)
        if reports.if_news(robot, contest, entry, latest.number, ranks.get((entry.call, entry.band)))
    )


def _ranks(summary: edition.Summary) -> dict[reports.Slot, int]:
    return {
        (place.name, ranking.band): place.rank
        for ranking in summary.rankings
        if ranking.kind is Kind.CATEGORY
        for place in ranking.places
    }


def _mail(robot: Robot, contest: Contest, latest: Edition, maps: Maps) -> None:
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
    )


def _refuse_if_not_ready(robot: Robot, scope: str, contests: tuple[Contest, ...], *, reopen: bool) -> None:
    deadline = max(contest.deadline for contest in contests)
    if robot.now() <= deadline:
        raise Refused(
            f"Logs for {scope} can come through {deadline:%Y-%m-%d %H:%M} UTC: it cannot be published yet. "
            f"`ari-robot results {scope}` shows how things stand."
        )
    if finals.is_final(robot.db, scope) and not reopen:
        raise Refused(f"The results of {scope} are final (§11.4c). To publish them again, give --reopen.")
    open_to_change = (c for c in contests if c.id == scope or not finals.is_final(robot.db, c.id))
    if held := [hold for contest in open_to_change for hold in holds.unsettled(robot.db, contest.id)]:
        named = ", ".join(f"{hold.id} ({hold.station})" for hold in held)
        raise Refused(
            f"{scope} has held logs: {named}. "
            "Settle each with `ari-robot held release ID` or `ari-robot held refuse ID`, then publish."
        )
    waiting = inbox.next_new(robot.db)
    if waiting and waiting.arrived <= deadline:
        raise Refused("Mail that came before the deadline is not handled yet. Try again in a minute.")
